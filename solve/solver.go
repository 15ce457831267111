package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// An Algorithm is a way to find the optimum.
type Algorithm string

// Both algorithms are exact.
const (
	Fast  Algorithm = "fast"  // its time does not grow with the number of subjects
	Paper Algorithm = "paper" // GTCSPP, for up to MaxPaperSubjects
)

const defaultLabelLimit = 250_000_000

// Options choose how to solve. The zero value is the fast algorithm with a limit
// of 250 million labels.
type Options struct {
	Algorithm  Algorithm
	LabelLimit int // labels that the fast algorithm may make in one solve before it answers Bounded
}

// An outcome is what the two algorithms compare plans by.
type outcome struct{ cost, tests float64 }

func outcomeOf(f Figures) outcome { return outcome{f.Objective, f.Tests} }

// rounding bounds the relative error of a sum over a plan's pools.
const rounding = 1e-12

// beats reports whether o is the better plan: among equal objectives, fewer tests win.
func (o outcome) beats(other outcome) bool {
	if math.Abs(o.cost-other.cost) <= rounding*math.Abs(other.cost) {
		return o.tests < other.tests
	}
	return o.cost < other.cost
}

// An engine is one of the two algorithms, prepared for one problem.
type engine interface {
	fewestTests() float64
	// best returns the pools of the best plan with at most limit ≥ fewestTests() tests.
	// If that is not proven, floor is a lower bound on the objective.
	best(ctx context.Context, limit float64) (pools []Run, proven bool, floor float64, err error)
}

// A Solver answers one problem for any number of budgets.
// It is not safe for concurrent use.
type Solver struct {
	line   []Group
	model  Model
	engine engine
}

// New checks the problem and finds the fewest tests that it can take. An error
// is the context's, or else says what is wrong with the problem or the options.
func New(ctx context.Context, p Problem, opt Options) (*Solver, error) {
	line, err := p.line()
	if err != nil {
		return nil, err
	}
	s := &Solver{line: line, model: p.Model}
	switch opt.Algorithm {
	case Fast, "":
		if opt.LabelLimit <= 0 {
			opt.LabelLimit = defaultLabelLimit
		}
		s.engine, err = newFast(ctx, newGraph(line, p.Model, p.MaxPool), opt.LabelLimit)
	case Paper:
		s.engine, err = newPaper(line, p.Model, p.MaxPool)
	default:
		err = fmt.Errorf("unknown algorithm %q: choose fast or paper", opt.Algorithm)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// MinimalBudget returns the least whole number of tests that is feasible.
func (s *Solver) MinimalBudget() float64 { return leastBudget(s.engine.fewestTests()) }

// Solve returns the plan with the lowest objective whose expected tests fit the
// budget. Among equal objectives, fewer tests win. A budget that is too small is
// not an error: the plan's status is Infeasible.
func (s *Solver) Solve(ctx context.Context, budget float64) (Plan, error) {
	if !(budget >= 0) {
		return Plan{}, errors.New("the budget must be a number of tests, zero or more")
	}
	if err := ctx.Err(); err != nil {
		return Plan{}, err
	}
	if !Fits(s.engine.fewestTests(), budget) {
		return Plan{Status: Infeasible, Budget: budget}, nil
	}
	pools, proven, floor, err := s.engine.best(ctx, limitOf(budget))
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Status: Optimal, Budget: budget, Pools: pools, Figures: s.model.Score(s.line, pools)}
	if gap := 1 - max(0, floor)/plan.Objective; !proven && gap > 1e-9 {
		plan.Status, plan.Gap = Bounded, gap
	}
	return plan, nil
}

// Frontier returns the optimum at each whole budget from the minimal one to the
// one past which nothing improves. If there are more than 200 of those, it takes
// 200 evenly spaced ones, both ends included.
func (s *Solver) Frontier(ctx context.Context) ([]Plan, error) {
	const maxSteps = 200
	unlimited, err := s.Solve(ctx, 2*float64(countSubjects(s.line)))
	if err != nil {
		return nil, err
	}
	first := s.MinimalBudget()
	span := max(0, leastBudget(unlimited.Tests)-first)
	plans := make([]Plan, min(maxSteps, int(span)+1))
	for i := range plans {
		budget := first + math.Round(span*float64(i)/float64(max(1, len(plans)-1)))
		if plans[i], err = s.Solve(ctx, budget); err != nil {
			return nil, err
		}
	}
	return plans, nil
}
