package solve

import "math"

// sizes knows the best ways to fill pools with subjects of one risk p.
//
// The tests of a pool are convex in its size up to 2/p and concave from there on.
// Evening out two pools in the convex range saves tests, and so does pulling apart
// two in the concave range. So for given numbers of subjects and pools, some best
// fill has pools of nearly even size, at most one odd pool in the concave range,
// and pools of the largest size.
type sizes struct {
	tests   []float64 // by size; 0 for sizes 0 and 1
	largest int
	convex  int // tests is convex on 2..convex, and concave on convex..largest
	pivot   int // the corners of its lower convex hull are 2..pivot and largest
}

// newSizes writes the tests of each size into the slice given, and keeps it.
func newSizes(m Model, risk float64, tests []float64) sizes {
	s := sizes{tests: tests, largest: len(tests) - 1}
	clean := 1 - risk
	for n := 2; n <= s.largest; n++ {
		clean *= 1 - risk
		tests[n] = m.tests(pool{size: n, clean: clean})
	}
	s.convex, s.pivot = s.largest, s.largest
	if s.largest > 2 && risk*float64(s.largest) > 2 {
		s.convex = min(s.largest-1, int(2/risk))
		steepest := math.Inf(-1)
		for n := 2; n <= s.convex; n++ {
			if slope := (tests[s.largest] - tests[n]) / float64(s.largest-n); slope > steepest {
				steepest, s.pivot = slope, n
			}
		}
	}
	return s
}

// A fill is a set of pools inside one group.
type fill struct {
	subjects, pools int // of the pools of nearly even size
	odd             int // size of the odd pool, or 0
	full            int // number of pools of the largest size
}

func (s *sizes) addRuns(runs []Run, f fill) []Run {
	if f.pools > 0 {
		size, larger := f.subjects/f.pools, f.subjects%f.pools
		runs = addRun(addRun(runs, size+1, larger), size, f.pools-larger)
	}
	return addRun(addRun(runs, f.odd, min(1, f.odd)), s.largest, f.full)
}

func (s *sizes) outcome(f fill) (pools int, tests float64) {
	return f.pools + min(1, f.odd) + f.full,
		s.even(f.subjects, f.pools) + s.tests[f.odd] + float64(f.full)*s.tests[s.largest]
}

// even returns the tests of pools of nearly even size, or +Inf if there are none such.
func (s *sizes) even(subjects, pools int) float64 {
	if subjects < 2*pools || subjects > s.largest*pools {
		return math.Inf(1)
	}
	if pools == 0 {
		return 0
	}
	size := int(uint32(subjects) / uint32(pools)) // subjects ≤ MaxSubjects; 32-bit division is quicker
	larger := subjects - size*pools
	tests := float64(pools-larger) * s.tests[size]
	if larger > 0 {
		tests += float64(larger) * s.tests[size+1]
	}
	return tests
}

// fewest returns the fill of exactly so many subjects and pools that takes the
// fewest tests, which are +Inf if there is none.
func (s *sizes) fewest(subjects, pools int) (best fill, tests float64) {
	best, tests = fill{subjects: subjects, pools: pools}, s.even(subjects, pools)
	if s.convex == s.largest {
		return best, tests
	}
	// Tests are convex in the number of full pools, and lowest where the even pools have the pivot's size.
	try := func(odd, subjects, pools int) {
		ideal := max(0, subjects-s.pivot*pools) / (s.largest - s.pivot)
		for full := ideal; full <= min(ideal+1, pools); full++ {
			f := fill{subjects - full*s.largest, pools - full, odd, full}
			if _, t := s.outcome(f); t < tests {
				best, tests = f, t
			}
		}
	}
	try(0, subjects, pools)
	for odd := s.convex + 1; odd < s.largest && odd <= subjects; odd++ {
		try(odd, subjects-odd, pools-1)
	}
	return best, tests
}

// pricedSizes are sizes under a price, where a pool weighs perTest·tests - perPool.
type pricedSizes struct {
	*sizes
	perTest, perPool float64
	bestConvex       int // the size in the convex range with the least weight a subject
	best             int // the same, over all sizes
}

func (s *sizes) priced(perTest, perPool float64) pricedSizes {
	p := pricedSizes{s, perTest, perPool, 2, 2}
	for p.bestConvex < s.convex && p.lighter(p.bestConvex+1, p.bestConvex) {
		p.bestConvex++
	}
	p.best = p.bestConvex
	if s.largest > p.best && p.lighter(s.largest, p.best) {
		p.best = s.largest
	}
	return p
}

func (p *pricedSizes) weight(size int) float64 { return p.perTest*p.tests[size] - p.perPool }

// rate is the weight a subject of pools of one size.
func (p *pricedSizes) rate(size int) float64 { return p.weight(size) / float64(size) }

func (p *pricedSizes) lighter(a, b int) bool { return p.weight(a)*float64(b) <= p.weight(b)*float64(a) }

// lightestEven returns the best number of even pools for some subjects. Their
// weight is convex in that number, and lowest where they have the best size.
func (p *pricedSizes) lightestEven(subjects int) (pools int, weight float64) {
	pools = int(uint32(subjects) / uint32(p.bestConvex))
	weight = p.perTest*p.even(subjects, pools) - p.perPool*float64(pools)
	if w := p.perTest*p.even(subjects, pools+1) - p.perPool*float64(pools+1); w < weight {
		return pools + 1, w
	}
	return pools, weight
}

// lightestPlain returns the lightest fill that has no odd pool.
func (p *pricedSizes) lightestPlain(subjects int) (best fill, weight float64) {
	if p.convex == p.largest {
		pools, w := p.lightestEven(subjects)
		return fill{subjects: subjects, pools: pools}, w
	}
	// Start with the most pools of the better kind, and trade them for the other
	// kind until that alone weighs too much. Among any n pools some add up to a
	// multiple of n, and could be traded back, so convex trades are enough.
	most := subjects / p.largest
	full, step := 0, 1
	if p.best == p.largest {
		full, step = most, -1
	}
	weight = math.Inf(1)
	fullWeight, evenRate := p.weight(p.largest), p.rate(p.bestConvex)
	for trades := 0; trades <= min(most, p.convex); trades, full = trades+1, full+step {
		rest, base := subjects-full*p.largest, float64(full)*fullWeight
		if base+float64(rest)*evenRate >= weight {
			break
		}
		if pools, w := p.lightestEven(rest); base+w < weight {
			best, weight = fill{rest, pools, 0, full}, base+w
		}
	}
	return best, weight
}

// lightest returns the lightest fill of some subjects, in any number of pools.
func (p *pricedSizes) lightest(subjects int) fill {
	if p.largest < 2 {
		return fill{}
	}
	best, weight := p.lightestPlain(subjects)
	bestRate := p.rate(p.best)
	for odd := p.convex + 1; odd < p.largest && odd <= subjects; odd++ {
		if p.weight(odd)+float64(subjects-odd)*bestRate >= weight {
			continue
		}
		if f, w := p.lightestPlain(subjects - odd); w+p.weight(odd) < weight {
			best, weight = f, w+p.weight(odd)
			best.odd = odd
		}
	}
	return best
}

// lightestWeights sets weights[i] to the weight of lightest(total - i), or to
// +Inf if there is no such fill. It needs largest more elements of capacity.
func (p *pricedSizes) lightestWeights(total int, weights []float64) {
	wanted := len(weights)
	hasOdd := p.convex+1 < p.largest
	if hasOdd {
		weights = weights[:min(wanted+p.largest, total+1)]
	}
	for i := range weights {
		switch subjects := total - i; {
		case subjects == 0:
			weights[i] = 0
		case subjects == 1 || p.largest < 2:
			weights[i] = math.Inf(1)
		default:
			_, weights[i] = p.lightestPlain(subjects)
		}
	}
	if !hasOdd {
		return
	}
	// An odd pool cannot help where the plain fill wastes less than it does.
	// Waste is concave in the odd size, so it is least at one end.
	bestRate := p.rate(p.best)
	waste := func(odd int) float64 { return p.weight(odd) - float64(odd)*bestRate }
	leastWaste := min(waste(p.convex+1), waste(p.largest-1))
	for i := range wanted {
		if weights[i]-float64(total-i)*bestRate <= leastWaste {
			continue
		}
		for odd := p.convex + 1; odd < p.largest && i+odd < len(weights); odd++ {
			if w := weights[i+odd] + p.weight(odd); w < weights[i] {
				weights[i] = w
			}
		}
	}
}

// poolRange returns bounds on the number of pools of any fill of some subjects
// that weighs at most room. With fractions of pools allowed, the least weight is
// convex in their number and linear between the corners of the hull.
func (p *pricedSizes) poolRange(subjects int, room float64) (low, high float64) {
	room /= float64(subjects)
	if p.rate(p.best) > room {
		return 1, 0
	}
	reach := func(end int, next func(int) int) float64 {
		size, rate := p.best, p.rate(p.best)
		for size != end {
			other := next(size)
			otherRate := p.rate(other)
			if otherRate > room {
				part := (room - rate) / (otherRate - rate)
				return (1-part)/float64(size) + part/float64(other)
			}
			size, rate = other, otherRate
		}
		return 1 / float64(end)
	}
	low = reach(p.largest, func(size int) int {
		if size < p.pivot {
			return size + 1
		}
		return p.largest
	})
	high = reach(2, func(size int) int { return min(size-1, p.pivot) })
	return low * float64(subjects), high * float64(subjects)
}
