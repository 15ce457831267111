package ingest

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/poolplan/poolplan/data"
)

// harmonise turns the records of each area and period into one cell a group.
func (r *reader) harmonise() data.Counts {
	counts := data.Counts{Tallies: make([]data.Tally, 0, len(r.tallies))}
	for i, pending := range r.tallies {
		h := harmoniser{r, pending.tallyKey}
		records := pending.records
		r.tallies[i].records = nil
		slices.SortFunc(records, func(a, b record) int {
			if a.group != b.group {
				return a.group.Compare(b.group)
			}
			return cmp.Or(cmp.Compare(a.input, b.input), cmp.Compare(a.stratum, b.stratum), cmp.Compare(a.line, b.line))
		})
		records = reduce(records, func(a, b *record) bool { return a.group == b.group && a.input == b.input && a.stratum == b.stratum }, h.pair)
		records = reduce(records, func(a, b *record) bool { return a.group == b.group && a.input == b.input }, h.sumStrata)
		records = reduce(records, func(a, b *record) bool { return a.group == b.group }, h.agree)
		if tally := h.tally(records); len(tally.Cells) > 0 {
			counts.Tallies = append(counts.Tallies, tally)
		}
	}
	slices.SortFunc(counts.Tallies, data.Tally.Compare)
	if len(r.inputs) > 0 {
		counts.Territory = r.inputs[0].layout.territory
	}
	return counts
}

// reduce replaces each run of like records, in place, by the one that join makes of it, if any.
func reduce(records []record, like func(a, b *record) bool, join func([]record) (record, bool)) []record {
	kept := records[:0]
	for len(records) > 0 {
		n := 1
		for n < len(records) && like(&records[0], &records[n]) {
			n++
		}
		if rec, ok := join(records[:n]); ok {
			kept = append(kept, rec)
		}
		records = records[n:]
	}
	return kept
}

// A harmoniser works on the records of one area and period.
type harmoniser struct {
	*reader
	tallyKey
}

func (h harmoniser) rejectRecord(rec record, format string, args ...any) {
	h.reject(h.inputs[rec.input], int(rec.line), fmt.Sprintf("%s, %s: ", h.area.Code, h.period)+fmt.Sprintf(format, args...))
}

// pair joins the rows that one input has for one stratum: the two of long format, or repeats.
func (h harmoniser) pair(run []record) (record, bool) {
	joined, in := run[0], h.inputs[run[0].input]
	differ := func(a, b int64) bool { return a != absent && b != absent && a != b }
	for i, rec := range run[1:] {
		if differ(joined.Tested, rec.Tested) || differ(joined.Positive, rec.Positive) {
			h.conflict(run, i+1)
			return record{}, false
		}
		before := joined.Count
		joined.Tested, joined.Positive = max(joined.Tested, rec.Tested), max(joined.Positive, rec.Positive)
		if joined.Count == before && (len(in.layout.pairs) < 2 || rec.group.Sex == in.layout.pairs[0].sex) {
			in.repeated.add(int(rec.line))
		}
	}
	switch {
	case joined.Tested == absent || joined.Positive == absent:
		in.missing.add(int(joined.line))
		return record{}, false
	case joined.Positive > joined.Tested:
		h.rejectRecord(joined, tooManyPositives+": %d in %d, on lines %d and %d", joined.Positive, joined.Tested, joined.line, run[len(run)-1].line)
		return record{}, false
	}
	return joined, true
}

// conflict rejects a cell that the i-th of its rows gives another value. No row of it is believed.
func (h harmoniser) conflict(run []record, i int) {
	const cause = "one cell is given two values: this row conflicts with %s:%d"
	name := func(rec record) string {
		if h.OnInvalid == Skip {
			return h.inputs[rec.input].short
		}
		return h.inputs[rec.input].Name
	}
	h.rejectRecord(run[i], cause, name(run[0]), run[0].line)
	for j, rec := range run {
		if h.OnInvalid == Skip && j != i {
			h.rejectRecord(rec, cause, name(run[i]), run[i].line)
		}
	}
}

// sumStrata sums over the columns that a mapping does not name. Where the feed
// gives their total, that is used and its parts are not.
func (h harmoniser) sumStrata(run []record) (record, bool) {
	sum := slices.MaxFunc(run, func(a, b record) int {
		return cmp.Or(cmp.Compare(bits.OnesCount32(a.totals), bits.OnesCount32(b.totals)), cmp.Compare(a.totals, b.totals))
	})
	for _, rec := range run {
		if rec.totals == sum.totals && rec.stratum != sum.stratum {
			sum.Count = sum.Plus(rec.Count)
			h.inputs[rec.input].summed.add(int(rec.line))
		}
	}
	return sum, true
}

// agree checks that the inputs which give a cell give it the same counts.
func (h harmoniser) agree(run []record) (record, bool) {
	for i, rec := range run {
		if rec.Count != run[0].Count {
			h.conflict(run, i)
			return record{}, false
		}
	}
	for _, rec := range run {
		h.inputs[rec.input].usable = true
	}
	return run[0], true
}

// tally checks the cells against each other, and keeps those that can stand together.
func (h harmoniser) tally(records []record) data.Tally {
	t := data.Tally{Area: h.area, Period: h.period, Cells: make([]data.Cell, 0, len(records))}
	var allAges, previous *record
	var allAgesCount, ages data.Count
	hasUnknownAge := false
	for len(records) > 0 {
		first := &records[0]
		n := 1
		for n < len(records) && records[n].group.Age == first.group.Age {
			n++
		}
		start := len(t.Cells)
		var total data.Count
		t.Cells, total = h.appendBand(t.Cells, records[:n])
		records = records[n:]
		switch age := first.group.Age; {
		case len(t.Cells) == start:
		case age.IsAll():
			allAges, allAgesCount = first, total
		case age == unknownAge:
			t.Cells, ages, hasUnknownAge = t.Cells[:start], ages.Plus(total), true
		case previous != nil && previous.group.Age.Overlaps(age):
			h.rejectRecord(*first, "the age band %s overlaps %s, so people would count twice", age, previous.group.Age)
			t.Cells = t.Cells[:start]
		default:
			ages, previous = ages.Plus(total), first
		}
	}
	switch {
	case allAges == nil && hasUnknownAge:
		t.Cells = slices.Insert(t.Cells, 0, data.Cell{Count: ages})
	case allAges != nil && (ages.Tested > allAgesCount.Tested || ages.Positive > allAgesCount.Positive):
		h.rejectRecord(*allAges, "the age rows add up to %d positives in %d tests, more than this all-ages total of %d in %d",
			ages.Positive, ages.Tested, allAgesCount.Positive, allAgesCount.Tested)
		t.Cells = slices.DeleteFunc(t.Cells, func(c data.Cell) bool { return c.Age.IsAll() })
	}
	return t
}

// appendBand appends the cells of one age band, and returns its count over all sexes.
func (h harmoniser) appendBand(cells []data.Cell, band []record) ([]data.Cell, data.Count) {
	first, last := band[0], band[len(band)-1]
	var total data.Count
	for _, rec := range band {
		if rec.group.Sex != data.AllSexes {
			total = total.Plus(rec.Count)
		}
	}
	switch {
	case first.group.Sex == data.AllSexes:
		if err := checkSexes(total, first.Count); err != nil {
			h.rejectRecord(first, "%v", err)
			return cells, data.Count{}
		}
		total = first.Count
	case last.group.Sex == unknownSex:
		cells = append(cells, data.Cell{Group: data.Group{Age: first.group.Age}, Count: total})
	}
	for _, rec := range band {
		if rec.group.Sex != unknownSex {
			cells = append(cells, data.Cell{Group: rec.group, Count: rec.Count})
		}
	}
	return cells, total
}
