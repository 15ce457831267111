package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/solve"
)

// keyFields say which plan a row is about.
func keyFields[R any](d *digest, plan func(R) *Plan) []table.Field[R] {
	return slices.Concat(
		areaFields(d.Territory, func(r R) data.Area { return plan(r).Instance.Area }),
		fields(table.Of(dateColumn, func(r R) table.Value { return table.Date(plan(r).Instance.Period.Start) })),
		variantFields(func(r R) *Variant { return plan(r).Variant }))
}

// A measure is a column that any figures give.
type measure struct {
	table.Column
	of func(solve.Figures) float64
}

var (
	expectations = []measure{
		{objectiveColumn, func(f solve.Figures) float64 { return f.Objective }},
		{testsColumn, func(f solve.Figures) float64 { return f.Tests }},
		{missesColumn, func(f solve.Figures) float64 { return f.FalseNegatives }},
		{alarmsColumn, func(f solve.Figures) float64 { return f.FalsePositives }},
	}
	spread = measure{column("tests_sd", table.Amount, "Tests, standard deviation", "The standard deviation of the number of tests.",
		"Tests, écart type", "L’écart type du nombre de tests."), func(f solve.Figures) float64 { return math.Sqrt(f.TestsVariance) }}
	accuracies = []measure{
		{column("sensitivity", table.Share, "Sensitivity", "The share of infected people who are found.", "Sensibilité", "La part des personnes infectées qui sont trouvées."), solve.Figures.Sensitivity},
		{column("specificity", table.Share, "Specificity", "The share of healthy people who are cleared.", "Spécificité", "La part des personnes saines déclarées négatives."), solve.Figures.Specificity},
		{column("ppv", table.Share, "Positive predictive value", "The share of people declared positive who are infected.",
			"Valeur prédictive positive", "La part des personnes déclarées positives qui sont infectées."), solve.Figures.PPV},
		{column("npv", table.Share, "Negative predictive value", "The share of people declared negative who are healthy.",
			"Valeur prédictive négative", "La part des personnes déclarées négatives qui sont saines."), solve.Figures.NPV},
	}
)

func whenSolved(c table.Column, get func(*Plan) table.Value) table.Field[*Plan] {
	return table.Of(c, func(p *Plan) table.Value {
		if !p.Solved() {
			return table.Value{}
		}
		return get(p)
	})
}

func measured(measures []measure, figures func(*Plan) solve.Figures) []table.Field[*Plan] {
	all := make([]table.Field[*Plan], len(measures))
	for i, m := range measures {
		all[i] = whenSolved(m.Column, func(p *Plan) table.Value { return table.Real(m.of(figures(p))) })
	}
	return all
}

// baseline returns the measures under another strategy's name.
func baseline(prefix string, strategy table.Text, measures ...[]measure) []measure {
	all := slices.Concat(measures...)
	for i, m := range all {
		name := m.Name
		if short, ok := map[string]string{testsColumn.Name: "tests", missesColumn.Name: "false_negatives", alarmsColumn.Name: "false_positives"}[name]; ok {
			name = short
		}
		all[i].Name, all[i].Title = prefix+name, table.Join(", ", m.Title, strategy)
		all[i].Meaning = say("As `%s`, with %s.", "Comme `%s`, avec %s.").With(m.Name, strategy)
	}
	return all
}

func (d *digest) plansTable() *table.Table {
	own := func(p *Plan) solve.Figures { return p.Figures }
	alone, single := say("everybody tested alone", "chacun testé seul"), say("the best single pool size", "la meilleure taille unique")
	return table.Declare("plans", say("One row per area, day, cap and budget rule: the best plan, and what to expect of it.",
		"Une ligne par zone, jour, plafond et règle de budget : le meilleur plan, et ce qu’il faut en attendre."),
		table.Pointers(d.Plans), slices.Concat(
			keyFields(d, func(p *Plan) *Plan { return p }),
			fields(
				table.Of(column("budget", table.Amount, "Budget", "The most tests that the plan may take on average.", "Budget", "Le plus de tests que le plan peut prendre en moyenne."),
					func(p *Plan) table.Value { return table.If(p.Status != Skipped, table.Real(p.Budget)) }),
				table.Of(worded("status", "Status", "optimal; bounded: not proven best; infeasible: the budget is too small; skipped: there is no earlier week to give risks.",
					"Statut", "optimal ; borné : optimum non prouvé ; infaisable : budget trop faible ; non calculé : pas de semaine antérieure pour les risques."),
					func(p *Plan) table.Value { return table.String(string(p.Status)) }),
				whenSolved(column("gap", table.PValue, "Gap", "How far the objective can be above the optimum, relative to itself.",
					"Écart", "De combien l’objectif peut dépasser l’optimum, en valeur relative."), func(p *Plan) table.Value { return table.Real(p.Gap) }),
				table.Of(subjectsColumn, func(p *Plan) table.Value { return table.Int(p.Instance.Subjects()) })),
			measured(expectations, own),
			fields(
				whenSolved(missesAloneColumn, func(p *Plan) table.Value { return table.Real(p.Individual.FalseNegatives) }),
				whenSolved(column("pools", table.Whole, "Pools", "The number of pools, a person alone counting as one.", "Pools", "Le nombre de pools, une personne seule comptant pour un."),
					func(p *Plan) table.Value { n, _, _ := p.Sizes(); return table.Int(n) }),
				whenSolved(column("min_pool_size", table.Whole, "Smallest pool", "The size of the smallest pool.", "Plus petit pool", "La taille du plus petit pool."),
					func(p *Plan) table.Value { _, n, _ := p.Sizes(); return table.Int(n) }),
				whenSolved(column("max_pool_size", table.Whole, "Largest pool", "The size of the largest pool.", "Plus grand pool", "La taille du plus grand pool."),
					func(p *Plan) table.Value { _, _, n := p.Sizes(); return table.Int(n) }),
				whenSolved(column("gain", table.Share, "Gain", "1 - budget / people.", "Gain", "1 - budget / personnes."),
					func(p *Plan) table.Value { return table.Real(1 - p.Budget/float64(p.Subjects)) })),
			measured([]measure{spread}, own),
			fields(whenSolved(column("overrun_probability", table.Share, "Chance of overrun", "The chance of taking more tests than the budget. Exact up to 300 pools, approximate above.",
				"Risque de dépassement", "La probabilité de dépasser le budget. Exacte jusqu’à 300 pools, approchée au-delà."),
				func(p *Plan) table.Value { return table.Real(p.Overrun) })),
			measured(accuracies, own),
			fields(
				whenSolved(wastefulColumn, func(p *Plan) table.Value { return table.Bool(p.Wasteful > 0) }),
				table.Of(provisionalColumn, func(p *Plan) table.Value { return table.Bool(p.Instance.Provisional) }),
				whenSolved(backtestTestsColumn, func(p *Plan) table.Value { return table.Real(p.Backtest.Tests) }),
				whenSolved(backtestMissesColumn, func(p *Plan) table.Value { return table.Real(p.Backtest.FalseNegatives) }),
				whenSolved(column("backtest_within_budget", table.Flag, "Backtest within budget", "The backtest's tests fit the budget.",
					"Rétrotest dans le budget", "Les tests du rétrotest tiennent dans le budget."),
					func(p *Plan) table.Value { return table.Bool(solve.Fits(p.Backtest.Tests, p.Budget)) })),
			measured(baseline("individual_", alone, expectations[:1], expectations[3:], accuracies), func(p *Plan) solve.Figures { return p.Individual }),
			fields(whenSolved(column("single_size", table.Whole, "Best single size", "The best size if all pools have one: the lowest objective within the budget or, if none fits, the fewest tests.",
				"Meilleure taille unique", "La meilleure taille si tous les pools ont la même : le plus petit objectif dans le budget ou, à défaut, le moins de tests."),
				func(p *Plan) table.Value { return table.Int(p.SingleSize) })),
			measured(baseline("single_size_", single, expectations, []measure{spread}, accuracies), func(p *Plan) solve.Figures { return p.Single }),
		)...)
}

// A poolRun is one row of the table of pools.
type poolRun struct {
	*Plan
	groups   []solve.Group
	block    solve.Block
	position int
}

func (d *digest) poolRuns(yield func(*poolRun) bool) {
	var row poolRun
	for p := range table.Pointers(d.Plans) {
		row = poolRun{Plan: p, groups: Groups(p.Instance)}
		for row.block = range solve.Blocks(row.groups, p.Pools) {
			if row.position++; !yield(&row) {
				return
			}
		}
	}
}

func (r *poolRun) members() string {
	text := make([]byte, 0, 64)
	for i, s := range r.block.Members {
		if i > 0 {
			text = append(text, "; "...)
		}
		text = append(append(text, r.Instance.Groups[s.Group].String()...), ": "...)
		text = strconv.AppendInt(text, int64(s.Count), 10)
	}
	return string(text)
}

func (d *digest) poolsTable() *table.Table {
	type row = *poolRun
	return table.Declare("pools", say("One row per run of like pools in a plan, by rising risk.", "Une ligne par suite de pools identiques d’un plan, par risque croissant."),
		d.poolRuns, slices.Concat(
			keyFields(d, func(r row) *Plan { return r.Plan }),
			fields(
				table.Of(column("position", table.Whole, "Position", "The run's place in its plan, from 1.", "Position", "Le rang de la suite dans son plan, à partir de 1."),
					func(r row) table.Value { return table.Int(r.position) }),
				table.Of(column("size", table.Whole, "Size", "People in each pool. 1 is testing alone.", "Taille", "Personnes par pool. 1 désigne le test individuel."),
					func(r row) table.Value { return table.Int(r.block.Size) }),
				table.Of(column("count", table.Whole, "Pools", "The number of such pools.", "Pools", "Le nombre de ces pools."),
					func(r row) table.Value { return table.Int(r.block.Count) }),
				table.Of(worded("members", "Members", "How many people of each group are in each pool.", "Composition", "Le nombre de personnes de chaque groupe dans chaque pool."),
					func(r row) table.Value { return table.String(r.members()) }),
				table.Of(wastefulColumn, func(r row) table.Value { return table.Bool(r.Wasteful > 0 && d.Model.Wasteful(r.groups, r.block)) })),
		)...)
}
