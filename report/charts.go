package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/book"
	"github.com/poolplan/poolplan/internal/table"
)

// prevalenceByAge returns the whole territory's prevalence with one column an age band, for a chart.
func (d *digest) prevalenceByAge() (*table.Table, []data.Age) {
	var bands []data.Age
	for _, week := range d.Weekly.Weeks {
		for _, b := range d.Weekly.Of(d.Territory, week).AgeBands() {
			bands = append(bands, b.Age)
		}
	}
	slices.SortFunc(bands, data.Age.Compare)
	if bands = slices.Compact(bands); len(bands) == 0 {
		bands = []data.Age{{}}
	}
	all := fields(table.Of(weekColumn, func(w data.Week) table.Value { return table.String(w.String()) }))
	for _, age := range bands {
		title := say(age.String()+" years", age.String()+" ans")
		if age.IsAll() {
			title = say("All ages", "Tous âges")
		}
		c := table.Column{Name: age.String(), Format: table.Risk, Title: title, Meaning: say("Positive / tested at these ages.", "Positifs / testés à ces âges.")}
		all = append(all, table.Of(c, func(w data.Week) table.Value {
			for _, b := range d.Weekly.Of(d.Territory, w).Bands {
				if b.Age == age {
					return table.Real(b.All.Rate())
				}
			}
			return table.Value{}
		}))
	}
	return table.Declare("prevalence_by_age", table.Text{}, slices.Values(d.Weekly.Weeks), all...), bands
}

func (d *digest) drawCharts(p *book.Page, prevalence *book.List, bands []data.Age, byWeek, calibration *book.List) {
	p.Title(say("Charts", "Graphiques"))
	weeks := len(d.Weekly.Weeks)
	byAge := book.Chart{
		Title: say("Prevalence by age, whole territory", "Prévalence par âge, territoire entier"), X: weekColumn.Title,
		Y: say("Share of tests that are positive", "Part de tests positifs"), Ordered: true, Points: weeks,
	}
	for _, age := range bands {
		byAge.Series = append(byAge.Series, book.Series{
			Name: prevalence.Header(age.String()), X: prevalence.Cells(weekColumn.Name, 0, weeks), Y: prevalence.Cells(age.String(), 0, weeks),
		})
	}
	p.Chart(byAge)
	if d.totals[d.main].Solved == 0 {
		return
	}

	weeks = len(d.byWeek) / len(d.Variants)
	trade := book.Chart{
		Title: say("Tests saved and infections missed, with %s", "Tests évités et infections manquées, avec %s").With(d.mainVariant().inWords()),
		X:     weekColumn.Title, Y: say("Share of tests, or of infections", "Part des tests, ou des infections"), Points: weeks,
	}
	for _, c := range []table.Column{savedColumn, missedShareColumn, missedShareAloneColumn} {
		trade.Series = append(trade.Series, book.Series{
			Name: byWeek.Header(c.Name), X: byWeek.Cells(weekColumn.Name, d.main*weeks, weeks), Y: byWeek.Cells(c.Name, d.main*weeks, weeks),
			Guide: c.Name == missedShareAloneColumn.Name,
		})
	}
	p.Break()
	p.Chart(trade)

	// A few people with a huge risk would squeeze all the other points into a corner.
	ranges := d.scores.Calibration()
	bins := len(ranges)
	for bins > 3 && 1000*ranges[bins-1].Tested < int64(d.totals[d.main].Optimal.Subjects) {
		bins--
	}
	predicted := calibration.Cells("predicted", 0, bins)
	p.Break()
	p.Chart(book.Chart{
		Title: say("Predicted against observed risk: good risks lie on the dashed line", "Risque prévu et risque observé : de bons risques suivent la ligne en tirets"),
		X:     say("Predicted risk", "Risque prévu"), Y: say("Observed share positive", "Part observée de positifs"), Scatter: true, Points: bins,
		Series: []book.Series{
			{Name: calibration.Header("observed"), X: predicted, Y: calibration.Cells("observed", 0, bins)},
			{Name: calibration.Header("predicted"), X: predicted, Y: predicted, Guide: true},
		},
	})
}
