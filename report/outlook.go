package report

import (
	"slices"

	"github.com/poolplan/poolplan/solve"
	"github.com/poolplan/poolplan/stats"
)

// An advice is what an area's plan for the coming days does with one group.
type advice struct {
	*Plan
	group    stats.Stratum
	size     int     // of most of its pools; 1 if nobody is pooled
	alone    float64 // the share that is tested alone
	wasteful bool
	rates
}

// rates are for 1,000 people.
type rates struct{ tests, missed, missedAlone float64 }

// advise reads each group's pool size off a plan for a very large day. The few
// pools at the boundaries between groups are ignored.
func advise(m solve.Model, p *Plan, tested []int64) []advice {
	groups := Groups(p.Instance)
	bySize := make([]map[int]int, len(groups))
	for i := range bySize {
		bySize[i] = map[int]int{}
	}
	for b := range solve.Blocks(groups, p.Pools) {
		for _, s := range b.Members {
			bySize[s.Group][b.Size] += b.Count * s.Count
		}
	}
	all := make([]advice, len(groups))
	for i, g := range groups {
		a := advice{Plan: p, group: p.Instance.Groups[i], size: 2, alone: float64(bySize[i][1]) / float64(g.Count)}
		a.group.Tested = tested[i]
		for size := 3; size <= p.Variant.MaxPool; size++ {
			if bySize[i][size] > bySize[i][a.size] {
				a.size = size
			}
		}
		if a.alone > 0.95 {
			a.size, a.alone = 1, 1
		} else if a.alone < 0.05 {
			a.alone = 0
		}
		one := []solve.Group{{Risk: g.Risk, Count: a.size}}
		pooled, single := m.Score(one, []solve.Run{{Size: a.size, Count: 1}}), m.Individual(one)
		mix := func(pooled, single float64) float64 {
			return 1000 * ((1-a.alone)*pooled + a.alone*single) / float64(a.size)
		}
		a.rates = rates{mix(pooled.Tests, single.Tests), mix(pooled.FalseNegatives, single.FalseNegatives), 1000 * single.FalseNegatives / float64(a.size)}
		a.wasteful = pooled.Wasteful > 0
		all[i] = a
	}
	slices.SortFunc(all, func(a, b advice) int { return a.group.Compare(b.group.Group) })
	return all
}

// worthwhile is the share of tests that sound pools must save for pooling to pay.
// It is a convention, and the workbook states it.
const worthwhile = 1.0 / 3

// A verdict says whether pooling pays in an area's coming days.
type verdict struct {
	*Plan
	rates
	risk        float64
	soundSaving float64 // the share of tests saved by pools that are not wasteful
}

func judge(p *Plan, all []advice) verdict {
	v := verdict{Plan: p}
	var tested int64
	for _, a := range all {
		tested += a.group.Tested
	}
	for _, a := range all {
		weight := float64(a.group.Tested) / float64(tested)
		v.rates = rates{v.tests + weight*a.tests, v.missed + weight*a.missed, v.missedAlone + weight*a.missedAlone}
		v.risk += weight * a.group.Risk
		if !a.wasteful {
			v.soundSaving += weight * (1 - a.tests/1000)
		}
	}
	return v
}

func (v verdict) pays() bool { return v.soundSaving >= worthwhile }
