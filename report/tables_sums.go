package report

import (
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/solve"
	"github.com/poolplan/poolplan/stats"
)

var (
	missedShareColumn = column("share_missed", table.Share, "Share of infections missed", "Infections missed / expected infections.",
		"Part des infections manquées", "Infections manquées / infections attendues.")
	missedShareAloneColumn = column("individual_share_missed", table.Share, "Share missed if tested alone", "The share of infections missed if everybody is tested alone.",
		"Part manquée en individuel", "La part des infections manquées si chacun est testé seul.")
	solvedColumn = column("plans", table.Whole, "Plans", "Solved plans, over which the figures are summed.", "Plans", "Plans calculés, sur lesquels les chiffres sont sommés.")
)

// summed returns a field that is empty where no plan was solved.
func summed[R any](totals func(R) *Totals, c table.Column, get func(*Totals) float64) table.Field[R] {
	return table.Of(c, func(r R) table.Value { return table.If(totals(r).Solved > 0, table.Real(get(totals(r)))) })
}

// totalFields set what pooling saves beside what it costs.
func totalFields[R any](totals func(R) *Totals) []table.Field[R] {
	return slices.Concat(variantFields(func(r R) *Variant { return totals(r).Variant }), fields(
		table.Of(solvedColumn, func(r R) table.Value { return table.Int(totals(r).Solved) }),
		table.Of(subjectsColumn, func(r R) table.Value { return table.Int(totals(r).Optimal.Subjects) }),
		summed(totals, rounded(testsColumn), func(t *Totals) float64 { return t.Optimal.Tests }),
		summed(totals, savedColumn, func(t *Totals) float64 { return saved(t.Optimal) }),
		summed(totals, extraColumn, func(t *Totals) float64 { return t.Optimal.FalseNegatives - t.Individual.FalseNegatives }),
		summed(totals, rounded(missesColumn), func(t *Totals) float64 { return t.Optimal.FalseNegatives }),
		summed(totals, missedShareColumn, func(t *Totals) float64 { return missed(t.Optimal) }),
		summed(totals, missedShareAloneColumn, func(t *Totals) float64 { return missed(t.Individual) }),
		summed(totals, rounded(alarmsColumn), func(t *Totals) float64 { return t.Optimal.FalsePositives }),
		summed(totals, column("wasteful_plans", table.Whole, "Wasteful plans", "Plans with a pool that saves tests only because the assay misses infections.",
			"Plans trompeurs", "Plans dont un pool n’économise des tests que parce que le test manque des infections."),
			func(t *Totals) float64 { return float64(t.Wasteful) })))
}

func totalsOf(s *subtotal) *Totals { return &s.Totals }

func (d *digest) byWeekTable() *table.Table {
	return table.Declare("by_week", say("One row per cap, budget rule and week, summed over the areas.", "Une ligne par plafond, règle de budget et semaine, sommée sur les zones."),
		table.Pointers(d.byWeek), slices.Concat(
			fields(table.Of(weekColumn, func(s *subtotal) table.Value { return table.String(s.week.String()) })),
			totalFields(totalsOf),
			fields(
				summed(totalsOf, column("expected_positives", table.Rounded, "Positives predicted", "The sum of the risks.", "Positifs prévus", "La somme des risques."),
					func(t *Totals) float64 { return t.Optimal.Infected }),
				summed(totalsOf, rounded(positivesColumn), func(t *Totals) float64 { return t.Backtest.Infected }),
				summed(totalsOf, rounded(backtestTestsColumn), func(t *Totals) float64 { return t.Backtest.Tests }),
				summed(totalsOf, rounded(backtestMissesColumn), func(t *Totals) float64 { return t.Backtest.FalseNegatives }),
				summed(totalsOf, column("share_within_budget", table.Share, "Plans within budget", "The share of plans whose backtest fits their budget.",
					"Plans dans le budget", "La part des plans dont le rétrotest tient dans le budget."),
					func(t *Totals) float64 { return float64(t.WithinBudget) / float64(t.Solved) }),
				summed(totalsOf, column("log_loss", table.Precise, "Log loss", "The mean of -log(the chance that the risk gave to a person's result). Lower is better.",
					"Perte logarithmique", "La moyenne de -log(probabilité que le risque donnait au résultat d’une personne). Plus elle est basse, mieux c’est."),
					func(t *Totals) float64 { return t.scores.LogLoss() })),
		)...)
}

func (d *digest) byAreaTable() *table.Table {
	return table.Declare("by_area", say("One row per cap, budget rule and area, summed over the days.", "Une ligne par plafond, règle de budget et zone, sommée sur les jours."),
		table.Pointers(d.byArea), slices.Concat(areaFields(d.Territory, func(s *subtotal) data.Area { return s.area }), totalFields(totalsOf))...)
}

// A strategy is one way to test the people of a variant's solved plans.
type strategy struct {
	*Totals
	name string
	solve.Figures
}

func (d *digest) strategiesTable() *table.Table {
	var rows []strategy
	for t := range table.Pointers(d.totals) {
		if t.Solved > 0 {
			rows = append(rows, strategy{t, "optimal", t.Optimal}, strategy{t, "single size", t.Single}, strategy{t, "individual", t.Individual})
		}
	}
	all := slices.Concat(variantFields(func(s strategy) *Variant { return s.Variant }), fields(
		table.Of(worded("strategy", "Strategy", "optimal: the plans; single size: each day's best single pool size, which may exceed the budget; individual: everybody alone.",
			"Stratégie", "optimal : les plans ; taille unique : la meilleure taille unique de chaque jour, qui peut dépasser le budget ; individuel : chacun seul."),
			func(s strategy) table.Value { return table.String(s.name) }),
		table.Of(subjectsColumn, func(s strategy) table.Value { return table.Int(s.Subjects) }),
		table.Of(savedColumn, func(s strategy) table.Value { return table.Real(saved(s.Figures)) }),
		table.Of(extraColumn, func(s strategy) table.Value { return table.Real(s.FalseNegatives - s.Individual.FalseNegatives) })))
	for _, m := range slices.Concat(expectations, accuracies) {
		if m.Format == table.Amount {
			m.Column = rounded(m.Column)
		}
		all = append(all, table.Of(m.Column, func(s strategy) table.Value { return table.Real(m.of(s.Figures)) }))
	}
	return table.Declare("strategies", say("One row per cap, budget rule and way to test, summed over all areas and days.",
		"Une ligne par plafond, règle de budget et façon de tester, sommée sur les zones et les jours."), slices.Values(rows), all...)
}

func (d *digest) calibrationTable() *table.Table {
	type row = stats.Bin
	return table.Declare("calibration", say("One row per range of risks: what was predicted of its people, and what was reported.",
		"Une ligne par plage de risques : ce qui était prévu pour ses personnes, et ce qui a été déclaré."), slices.Values(d.scores.Calibration()),
		table.Of(column("risk_above", table.Risk, "Risk above", "The lower end of the range, which it does not include.", "Risque supérieur à", "La borne basse de la plage, exclue."),
			func(r row) table.Value { return table.If(r.To > 0, table.Real(r.From)) }),
		table.Of(column("risk_up_to", table.Risk, "Risk up to", "The upper end of the range. The first range may be risks of exactly 0.",
			"Risque jusqu’à", "La borne haute de la plage. La première plage peut être celle des risques nuls."), func(r row) table.Value { return table.Real(r.To) }),
		table.Of(subjectsColumn, func(r row) table.Value { return table.Int(r.Tested) }),
		table.Of(positivesColumn, func(r row) table.Value { return table.Int(r.Positive) }),
		table.Of(column("predicted", table.Risk, "Predicted risk", "The mean risk of these people.", "Risque prévu", "Le risque moyen de ces personnes."),
			func(r row) table.Value { return table.Real(r.Expected / float64(r.Tested)) }),
		table.Of(column("observed", table.Risk, "Observed share positive", "The share of them who tested positive.", "Part observée de positifs", "La part d’entre elles testée positive."),
			func(r row) table.Value { return table.Real(r.Rate()) }))
}

// Scenario returns the columns of a sweep's totals, which follow those of its varied keys.
func Scenario[R any](totals func(R) *Totals) []table.Field[R] {
	return slices.Concat(totalFields(totals), fields(
		summed(totals, rounded(objectiveColumn), func(t *Totals) float64 { return t.Optimal.Objective }),
		table.Of(column("infeasible", table.Whole, "Plans not solved", "The plans that are not in the sums: their budget is too small, or they were skipped.",
			"Plans non calculés", "Les plans absents des sommes : leur budget est trop faible, ou ils n’ont pas de risques."),
			func(r R) table.Value { return table.Int(totals(r).Infeasible + totals(r).Skipped) }),
		table.Of(column("skipped", table.Whole, "Of which skipped", "Those of them that have no earlier week to give risks.",
			"Dont sans risques", "Ceux d’entre eux qui n’ont pas de semaine antérieure pour les risques."),
			func(r R) table.Value { return table.Int(totals(r).Skipped) }),
		table.Of(column("bounded", table.Whole, "Not proven optimal", "Solved plans that reached the limit on work.",
			"Optimum non prouvé", "Plans calculés qui ont atteint la limite de calcul."),
			func(r R) table.Value { return table.Int(totals(r).Bounded) })))
}
