package report

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/stats"
)

// Summary says in a few lines of English what the run found.
func (r *Results) Summary() string {
	d := r.digest()
	lines := []table.Text{d.aboutData()}
	for _, t := range d.totals {
		line := table.Same("  cap %d, budget %s: %d plans solved").With(t.Variant.MaxPool, t.Variant.Budget.String(), t.Solved)
		for _, other := range []struct {
			name  string
			count int
		}{{"of them bounded", t.Bounded}, {"infeasible", t.Infeasible}, {"skipped", t.Skipped}} {
			if other.count > 0 {
				line = table.Same("%s, %d %s").With(line, other.count, other.name)
			}
		}
		if t.Solved > 0 {
			line = table.Same("%s\n    %.1f%% of tests saved; %.0f infections missed, against %.0f if tested alone").
				With(line, 100*saved(t.Optimal), t.Optimal.FalseNegatives, t.Individual.FalseNegatives)
		}
		lines = append(lines, line)
	}
	if d.totals[d.main].Solved > 0 {
		lines = append(lines, table.Same("Risks: %s, by %s; log loss %.4f.").With(string(r.Risk.Estimator), d.grouping(), d.scores.LogLoss()))
	}
	if len(r.Invalid) > 0 {
		lines = append(lines, warningText(r.Warnings[slices.IndexFunc(r.Warnings, func(w data.Warning) bool { return w.Kind == data.InvalidRows })]))
	}
	return table.Join("\n", append(lines, d.aboutRevisions())...).EN + "\n"
}

func day(d data.Date) table.Text { return say(d.String(), d.Time().Format("02/01/2006")) }

func counted(n int, one, many table.Text) table.Text {
	if n == 1 {
		many = one
	}
	return table.Same("%d %s").With(n, many)
}

func (d *digest) aboutData() table.Text {
	source := say("the figures printed in Almeftah et al. (2020)", "les chiffres imprimés dans Almeftah et al. (2020)")
	if len(d.Sources) > 0 {
		var names []string
		for _, s := range d.Sources[:min(3, len(d.Sources))] {
			names = append(names, filepath.Base(s))
		}
		source = table.Same(strings.Join(names, ", ") + strings.Repeat(", …", oneIf(len(d.Sources) > 3)))
	}
	text := say("Data: %s.", "Données : %s.").With(source)
	instances := d.Set.Instances
	if len(instances) == 0 {
		return text
	}
	areas := counted(len(d.byArea)/len(d.Variants), say("area", "zone"), say("areas", "zones"))
	if len(d.Set.Areas) == 1 {
		areas = table.Same(d.areaName(d.Set.Areas[0]))
	}
	units := counted(len(instances), say("area-day", "jour-zone"), say("area-days", "jours-zones"))
	if instances[0].Period.Weekly {
		units = counted(len(instances), say("area-week", "semaine-zone"), say("area-weeks", "semaines-zones"))
	}
	text = say("%s %s, from %s to %s: %s.", "%s %s, du %s au %s : %s.").
		With(text, areas, day(instances[0].Period.Start), day(instances[len(instances)-1].Period.End()), units)
	for _, in := range instances {
		if in.Provisional {
			return say("%s Counts from %s on are provisional.", "%s Les comptages sont provisoires à partir du %s.").With(text, day(in.Period.Start))
		}
	}
	return text
}

func (d *digest) aboutRevisions() table.Text {
	switch {
	case !d.Compared:
		return table.Text{}
	case len(d.Revisions) == 0:
		return say("This release revised none of the last run's counts.", "Cette livraison n’a révisé aucun comptage du calcul précédent.")
	}
	// Totals repeat what their parts say, so the size of the change is taken from one kind of row.
	rows := slices.DeleteFunc(slices.Clone(d.Revisions), func(r Revision) bool { return r.Group.Sex != data.AllSexes })
	kind := say("rows", "lignes")
	if slices.ContainsFunc(rows, func(r Revision) bool { return !r.Group.Age.IsAll() }) {
		rows, kind = slices.DeleteFunc(rows, func(r Revision) bool { return r.Group.Age.IsAll() }), say("age rows", "lignes par âge")
	}
	var net data.Count
	for _, r := range rows {
		if net = net.Minus(r.Before); r.After != nil {
			net = net.Plus(*r.After)
		}
	}
	return say("This release revised %d of the last run's counts, as far back as %s. Its revised %s for both sexes (%d) change tests by %+d and positives by %+d.",
		"Cette livraison a révisé %d comptages du calcul précédent, en remontant jusqu’au %s. Ses %s révisées, tous sexes (%d), changent les tests de %+d et les positifs de %+d.").
		With(len(d.Revisions), day(d.Revisions[0].Period.Start), kind, len(rows), net.Tested, net.Positive)
}

func (d *digest) areaName(a data.Area) string {
	if name := a.FrenchName(); name != "" && d.Territory == data.France() {
		return name + " (" + a.Code + ")"
	}
	return a.Code
}

func (v *Variant) inWords() table.Text {
	budget := say("a budget of %s tests", "un budget de %s tests").With(v.Budget.String())
	switch rule := v.Budget.String(); {
	case rule == "minimal":
		budget = say("as few tests as possible", "le moins de tests possible")
	case rule == "common":
		budget = say("the tests of the smallest cap", "les tests du plus petit plafond")
	case strings.HasSuffix(rule, "%"):
		budget = say("tests for %s of the people", "des tests pour %s des personnes").With(rule)
	}
	return say("pools of up to %d and %s", "des pools de %d au plus et %s").With(v.MaxPool, budget)
}

func (d *digest) answer() table.Text {
	t := d.totals[d.main]
	if t.Solved == 0 {
		return say("No plan could be made. The warnings below say why.", "Aucun plan n’a pu être calculé. Les avertissements ci-dessous disent pourquoi.")
	}
	spared, extra := float64(t.Optimal.Subjects)-t.Optimal.Tests, t.Optimal.FalseNegatives-t.Individual.FalseNegatives
	text := say("Over the whole period, with %s, pooling saves %.0f%% of the tests (%.0f) and misses %.0f more infections than testing each person alone.",
		"Sur toute la période, avec %s, regrouper évite %.0f %% des tests (%.0f) et manque %.0f infections de plus que le test individuel.").
		With(t.Variant.inWords(), 100*saved(t.Optimal), spared, extra)
	if spared < 0 {
		text = say("With %s, the plans take %.0f more tests than testing each person alone, to avoid false alarms, and miss %.0f more infections.",
			"Avec %s, les plans prennent %.0f tests de plus que le test individuel, pour éviter des fausses alertes, et manquent %.0f infections de plus.").
			With(t.Variant.inWords(), -spared, extra)
	} else if extra >= 0.5 {
		text = say("%s That is one more missed infection for every %.0f tests saved.", "%s Soit une infection manquée de plus pour %.0f tests évités.").With(text, spared/extra)
	}
	if t.Infeasible > 0 {
		text = say("%s This covers only the %d of %d plans that fit the budget.", "%s Cela ne couvre que les %d plans sur %d qui tiennent dans le budget.").
			With(text, t.Solved, t.Solved+t.Infeasible)
	}
	return text
}

func (d *digest) grouping() table.Text {
	rule := d.Segmentation.Rule
	if !slices.ContainsFunc(d.Weekly.Weeks, func(w data.Week) bool { return len(d.Weekly.Of(d.Territory, w).AgeBands()) > 0 }) {
		rule = stats.OneGroup
	}
	return map[stats.Rule]table.Text{
		stats.ByAge: say("age group", "tranche d’âge"), stats.BySexAge: say("sex and age group", "sexe et tranche d’âge"),
		stats.Merge: say("groups merged each week", "groupes fusionnés chaque semaine"), stats.OneGroup: say("area alone", "zone seulement"),
	}[rule]
}

func (d *digest) assumptions() table.Text {
	m := d.Model
	when := say("%d weeks before", "%d semaines plus tôt").With(d.Risk.LagWeeks)
	if d.Risk.LagWeeks < 2 {
		when = []table.Text{say("that same week", "la même semaine"), say("the week before", "la semaine précédente")}[d.Risk.LagWeeks]
	}
	if d.Risk.Estimator == stats.Shrunk {
		when = say("%s, drawn toward the wider picture where counts are thin", "%s, rapprochée de l’ensemble quand les effectifs sont faibles").With(when)
	}
	return say("The test finds %.4g%% of infections and clears %.4g%% of healthy people, whatever the pool's size. Everybody in a positive pool is retested alone, "+
		"so a pooled infection is missed %.0f%% of the time, against %.0f%% alone. A missed infection weighs %.3g and a false alarm %.3g. "+
		"A person's risk is the area's share of positive tests, by %s, %s. The counts are test results, not true infections.",
		"Le test trouve %.4g %% des infections et déclare négatives %.4g %% des personnes saines, quelle que soit la taille du pool. Chaque membre d’un pool positif est retesté seul : "+
			"une infection regroupée est donc manquée %.0f %% du temps, contre %.0f %% en individuel. Une infection manquée pèse %.3g et une fausse alerte %.3g. "+
			"Le risque d’une personne est la part de tests positifs de sa zone, par %s, %s. Les comptages sont des résultats de tests, non de vraies infections.").
		With(100*m.Sensitivity, 100*m.Specificity, 100*(1-m.Sensitivity*m.Sensitivity), 100*(1-m.Sensitivity), m.Lambda, 1-m.Lambda, d.grouping(), when)
}

func (d *digest) aboutBudget() table.Text {
	t := d.totals[d.main]
	if t.Solved == 0 {
		return table.Text{}
	}
	return say("A budget holds only on average: a plan has a %.0f%% chance of going over it. Against the positives that were really reported, %.0f%% of the plans stay within it.",
		"Un budget ne tient qu’en moyenne : un plan a %.0f %% de chances de le dépasser. Face aux positifs réellement déclarés, %.0f %% des plans le respectent.").
		With(100*t.overrun/float64(t.Solved), 100*float64(t.WithinBudget)/float64(t.Solved))
}
