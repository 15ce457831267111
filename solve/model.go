package solve

import "fmt"

// A Model is an assay and the weight given to its two kinds of error.
// The sensitivity does not depend on the size of the pool.
type Model struct {
	Sensitivity float64 // chance that a sample with an infection tests positive
	Specificity float64 // chance that a sample with none tests negative
	Lambda      float64 // weight of a false negative; a false positive weighs 1 - Lambda
}

// Validate reports a value outside [0, 1], or an assay that is worse than
// chance, for which an optimal plan need not follow the order of the risks.
func (m Model) Validate() error {
	for _, v := range []struct {
		name  string
		value float64
	}{{"sensitivity", m.Sensitivity}, {"specificity", m.Specificity}, {"lambda", m.Lambda}} {
		if !isProbability(v.value) {
			return fmt.Errorf("%s is %v, and must be between 0 and 1", v.name, v.value)
		}
	}
	if m.youden() < -1e-12 {
		return fmt.Errorf("sensitivity %v and specificity %v add up to less than 1: such an assay is worse than chance",
			m.Sensitivity, m.Specificity)
	}
	return nil
}

func isProbability(p float64) bool { return p >= 0 && p <= 1 }

func (m Model) youden() float64 { return m.Sensitivity + m.Specificity - 1 }

// A pool is all that the cost model needs to know of a set of subjects.
type pool struct {
	size     int
	infected float64 // expected number of infected members, Σp
	clean    float64 // chance that no member is infected, Π(1-p)
}

// with returns the pool after n subjects of one risk have joined it.
func (p pool) with(n int, risk float64) pool {
	return pool{p.size + n, p.infected + float64(n)*risk, p.clean * power(1-risk, n)}
}

var emptyPool = pool{clean: 1}

// power is xⁿ by squaring, several times faster than math.Pow for a pool's size.
func power(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}

// positive is the chance that the test of the whole pool is positive.
func (m Model) positive(p pool) float64 { return m.Sensitivity - m.youden()*p.clean }

// tests is E[T] of the paper's section 3.1.3.
func (m Model) tests(p pool) float64 {
	if p.size == 1 {
		return 1
	}
	return 1 + float64(p.size)*m.positive(p)
}

// falseNegatives is E[FN] of section 3.1.1: a pooled infection must be found twice.
func (m Model) falseNegatives(p pool) float64 {
	if p.size == 1 {
		return (1 - m.Sensitivity) * p.infected
	}
	return (1 - m.Sensitivity*m.Sensitivity) * p.infected
}

// falsePositives is E[FP] of section 3.1.2.
func (m Model) falsePositives(p pool) float64 {
	n := float64(p.size)
	if p.size == 1 {
		return (1 - m.Specificity) * (1 - p.infected)
	}
	return (1 - m.Specificity) * max(0, m.Sensitivity*(n-p.infected)-n*m.youden()*p.clean)
}

func (m Model) cost(p pool) float64 {
	return m.Lambda*m.falseNegatives(p) + (1-m.Lambda)*m.falsePositives(p)
}

// wasteful reports whether the pool saves tests only because the assay misses
// infections: with a sensitivity of 1 it would take at least one test a member.
func (m Model) wasteful(p pool) bool {
	n := float64(p.size)
	return p.size > 1 && m.tests(p) < n && n*m.Specificity*p.clean <= 1
}
