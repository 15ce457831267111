package generate

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/stats"
)

// A Forecast is an area's coming days, as an instance: the mix of people that it
// tested in its newest complete week, at that week's risks.
//
// The instance is scaled to about a million subjects, and at least a thousand a
// group, so that its plan shows each group's pool size and not the remainders of
// one particular day. It is provisional if that week is.
type Forecast struct {
	Instance
	Tested []int64 // the people of each group who really were tested that week
	Scale  float64 // its subjects for each one of an average instance of that week
}

// Forecasts returns the forecast of each area of the set that has a complete week
// with tests. If the options end the study on some day, later weeks are not used.
func Forecasts(set *Set, counts *data.Counts, weekly *stats.Weekly, risks *stats.Risks, opt Options) []Forecast {
	const subjects, least = 1_000_000, 1000
	_, newest := counts.Span()
	var forecasts []Forecast
	for _, area := range set.Areas {
		for _, week := range slices.Backward(weekly.Weeks) {
			people := weekly.Of(area, week)
			tested := people.Count(data.Group{}).Tested
			if tested == 0 || !weekly.Complete(area, week) || opt.To != nil && week.Sunday() > *opt.To {
				continue
			}
			f := Forecast{newInstance(area, data.Period{Start: (week + 1).Monday(), Weekly: true}, people, risks, week), nil, subjects / float64(tested)}
			f.Provisional = week.Sunday() > newest-data.Date(opt.ProvisionalDays)
			for i, g := range f.Groups {
				f.Tested = append(f.Tested, g.Tested)
				f.Groups[i].Count = data.Count{Tested: max(least, g.Tested*subjects/tested)}
			}
			if slices.ContainsFunc(counts.Of(area), func(t data.Tally) bool { return !t.Period.Weekly }) {
				f.Scale *= 7
			}
			forecasts = append(forecasts, f)
			break
		}
	}
	return forecasts
}
