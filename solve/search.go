package solve

import (
	"context"
	"math"
)

// A search finds every plan within the budget whose cost is under a ceiling,
// apart from dominated ones.
//
// Such a plan weighs at most price.of(ceiling, limit) under every price. So a
// label is dropped when, under some price, its weight and its node's distance to
// the end add up to more.
type search struct {
	*graph
	scratch scratch
	limit   float64      // on tests
	bounds  []*distances // the first one prunes most
	work    int          // labels that may still be made

	best    path
	floor   float64 // no plan costs less
	ceiling float64
	allowed []float64 // for each bound, the most that a plan may weigh

	entries []bucket // a ring: entry i is at i mod len(entries)
	exits   []bucket // of the group in hand
	sizes   []pricedSizes
	room    []float64
	trail   trail
	last    step // of the best plan, if this round found it
	found   bool
}

func newSearch(g *graph, s scratch, limit float64, labelLimit int) *search {
	const labelsEach = 4
	buckets := make([]bucket, 3*g.maxPool)
	labels := make([]label, labelsEach*len(buckets))
	for i := range buckets {
		buckets[i] = labels[labelsEach*i:][:0:labelsEach]
	}
	return &search{graph: g, scratch: s, limit: limit, work: labelLimit, exits: buckets[:g.maxPool], entries: buckets[g.maxPool:]}
}

// spend counts labels against the limit on work, and reports whether they were within it.
func (s *search) spend(labels int) bool {
	s.work -= labels
	return s.work >= 0
}

// noise bounds the rounding error of a plan's weight.
func (s *search) noise(p price) float64 {
	return rounding * p.of(outcome{s.allAlone + s.best.cost, s.limit})
}

// closeGap runs rounds under a rising ceiling, because a low one prunes far more.
// It reports whether the best plan is proven optimal. A round may meet a plan
// above its ceiling; that plan is kept, but proves nothing.
func (s *search) closeGap(ctx context.Context) (proven bool, err error) {
	s.allowed, s.room = make([]float64, len(s.bounds)), make([]float64, len(s.bounds))
	s.sizes = make([]pricedSizes, len(s.bounds))
	base := s.floor
	for margin := min(s.best.cost-base, s.bounds[0].tests) / (firstMargin * math.Sqrt(float64(len(s.groups)))); ; margin *= marginGrowth {
		ceiling := min(base+margin, s.best.cost)
		if margin <= s.noise(s.bounds[0].price) {
			ceiling = s.best.cost
		}
		s.setCeiling(ceiling)
		if err := s.round(ctx); err != nil || s.work < 0 {
			return false, err
		}
		if s.best.cost <= ceiling+rounding*math.Abs(ceiling) {
			return true, nil
		}
		s.floor = ceiling
	}
}

// The first ceiling is this fraction of the gap above the floor, and each round multiplies that margin.
var firstMargin, marginGrowth = 5.0, 2.0

func (s *search) setCeiling(ceiling float64) {
	s.ceiling = ceiling
	for i, b := range s.bounds {
		s.allowed[i] = b.of(outcome{ceiling, s.limit}) + s.noise(b.price)
	}
}

func (s *search) entry(i int) *bucket { return &s.entries[i%len(s.entries)] }

func (s *search) outcome(l label) outcome { return s.pooledOutcome(int(l.pools), l.tests) }

// round takes the labels through the groups in order.
func (s *search) round(ctx context.Context) error {
	s.trail.length, s.found = 0, false
	s.entry(0).offer(label{})
	for i := 0; i < len(s.groups) && s.work >= 0; i++ {
		group := &s.groups[i]
		var fills []float64
		for e := range group.entries {
			node := group.entry + e
			labels := s.settle(s.entry(node), group.first+e, func(d *distances) float64 { return d.entry[node] })
			if len(labels) > 0 && fills == nil {
				fills = s.enter(group)
			}
			for _, l := range labels {
				if err := ctx.Err(); err != nil {
					return err
				}
				s.stopInside(group, e, l)
				s.fillToExits(group, e, l, fills)
			}
		}
		if fills != nil {
			s.straddle(group)
		}
	}
	last := &s.groups[len(s.groups)-1]
	for _, l := range s.settle(s.entry(len(s.healthy)), s.subjects, func(d *distances) float64 { return d.entry[len(s.healthy)] }) {
		s.finish(last, last.Count, l)
	}
	if s.found {
		s.best.runs = s.trail.runs(s.graph, s.last)
	}
	return nil
}

// enter prices the group's sizes for each bound, and returns its fill weights under the first.
func (s *search) enter(group *riskGroup) []float64 {
	for i, b := range s.bounds {
		if i == 0 || group.largest > 1 {
			s.sizes[i] = s.pricedSizes(group, b.price)
		}
	}
	return s.scratch.fillWeights(group, &s.sizes[0])
}

// settle empties a node's bucket, and returns the labels that no other
// dominates and no bound rules out. They are valid until the next offer to it.
func (s *search) settle(b *bucket, position int, distance func(*distances) float64) []label {
	labels := *b
	*b = labels[:0]
	if len(labels) == 0 || s.work < 0 {
		return nil
	}
	for i, d := range s.bounds {
		s.room[i] = s.allowed[i] - distance(d)
	}
	kept := labels[:0]
	for _, l := range labels {
		o := s.outcome(l)
		if !s.withinRoom(o) {
			continue
		}
		for len(kept) > 0 && kept[len(kept)-1].tests >= l.tests {
			kept = kept[:len(kept)-1] // more pools and no more tests cost no more
		}
		if len(kept) == 0 || o.cost < s.outcome(kept[len(kept)-1]).cost {
			kept = append(kept, l)
		}
	}
	for i, l := range kept {
		if position == 0 || int(s.trail.at(l.step).position) != position {
			kept[i].step = s.trail.add(step{l.step, int32(position), l.pools})
		}
	}
	s.spend(settleCost * len(kept))
	return kept
}

// settleCost is how many labels a settled one counts as, since it also takes memory.
const settleCost = 2

func (s *search) withinRoom(o outcome) bool {
	for i, b := range s.bounds {
		if b.of(o) > s.room[i] {
			return false
		}
	}
	return true
}

// extendByFills gives visit the label extended by each fill of some subjects
// that the bounds allow, where rest is the least weight that must follow it.
func (s *search) extendByFills(group *riskGroup, l label, subjects int, rest func(*distances) float64, visit func(label)) {
	const slop = 1e-6
	o := s.outcome(l)
	low, high := (subjects+group.largest-1)/group.largest, subjects/2
	// Once a single number is left, trying it is quicker than asking the other bounds.
	for i := 0; i < len(s.bounds) && low < high; i++ {
		b := s.bounds[i]
		from, to := s.sizes[i].poolRange(subjects, s.allowed[i]-b.of(o)-rest(b))
		low, high = max(low, int(math.Ceil(from-slop))), min(high, int(to+slop))
	}
	for pools := low; pools <= high && s.spend(1); pools++ {
		if _, tests := group.fewest(subjects, pools); l.tests+tests <= s.limit {
			visit(label{l.tests + tests, l.pools + int32(pools), l.step})
		}
	}
}

// fillToExits extends a label at entry e to each exit of the group.
func (s *search) fillToExits(group *riskGroup, e int, l label, fills []float64) {
	first := s.bounds[0]
	room := s.allowed[0] - first.of(s.outcome(l))
	for x := range min(group.exits, group.Count-e+1) {
		if fills[e+x]+first.exit[group.exit+x] > room {
			continue
		}
		target := &s.exits[x]
		if x == 0 {
			target = s.entry(group.entry + group.entries)
		}
		if subjects := group.Count - e - x; subjects == 0 {
			target.offer(l)
		} else {
			s.extendByFills(group, l, subjects, func(d *distances) float64 { return d.exit[group.exit+x] }, target.offer)
		}
	}
}

// straddle extends the labels at the group's exits by one pool across its boundary.
func (s *search) straddle(group *riskGroup) {
	first := s.bounds[0]
	beyond := s.beyond(group, s.scratch.beyond)
	next := group.entry + group.entries
	for x := 1; x < group.exits; x++ {
		labels := s.settle(&s.exits[x], group.first+group.Count-x, func(d *distances) float64 { return d.exit[group.exit+x] })
		if len(labels) == 0 {
			continue
		}
		lightest := math.Inf(1)
		for _, l := range labels {
			lightest = min(lightest, first.of(s.outcome(l)))
		}
		for taken := 1; taken <= min(len(beyond), s.maxPool-x); taken++ {
			tests := s.straddleTests(group, x, taken, beyond)
			room := s.allowed[0] - first.of(s.pooledOutcome(1, tests)) - first.entry[next+taken]
			if lightest > room {
				continue
			}
			target := s.entry(next + taken)
			for _, l := range labels {
				if first.of(s.outcome(l)) <= room && s.spend(1) {
					target.offer(label{l.tests + tests, l.pools + 1, l.step})
				}
			}
		}
	}
}

// stopInside completes a label at entry e with each plan whose pooling stops in this group.
func (s *search) stopInside(group *riskGroup, e int, l label) {
	s.finish(group, e, l)
	// Pooling n more subjects weighs at least n times the best rate, so each bound
	// is a linear condition on n.
	low, high := 2.0, float64(group.Count-e-1)
	if group.largest < 2 || low > high {
		return
	}
	stopped := s.outcome(l).plus(s.ending(group, e))
	perSubject := outcome{s.surcharge*group.Risk - s.retest, -1}
	for i := 0; i < len(s.bounds) && low <= high; i++ {
		b, sizes := s.bounds[i], &s.sizes[i]
		room, slope := s.allowed[i]-b.of(stopped), sizes.rate(sizes.best)+b.of(perSubject)
		switch {
		case slope > 0:
			high = min(high, room/slope)
		case slope < 0:
			low = max(low, room/slope)
		case room < 0:
			return
		}
	}
	if low > high {
		return
	}
	for n := int(math.Ceil(low)); n <= int(high) && s.spend(1); n++ {
		end := s.ending(group, e+n)
		s.extendByFills(group, l, n, func(d *distances) float64 { return d.of(end) }, func(l label) { s.finish(group, e+n, l) })
	}
}

// finish weighs the plan that follows a label with testing everybody alone,
// from the group's subject n on.
func (s *search) finish(group *riskGroup, n int, l label) {
	o := s.outcome(l).plus(s.ending(group, n))
	if o.tests > s.limit || !o.beats(s.best.outcome) {
		return
	}
	s.best.outcome, s.last, s.found = o, step{l.step, int32(group.first + n), l.pools}, true
	if o.cost < s.ceiling {
		s.setCeiling(o.cost)
	}
}
