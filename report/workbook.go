package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/book"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/solve"
)

// workbook lays out report.xlsx: the answer first, then the summaries, then the details.
func (d *digest) workbook(opt Options) *book.Book {
	b := book.New(opt.Language)
	summary := b.Page(say("Summary", "Synthèse"), slices.Repeat([]float64{21}, 7)...)
	var sheets []string
	list := func(name, note table.Text, t *table.Table, maxRows int) *book.List {
		// A sheet gives the level only where areas of two levels meet.
		t = t.Keep(func(c table.Column) bool {
			return c.Name != levelColumn.Name || t.Name == "prevalence" || t.Name == "revisions"
		})
		l := b.List(name, note, t, maxRows)
		sheets = append(sheets, l.Name())
		return l
	}
	whole := func(name table.Text, t *table.Table) *book.List { return list(name, t.About, t, book.MaxRows) }
	detail := func(name table.Text, t *table.Table) { list(name, t.About, t, opt.MaxRows) }

	main := d.mainVariant()
	isShown := func(c table.Column) bool {
		mixed := slices.ContainsFunc(d.advice, func(a advice) bool { return a.Variant == main && a.alone > 0 && a.alone < 1 })
		return !slices.Contains([]string{capColumn.Name, ruleColumn.Name, "pool_size", wastefulColumn.Name}, c.Name) && (c.Name != "share_alone" || mixed)
	}
	list(say("Coming days", "Prochains jours"), say("What to do with each group, with %s, if the coming days are like the area's newest complete week. "+
		"A wasteful pool saves tests only because the assay misses infections in it. A risk from a few people tested is unreliable.",
		"Que faire de chaque groupe, avec %s, si les prochains jours ressemblent à la dernière semaine complète de la zone. "+
			"Un pool trompeur n’économise des tests que parce que le test y manque des infections. Un risque tiré de peu de personnes testées est fragile.").With(main.inWords()),
		d.outlookTable(ofVariant(d.advice, main)).Keep(isShown), book.MaxRows)
	list(say("Where it pays", "Où regrouper"), say("The coming days of each area as a whole, with %s.", "Les prochains jours de chaque zone dans son ensemble, avec %s.").With(main.inWords()),
		d.verdictsTable(ofVariant(d.verdicts, main)).Keep(isShown), book.MaxRows)
	charts := b.Page(say("Charts", "Graphiques"), 150)
	sheets = append(sheets, charts.Name())
	whole(say("Strategies", "Stratégies"), d.strategiesTable())
	weeks := d.byWeekTable()
	byWeek := whole(say("By week", "Par semaine"), weeks.Keep(func(c table.Column) bool { return weeks.Find(c.Name) < weeks.Find("expected_positives") }))
	whole(say("By area", "Par zone"), d.byAreaTable())
	detail(say("Prevalence", "Prévalence"), d.prevalenceTable())
	byAge, bands := d.prevalenceByAge()
	prevalence := list(say("Prevalence by age", "Prévalence par âge"), say("The share of positive tests in the whole territory.", "La part de tests positifs sur le territoire entier."), byAge, book.MaxRows)
	detail(say("χ² tests", "Tests du χ²"), d.comparisonsTable())
	detail(say("Groups", "Groupes"), d.groupsTable())
	list(say("Backtest", "Rétrotest"), say("Each week's plans, scored against the positives that were then reported. Those are test results, not true infections.",
		"Les plans de chaque semaine, confrontés aux positifs déclarés ensuite. Ce sont des résultats de tests, non de vraies infections."),
		weeks.Only("week", "max_pool", "budget_rule", "expected_tests", "expected_false_negatives", "expected_positives", "positives",
			"backtest_tests", "backtest_false_negatives", "share_within_budget", "log_loss"), book.MaxRows)
	calibration := whole(table.Same("Calibration"), d.calibrationTable())
	detail(table.Same("Plans"), d.plansTable().Only("area", "date", "max_pool", "budget_rule", "budget", "status", "subjects", "objective", "expected_tests",
		"expected_false_negatives", "expected_false_positives", "individual_false_negatives", "max_pool_size", "tests_sd", "overrun_probability", "sensitivity", "ppv",
		"wasteful", "provisional", "backtest_within_budget"))
	detail(table.Same("Pools"), d.poolsTable())
	detail(say("Risks", "Risques"), d.instancesTable())
	if d.Compared {
		detail(say("Revisions", "Révisions"), d.revisionsTable())
	}
	if len(d.Invalid) > 0 {
		detail(say("Invalid rows", "Lignes invalides"), d.invalidTable())
	}
	warnings := d.warnings()
	if len(warnings) > shownWarnings {
		list(say("Warnings", "Avertissements"), say("All the warnings of this run.", "Tous les avertissements de ce calcul."), warningsTable(warnings), book.MaxRows)
	}
	sheets = append(sheets, b.Dictionary().Name())

	d.drawCharts(charts, prevalence, bands, byWeek, calibration)
	d.writeSummary(summary, warnings, sheets)
	return b
}

// The first sheet fits a screen, so it shows only so many of these.
const shownWarnings, shownVariants = 4, 3

func warningsTable(warnings []data.Warning) *table.Table {
	c := column("warning", table.Label, "Warning", "Something to know before relying on the results.", "Avertissement", "À savoir avant de s’appuyer sur les résultats.")
	texts := map[string]table.Text{}
	for _, w := range warnings {
		texts[warningText(w).EN] = warningText(w)
	}
	c.Word = func(english string) table.Text { return texts[english] }
	return table.Declare("warnings", table.Text{}, slices.Values(Describe(warnings)), table.Of(c, table.String))
}

func (d *digest) writeSummary(p *book.Page, warnings []data.Warning, sheets []string) {
	p.Title(say("Pooled testing: what it saves and what it costs", "Tests groupés : ce qu’ils économisent et ce qu’ils coûtent"))
	p.Say(book.Note, table.Join(" ", d.aboutData(), d.aboutRevisions()))
	p.Say(book.Lead, d.answer())
	if main := d.totals[d.main]; main.Solved > 0 {
		p.Row()
		header := []book.Cell{{Text: say("Over the whole period", "Sur toute la période"), Look: book.Header, Span: 2}}
		for _, c := range []table.Column{testsColumn, savedColumn, extraColumn, missedShareColumn, alarmsColumn} {
			header = append(header, book.Cell{Text: c.Title, Look: book.Header, Align: "right"})
		}
		p.Row(header...)
		row := func(name table.Text, f, alone solve.Figures) {
			p.Row(book.Cell{Text: name, Span: 2}, book.Number(f.Tests, table.Rounded), book.Number(saved(f), table.Share),
				book.Number(f.FalseNegatives-alone.FalseNegatives, table.Rounded), book.Number(missed(f), table.Share), book.Number(f.FalsePositives, table.Rounded))
		}
		row(say("Everybody tested alone", "Chacun testé seul"), main.Individual, main.Individual)
		for _, t := range d.totals[d.main:min(len(d.totals), d.main+shownVariants)] {
			if t.Solved > 0 {
				name := say("Pools of up to %d, budget %s", "Pools de %d au plus, budget %s").With(t.Variant.MaxPool, word(t.Variant.Budget.String()))
				if t.Infeasible > 0 {
					name = say("%s (only the %d plans that fit it)", "%s (seuls les %d plans qui y tiennent)").With(name, t.Solved)
				}
				row(name, t.Optimal, t.Individual)
			}
		}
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

func (d *digest) comingDays() table.Text {
	if len(d.verdicts) == 0 {
		return say("The coming days", "Les prochains jours")
	}
	var newest, oldest data.Week = 0, d.verdicts[0].Instance.RiskWeek
	for _, v := range d.verdicts {
		newest, oldest = max(newest, v.Instance.RiskWeek), min(oldest, v.Instance.RiskWeek)
	}
	text := say("The coming days, at the risks of the week of %s", "Les prochains jours, aux risques de la semaine du %s").With(day(newest.Monday()))
	if oldest < newest {
		return say("%s (older in areas that stopped reporting)", "%s (plus anciens là où les données s’arrêtent avant)").With(text)
	}
	return text
}
