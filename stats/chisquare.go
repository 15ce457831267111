package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/poolplan/poolplan/data"
)

// A Statistic is a way to compare two prevalences, on one degree of freedom.
type Statistic string

// The statistics.
const (
	Pearson Statistic = "pearson" // Σ (observed - expected)² / expected
	Yates   Statistic = "yates"   // the same, with each difference reduced by up to ½
	Wald    Statistic = "wald"    // (p₁ - p₂)² / (p₁(1-p₁)/n₁ + p₂(1-p₂)/n₂), which the paper used
)

// A Test is the result of comparing two prevalences.
type Test struct {
	// Defined is false if the statistic has no variance to divide by, as when a group
	// is empty or nobody is positive. ChiSquare is then 0 and P is 1.
	Defined       bool
	ChiSquare, P  float64
	SmallExpected bool // some expected count is under 5, so P is rough
}

// Compare tests whether two counts have the same prevalence.
func (s Statistic) Compare(a, b data.Count) Test {
	both := a.Plus(b)
	if a.Tested == 0 || b.Tested == 0 || both.Positive == 0 || both.Positive == both.Tested {
		return Test{P: 1, SmallExpected: true}
	}
	na, nb, p := float64(a.Tested), float64(b.Tested), both.Rate()
	observed := []float64{float64(a.Positive), na - float64(a.Positive), float64(b.Positive), nb - float64(b.Positive)}
	expected := []float64{na * p, na * (1 - p), nb * p, nb * (1 - p)}
	t := Test{Defined: true, SmallExpected: slices.Min(expected) < 5}
	switch s {
	case Wald:
		pa, pb := a.Rate(), b.Rate()
		variance := pa*(1-pa)/na + pb*(1-pb)/nb
		if variance == 0 {
			return Test{P: 1, SmallExpected: t.SmallExpected}
		}
		t.ChiSquare = (pa - pb) * (pa - pb) / variance
	case Yates:
		for i, e := range expected {
			observed[i] = e + max(0, math.Abs(observed[i]-e)-0.5)
		}
		fallthrough
	default:
		t.ChiSquare = stat.ChiSquare(observed, expected)
	}
	t.P = distuv.ChiSquared{K: 1}.Survival(t.ChiSquare)
	return t
}

// holm returns p-values adjusted by Holm's step-down method, in the order given.
func holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })
	adjusted := make([]float64, len(p))
	highest := 0.0
	for rank, i := range order {
		highest = max(highest, min(1, float64(len(p)-rank)*p[i]))
		adjusted[i] = highest
	}
	return adjusted
}
