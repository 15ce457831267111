package solve

// splice returns the pools of head up to a position, and those of tail from there.
// A pool that the position falls in keeps its subjects on the side that is taken.
func splice(head, tail []Run, position int) []Run {
	var pools []Run
	left := position
	for _, run := range head {
		taken := min(left, run.Size*run.Count)
		part := taken % run.Size
		pools, left = addRun(addRun(pools, run.Size, taken/run.Size), part, min(1, part)), left-taken
	}
	left = position
	for _, run := range tail {
		taken := max(0, run.Size*run.Count-left)
		part := taken % run.Size
		pools, left = addRun(addRun(pools, part, min(1, part)), run.Size, taken/run.Size), left-(run.Size*run.Count-taken)
	}
	return pools
}

// bestSplice is the answer of a search that ran out of work. The feasible and the
// infeasible plan at the best price both weigh the least, so a splice of them that
// just fits the budget is within a few pools of the optimum.
func bestSplice(m Model, line []Group, limit float64, best, feasible, infeasible path) path {
	subjects := countSubjects(line)
	for _, feasibleFirst := range []bool{true, false} {
		head, tail, fits, exceeds := feasible.runs, infeasible.runs, subjects, 0
		if !feasibleFirst {
			head, tail, fits, exceeds = tail, head, exceeds, fits
		}
		for max(fits, exceeds)-min(fits, exceeds) > 1 {
			middle := (fits + exceeds) / 2
			runs := splice(head, tail, middle)
			next := path{outcomeOf(m.Score(line, runs)), runs}
			if next.tests > limit {
				exceeds = middle
			} else if fits = middle; next.beats(best.outcome) {
				best = next
			}
		}
	}
	return best
}
