package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/generate"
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
	finding  finding // on its area
	rates
}

// rates are for 1,000 people.
type rates struct{ tests, missed, missedAlone float64 }

func (r rates) plus(other rates, weight float64) rates {
	return rates{r.tests + weight*other.tests, r.missed + weight*other.missed, r.missedAlone + weight*other.missedAlone}
}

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

// These are conventions, which the workbook states.
const (
	worthwhile   = 1.0 / 3 // the share of tests that sound pools must save for pooling to pay
	fewestTested = 50      // in an area's risk week, for it to be judged
	oldestWeeks  = 2       // by which its risk week may lag the newest area's
)

// A finding is the verdict on an area, in words.
type finding string

const (
	pays         finding = "pays"
	doesNotPay   finding = "does not pay"
	overBudget   finding = "budget too small"
	tooFewTested finding = "too few tested"
	noRecentData finding = "no recent data"
)

func (f finding) isJudgement() bool { return f == pays || f == doesNotPay }

// A verdict says whether pooling pays in an area's coming days.
type verdict struct {
	*Plan
	rates
	finding     finding
	tested      int64 // in the risk week
	risk        float64
	soundSaving float64 // the share of tests saved by pools that are not wasteful
}

// judge sums up an area's advice, and marks each piece of it with the finding.
func judge(p *Plan, all []advice, newest data.Week) verdict {
	v := verdict{Plan: p}
	for _, a := range all {
		v.tested += a.group.Tested
	}
	for _, a := range all {
		weight := float64(a.group.Tested) / float64(v.tested)
		v.rates = v.plus(a.rates, weight)
		v.risk += weight * a.group.Risk
		if !a.wasteful {
			v.soundSaving += weight * (1 - a.tests/1000)
		}
	}
	switch {
	case p.Instance.RiskWeek < newest-oldestWeeks:
		v.finding = noRecentData
	case v.tested < fewestTested:
		v.finding = tooFewTested
	case p.OverBudget:
		v.finding = overBudget
	case v.soundSaving >= worthwhile:
		v.finding = pays
	default:
		v.finding = doesNotPay
	}
	for i := range all {
		all[i].finding = v.finding
	}
	return v
}

// newestForecast returns the forecast that has the newest risks. There must be one.
func (r *Results) newestForecast() generate.Forecast {
	return slices.MaxFunc(r.Forecasts, func(a, b generate.Forecast) int { return int(a.RiskWeek - b.RiskWeek) })
}
