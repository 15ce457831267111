package report

import (
	"slices"
	"strings"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/generate"
	"github.com/poolplan/poolplan/internal/table"
	"github.com/poolplan/poolplan/stats"
)

func (d *digest) prevalenceTable() *table.Table {
	type row = stats.Prevalence
	return table.Declare("prevalence", say("One row per area, week, sex and age, the whole territory included. People of unknown age are left out.",
		"Une ligne par zone, semaine, sexe et âge, territoire entier compris. Les personnes d’âge inconnu sont exclues."),
		d.Weekly.Prevalences(d.Set.Areas), slices.Concat(
			areaFields(d.Territory, func(r row) data.Area { return r.Area }),
			fields(
				table.Of(weekColumn, func(r row) table.Value { return table.String(r.Week.String()) }),
				table.Of(sexColumn, func(r row) table.Value { return table.String(r.Sex.String()) }),
				table.Of(ageColumn, func(r row) table.Value { return table.String(r.Age.String()) })),
			countFields(func(r row) data.Count { return r.Count }),
			fields(
				table.Of(column("ci_low", table.Risk, "95% interval, from", "The lower end of Wilson's 95% interval.",
					"IC à 95\u00a0%, borne basse", "La borne basse de l’intervalle de Wilson à 95 %."),
					func(r row) table.Value { low, _ := stats.Wilson(r.Count); return table.Real(low) }),
				table.Of(column("ci_high", table.Risk, "95% interval, to", "The upper end of Wilson's 95% interval.",
					"IC à 95\u00a0%, borne haute", "La borne haute de l’intervalle de Wilson à 95 %."),
					func(r row) table.Value { _, high := stats.Wilson(r.Count); return table.Real(high) })),
		)...)
}

func (d *digest) comparisonsTable() *table.Table {
	type row = stats.Comparison
	return table.Declare("comparisons", say("One row per χ² test of two groups in the whole territory.", "Une ligne par test du χ² entre deux groupes, sur le territoire entier."),
		slices.Values(d.Segmentation.Comparisons),
		table.Of(weekColumn, func(r row) table.Value { return table.String(r.Week.String()) }),
		table.Of(worded("group_a", "Group A", "The first group.", "Groupe A", "Le premier groupe."), func(r row) table.Value { return table.String(r.A.String()) }),
		table.Of(worded("group_b", "Group B", "The second group.", "Groupe B", "Le second groupe."), func(r row) table.Value { return table.String(r.B.String()) }),
		table.Of(column("statistic", table.Amount, "χ²", "The statistic. Empty if it is undefined, as when nobody is positive.",
			"χ²", "La statistique. Vide si elle n’est pas définie, par exemple sans aucun positif."),
			func(r row) table.Value { return table.If(r.Defined, table.Real(r.ChiSquare)) }),
		table.Of(column("p_value", table.PValue, "p-value", "The chance of so large a statistic if the prevalences were equal.",
			"Valeur p", "La probabilité d’une statistique aussi grande si les prévalences étaient égales."),
			func(r row) table.Value { return table.If(r.Defined, table.Real(r.P)) }),
		table.Of(column("p_adjusted", table.PValue, "p-value that decides", "Holm's adjusted p-value under the rule merge; else the p-value itself.",
			"Valeur p retenue", "La valeur p ajustée de Holm avec la règle merge ; sinon la valeur p elle-même."),
			func(r row) table.Value { return table.If(r.Defined, table.Real(r.Adjusted)) }),
		table.Of(column("significant", table.Flag, "Groups differ", "The p-value that decides is below alpha.", "Groupes différents", "La valeur p retenue est sous le seuil alpha."),
			func(r row) table.Value { return table.Bool(r.Significant) }),
		table.Of(column("small_expected", table.Flag, "Too few for χ²", "An expected count is under 5, so the p-value is rough.",
			"Effectif trop faible", "Un effectif attendu est inférieur à 5 : la valeur p est approximative."),
			func(r row) table.Value { return table.Bool(r.SmallExpected) }))
}

func (d *digest) groupsTable() *table.Table {
	var rows []stats.Prevalence
	for _, week := range d.Weekly.Weeks {
		for _, cell := range d.Segmentation.Split(d.Weekly.Of(d.Territory, week), week) {
			rows = append(rows, stats.Prevalence{Week: week, Cell: cell})
		}
	}
	type row = stats.Prevalence
	return table.Declare("groups", say("The groups chosen for each risk week, with their counts in the whole territory.",
		"Les groupes retenus pour chaque semaine de risque, avec leurs comptages sur le territoire entier."),
		slices.Values(rows), slices.Concat(
			fields(
				table.Of(weekColumn, func(r row) table.Value { return table.String(r.Week.String()) }),
				table.Of(groupColumn, func(r row) table.Value { return table.String(r.String()) })),
			countFields(func(r row) data.Count { return r.Count }),
		)...)
}

func (d *digest) instancesTable() *table.Table {
	type row struct {
		*generate.Instance
		group *stats.Stratum
	}
	rows := func(yield func(row) bool) {
		for in := range table.Pointers(d.Set.Instances) {
			for g := range table.Pointers(in.Groups) {
				if !yield(row{in, g}) {
					return
				}
			}
		}
	}
	return table.Declare("instances", say("One row per area, day and group: who was to be tested, and at what risk.",
		"Une ligne par zone, jour et groupe : qui était à tester, et avec quel risque."),
		rows, slices.Concat(
			areaFields(d.Territory, func(r row) data.Area { return r.Area }),
			fields(
				table.Of(dateColumn, func(r row) table.Value { return table.Date(r.Period.Start) }),
				table.Of(groupColumn, func(r row) table.Value { return table.String(r.group.String()) }),
				table.Of(subjectsColumn, func(r row) table.Value { return table.Int(r.group.Tested) }),
				table.Of(positivesColumn, func(r row) table.Value { return table.Int(r.group.Positive) }),
				table.Of(riskColumn, func(r row) table.Value { return table.If(r.HasRisks, table.Real(r.group.Risk)) }),
				table.Of(riskWeekColumn, func(r row) table.Value { return table.If(r.HasRisks, table.String(r.RiskWeek.String())) }),
				table.Of(worded("risk_source", "Risk from", "area: the group in this area; national: the group in the whole territory; overall: all groups there.",
					"Source du risque", "zone : le groupe dans cette zone ; national : le groupe sur le territoire entier ; global : tous ses groupes."),
					func(r row) table.Value { return table.If(r.HasRisks, table.String(string(r.group.Source))) }),
				table.Of(provisionalColumn, func(r row) table.Value { return table.Bool(r.Provisional) })),
		)...)
}

func (d *digest) revisionsTable() *table.Table {
	type row = Revision
	count := func(c table.Column, of func(row) *data.Count, positive bool) table.Field[row] {
		return table.Of(c, func(r row) table.Value {
			switch count := of(r); {
			case count == nil:
				return table.Value{}
			case positive:
				return table.Int(count.Positive)
			default:
				return table.Int(count.Tested)
			}
		})
	}
	before, after := func(r row) *data.Count { return &r.Before }, func(r row) *data.Count { return r.After }
	return table.Declare("revisions", say("One row per published cell whose counts this release changed. Empty counts were withdrawn.",
		"Une ligne par cellule publiée dont cette livraison a changé les comptages. Les comptages vides ont été retirés."),
		slices.Values(d.Revisions), slices.Concat(
			areaFields(d.Territory, func(r row) data.Area { return r.Area }),
			fields(
				table.Of(dateColumn, func(r row) table.Value { return table.Date(r.Period.Start) }),
				table.Of(worded("period", "Period", "day or week.", "Période", "jour ou semaine."), func(r row) table.Value {
					if r.Period.Weekly {
						return table.String("week")
					}
					return table.String("day")
				}),
				table.Of(sexColumn, func(r row) table.Value { return table.String(r.Group.Sex.String()) }),
				table.Of(ageColumn, func(r row) table.Value { return table.String(r.Group.Age.String()) }),
				count(column("tested_before", table.Whole, "Tested before", "People tested, in the last run.", "Testés avant", "Personnes testées, au calcul précédent."), before, false),
				count(testedColumn, after, false),
				count(column("positive_before", table.Whole, "Positive before", "People positive, in the last run.", "Positifs avant", "Personnes positives, au calcul précédent."), before, true),
				count(positiveColumn, after, true)),
		)...)
}

func (d *digest) invalidTable() *table.Table {
	type row = data.InputError
	cause := column("cause", table.Label, "Cause", "Why the row is impossible.", "Cause", "Pourquoi la ligne est impossible. Le fichier Parquet ou CSV donne les valeurs.")
	cause.Word = func(cause string) table.Text { return say(cause, frenchCause(cause)) }
	return table.Declare("invalid", say("One row per impossible row of a source, which was left out.", "Une ligne par ligne impossible d’une source, qui a été écartée."),
		slices.Values(d.Invalid),
		table.Of(column("source", table.Label, "File", "The name of the source.", "Fichier", "Le nom de la source."), func(r row) table.Value { return table.String(r.Place) }),
		table.Of(column("line", table.Whole, "Line", "Its line in that file.", "Ligne", "Sa ligne dans ce fichier."), func(r row) table.Value { return table.Int(r.Line) }),
		table.Of(cause, func(r row) table.Value { return table.String(r.Cause) }))
}

// frenchCause gives the kind of a reader's fault, whose own messages are in English.
func frenchCause(cause string) string {
	for _, kind := range []table.Text{
		{EN: "more positives than tests", FR: "plus de positifs que de tests"},
		{EN: "add up to", FR: "la somme des parties dépasse leur total"},
		{EN: "two values", FR: "deux valeurs pour une même cellule"},
		{EN: "is negative", FR: "comptage négatif"},
		{EN: "is fractional", FR: "comptage non entier"},
		{EN: "no area", FR: "zone absente"},
		{EN: "overlaps", FR: "tranches d’âge qui se chevauchent"},
		{EN: "fields", FR: "nombre de champs incorrect"},
		{EN: "not a date", FR: "date illisible"},
		{EN: "not a week", FR: "semaine illisible"},
	} {
		if strings.Contains(cause, kind.EN) {
			return kind.FR
		}
	}
	return "valeur illisible"
}
