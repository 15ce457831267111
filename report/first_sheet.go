package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/book"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/solve"
)

// The first sheet fits a screen, so it shows only so many of these.
const shownWarnings, shownVariants = 4, 4

func (d *digest) writeSummary(p *book.Page, warnings []data.Warning, sheets []string) {
	p.FitOnePage()
	p.Title(say("Pooled testing: what it saves and what it costs", "Tests groupés : ce qu’ils économisent et ce qu’ils coûtent"))
	p.Say(book.Note, table.Join(" ", d.aboutData(), d.aboutRevisions()))
	p.Say(book.Lead, d.answer())
	if d.totals[d.main].Solved > 0 {
		d.writeTotals(p)
	}
	p.Say(book.Heading, d.comingDays())
	for _, sentence := range d.whereItPays() {
		p.Say(book.Prose, sentence)
	}
	p.Say(book.Heading, say("Assumptions", "Hypothèses"))
	p.Say(book.Prose, table.Join(" ", d.assumptions(), d.aboutBudget()))
	if len(warnings) > shownWarnings {
		p.Say(book.Heading, say("Warnings (%d of %d; the sheet Warnings has them all)", "Avertissements (%d sur %d ; la feuille Avertissements les donne tous)").With(shownWarnings, len(warnings)))
	} else if len(warnings) > 0 {
		p.Say(book.Heading, say("Warnings", "Avertissements"))
	}
	for _, w := range warnings[:min(len(warnings), shownWarnings)] {
		p.Say(book.Caution, warningText(w))
	}
	p.Say(book.Heading, say("The other sheets", "Les autres feuilles"))
	p.Links(sheets...)
}

// writeTotals sets the first few variants beside testing everybody alone.
func (d *digest) writeTotals(p *book.Page) {
	solved := slices.DeleteFunc(slices.Clone(d.totals), func(t Totals) bool { return t.Solved == 0 })
	header := []book.Cell{{Text: say("Way to test", "Façon de tester"), Look: book.Header, Span: 2}}
	if len(solved) > shownVariants {
		header[0].Text = say("Way to test (the sheet Strategies has more)", "Façon de tester (suite dans Stratégies)")
	}
	for _, c := range []table.Column{testsColumn, savedColumn, extraColumn, missedShareColumn, alarmsColumn} {
		header = append(header, book.Cell{Text: c.Title, Look: book.Header, Align: "right"})
	}
	p.Row()
	p.Row(header...)
	row := func(name table.Text, t Totals, f solve.Figures) {
		if t.Infeasible > 0 {
			name = say("%s (only the %d people whose plans fit)", "%s (seules les %d personnes dont le plan tient)").With(name, f.Subjects)
		}
		p.Row(book.Cell{Text: name, Span: 2}, book.Number(f.Tests, table.Rounded), book.Number(saved(f), table.Share),
			book.Number(f.FalseNegatives-t.Individual.FalseNegatives, table.Rounded), book.Number(missed(f), table.Share), book.Number(f.FalsePositives, table.Rounded))
	}
	widest := slices.MaxFunc(solved, func(a, b Totals) int { return a.Solved - b.Solved })
	row(say("Everybody tested alone", "Chacun testé seul"), widest, widest.Individual)
	for _, t := range solved[:min(len(solved), shownVariants)] {
		row(say("Pools of up to %d, budget %s", "Pools de %d au plus, budget %s").With(t.Variant.MaxPool, word(t.Variant.Budget.String())), t, t.Optimal)
	}
}
