package nightly

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/report"
)

// tolerance is the share of the tests reported before that a release may withdraw.
const tolerance = 0.05

// compare returns the cells that a release revised, by date, and what it lost.
// With a moving window, periods before the release's first one are not a loss.
func compare(before, after *data.Counts, movingWindow bool) (revisions []report.Revision, losses []string) {
	revisions = []report.Revision{}
	first, _ := after.Span()
	var lostAreas []data.Area
	var lost []data.Tally
	var testsBefore, testsAfter int64
	for _, old := range before.Tallies {
		i, found := slices.BinarySearchFunc(after.Tallies, old, data.Tally.Compare)
		switch {
		case found:
			revisions = appendRevisions(revisions, old, after.Tallies[i])
			testsBefore += old.Profile().Count(data.Group{}).Tested
			testsAfter += after.Tallies[i].Profile().Count(data.Group{}).Tested
		case movingWindow && old.Period.Start < first:
		case len(after.Of(old.Area)) == 0:
			lostAreas = append(lostAreas, old.Area)
		default:
			lost = append(lost, old)
		}
	}
	slices.SortStableFunc(revisions, func(a, b report.Revision) int { return cmp.Compare(a.Period.Start, b.Period.Start) })
	if lostAreas = slices.Compact(lostAreas); len(lostAreas) > 0 {
		losses = append(losses, fmt.Sprintf("the release has lost areas that the last run had: %d, such as %s", len(lostAreas), lostAreas[0].Code))
	}
	if len(lost) > 0 {
		losses = append(losses, fmt.Sprintf("the release has lost days or weeks that the last run had: %d, such as %s in %s", len(lost), lost[0].Period, lost[0].Area.Code))
	}
	if share := 1 - float64(testsAfter)/float64(testsBefore); share > tolerance+1e-12 {
		losses = append(losses, fmt.Sprintf("the release has lost %.1f%% of the tests that it reported before (%d, now %d), and at most 5%% is accepted",
			100*share, testsBefore, testsAfter))
	}
	return revisions, losses
}

func appendRevisions(revisions []report.Revision, before, after data.Tally) []report.Revision {
	find := func(t data.Tally, g data.Group) *data.Count {
		if i, ok := slices.BinarySearchFunc(t.Cells, g, func(c data.Cell, g data.Group) int { return c.Compare(g) }); ok {
			return &t.Cells[i].Count
		}
		return nil
	}
	for _, cell := range before.Cells {
		if now := find(after, cell.Group); now == nil || *now != cell.Count {
			revisions = append(revisions, report.Revision{Area: before.Area, Period: before.Period, Group: cell.Group, Before: cell.Count, After: now})
		}
	}
	return revisions
}

// cutFiles returns the losses that need no earlier run to be seen.
func cutFiles(warnings []data.Warning) []string {
	var losses []string
	for _, w := range warnings {
		if w.Kind == data.MaybeCut {
			losses = append(losses, fmt.Sprintf("%s seems cut short at line %d: its last area and date has fewer rows than all the others", w.Place, w.Line))
		}
	}
	return losses
}
