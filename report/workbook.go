package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/book"
	"github.com/poolplan/poolplan/internal/table"
)

// workbook lays out report.xlsx: the answer first, then the summaries, then the details.
func (d *digest) workbook(opt Options) *book.Book {
	b := book.New(opt.Language)
	summary := b.Page(say("Summary", "Synthèse"), slices.Repeat([]float64{22}, 7)...)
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
	list(say("Where it pays", "Où regrouper"), say("The coming days of each area as a whole, with %s. %s", "Les prochains jours de chaque zone dans son ensemble, avec %s. %s").
		With(main.inWords(), whatPays), d.verdictsTable(d.rankedVerdicts()).Keep(isShown), book.MaxRows)
	list(say("Coming days", "Prochains jours"), say("What to do with each group, with %s, if the coming days are like the area's newest complete week. "+
		"A wasteful pool saves tests only because the assay misses infections in it: test that group alone if you can. A risk from a few people tested is unreliable.",
		"Que faire de chaque groupe, avec %s, si les prochains jours ressemblent à la dernière semaine complète de la zone. "+
			"Un pool trompeur n’économise des tests que parce que le test y manque des infections : testez ce groupe individuellement si possible. Un risque tiré de peu de personnes testées est fragile.").With(main.inWords()),
		d.outlookTable(ofVariant(d.advice, main)).Keep(isShown), book.MaxRows)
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

func warningsTable(warnings []data.Warning) *table.Table {
	c := column("warning", table.Label, "Warning", "Something to know before relying on the results.", "Avertissement", "À savoir avant de s’appuyer sur les résultats.")
	texts := map[string]table.Text{}
	for _, w := range warnings {
		texts[warningText(w).EN] = warningText(w)
	}
	c.Word = func(english string) table.Text { return texts[english] }
	return table.Declare("warnings", table.Text{}, slices.Values(Describe(warnings)), table.Of(c, table.String))
}
