package solve

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// paper is GTCSPP, from section 4 of Almeftah et al. (2020), and follows its
// prose where its pseudocode slips.
//
// Node j stands before subject j, and node N is the artificial subject. The arc
// (i, j) is the pool of subjects i to j-1, so a path from 0 to N is an ordered
// partition. Nothing here relies on the reasoning of the fast algorithm.
type paper struct {
	risks   []float64 // one a subject, rising
	model   Model
	maxPool int
	fewest  float64
}

func newPaper(line []Group, m Model, maxPool int) (*paper, error) {
	if n := countSubjects(line); n > MaxPaperSubjects {
		return nil, fmt.Errorf("the paper's algorithm takes at most %d subjects, and there are %d: the fast one gives the same optimum",
			MaxPaperSubjects, n)
	}
	p := &paper{model: m, maxPool: maxPool}
	for _, g := range line {
		p.risks = append(p.risks, slices.Repeat([]float64{g.Risk}, g.Count)...)
	}
	// The paper counts the budget down until it fails. One shortest path gives the same.
	tests := make([]float64, len(p.risks)+1)
	for j := 1; j < len(tests); j++ {
		tests[j] = math.Inf(1)
		p.arcsInto(j, func(i int, arc outcome) { tests[j] = min(tests[j], tests[i]+arc.tests) })
	}
	p.fewest = tests[len(p.risks)]
	return p, nil
}

func (p *paper) fewestTests() float64 { return p.fewest }

// arcsInto visits each arc (i, j) with its cost Cij and its resource Rij.
func (p *paper) arcsInto(j int, visit func(i int, arc outcome)) {
	members := emptyPool
	for i := j - 1; i >= max(0, j-p.maxPool); i-- {
		members = members.with(1, p.risks[i])
		visit(i, outcome{p.model.cost(members), p.model.tests(members)})
	}
}

// A paperLabel is the paper's triplet (pred, C, R).
type paperLabel struct {
	outcome
	pred *paperStep
}

// A paperStep is a node of a path. Steps that no label leads to are collected as garbage.
type paperStep struct {
	node int
	pred *paperStep
}

// best is Algorithm 1.
func (p *paper) best(ctx context.Context, limit float64) ([]Run, bool, float64, error) {
	// Λj is lists[j mod len(lists)]: only the last maxPool lists have arcs still to follow.
	lists := make([][]paperLabel, p.maxPool+1)
	lists[0] = []paperLabel{{pred: &paperStep{}}}
	var spare []paperLabel
	for j := 1; j <= len(p.risks); j++ {
		if err := ctx.Err(); err != nil {
			return nil, false, 0, err
		}
		list := lists[j%len(lists)][:0]
		p.arcsInto(j, func(i int, arc outcome) {
			list, spare = extendAndDominate(spare[:0], list, lists[i%len(lists)], arc, limit), list
		})
		for k := range list {
			list[k].pred = &paperStep{j, list[k].pred}
		}
		lists[j%len(lists)] = list
	}
	last := lists[len(p.risks)%len(lists)]
	return recoverPartition(last[len(last)-1].pred), true, 0, nil
}

// extendAndDominate is Algorithm 2, for a whole list at once. It extends the
// labels of from along an arc, and merges them with held into dst.
//
// Lists are kept by rising tests and falling cost, so a label is dominated unless
// it costs less than the one kept before it. Differences within rounding do not
// count, or every order of the same pools would survive.
func extendAndDominate(dst, held, from []paperLabel, arc outcome, limit float64) []paperLabel {
	const same = 1 - rounding/10
	keep := func(l paperLabel) {
		last := len(dst) - 1
		switch {
		case last >= 0 && l.cost >= dst[last].cost*same:
		case last >= 0 && dst[last].tests >= l.tests*same:
			dst[last] = l
		default:
			dst = append(dst, l)
		}
	}
	for _, l := range from {
		l.cost += arc.cost
		l.tests += arc.tests
		if l.tests > limit {
			break
		}
		for len(held) > 0 && held[0].tests <= l.tests {
			keep(held[0])
			held = held[1:]
		}
		keep(l)
	}
	for _, l := range held {
		keep(l)
	}
	return dst
}

// recoverPartition is Algorithm 3: it walks a path back to node 0.
func recoverPartition(step *paperStep) []Run {
	var pools []Run
	for ; step.pred != nil; step = step.pred {
		pools = addRun(pools, step.node-step.pred.node, 1)
	}
	slices.Reverse(pools)
	return pools
}
