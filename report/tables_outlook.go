package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
)

var testedThatWeekColumn = column("tested", table.Whole, "Tested that week", "People tested in the risk week, on whom the risk rests.",
	"Testés cette semaine-là", "Personnes testées pendant la semaine du risque, sur lesquelles il repose.")

func outlookKeyFields[R any](d *digest, plan func(R) *Plan) []table.Field[R] {
	return slices.Concat(
		areaFields(d.Territory, func(r R) data.Area { return plan(r).Instance.Area }),
		variantFields(func(r R) *Variant { return plan(r).Variant }),
		fields(table.Of(riskWeekColumn, func(r R) table.Value { return table.String(plan(r).Instance.RiskWeek.String()) })))
}

func rateFields[R any](of func(R) rates) []table.Field[R] {
	return fields(
		table.Of(column("tests_per_1000", table.Rounded, "Tests per 1,000", "Expected tests for 1,000 people. Testing alone takes 1,000.",
			"Tests pour 1\u00a0000", "Tests attendus pour 1\u00a0000 personnes. Le test individuel en prend 1\u00a0000."),
			func(r R) table.Value { return table.Real(of(r).tests) }),
		table.Of(column("false_negatives_per_1000", table.Amount, "Infections missed per 1,000", "Expected infections missed among 1,000 people.",
			"Infections manquées pour 1\u00a0000", "Infections manquées attendues parmi 1\u00a0000 personnes."),
			func(r R) table.Value { return table.Real(of(r).missed) }),
		table.Of(column("individual_false_negatives_per_1000", table.Amount, "Missed per 1,000 if tested alone", "The same, if everybody is tested alone.",
			"Manquées pour 1\u00a0000 en individuel", "La même chose, si chacun est testé seul."),
			func(r R) table.Value { return table.Real(of(r).missedAlone) }))
}

func (d *digest) outlookTable(rows []advice) *table.Table {
	inWords := column("", table.Label, "What to do", "The pool size to use, or to test each person alone.", "Que faire", "La taille de pool à utiliser, ou le test individuel.")
	inWords.Word = func(size string) table.Text {
		if size == "1" {
			return say("test alone", "tester seul")
		}
		if size, wasteful := strings.CutSuffix(size, "!"); wasteful {
			return say("pools of "+size+", but wasteful", "pools de "+size+", mais trompeurs")
		}
		return say("pools of "+size, "pools de "+size)
	}
	return table.Declare("outlook", say("One row per area, cap, budget rule and group: what to do in the coming days, at the risks of the area's newest complete week.",
		"Une ligne par zone, plafond, règle de budget et groupe : que faire dans les prochains jours, aux risques de la dernière semaine complète de la zone."),
		slices.Values(rows), slices.Concat(
			outlookKeyFields(d, func(a advice) *Plan { return a.Plan }),
			fields(
				table.Of(groupColumn, func(a advice) table.Value { return table.String(a.group.String()) }),
				table.Of(testedThatWeekColumn, func(a advice) table.Value { return table.Int(a.group.Tested) }),
				table.Of(riskColumn, func(a advice) table.Value { return table.Real(a.group.Risk) }),
				table.Of(inWords, func(a advice) table.Value {
					return table.String(strconv.Itoa(a.size) + strings.Repeat("!", oneIf(a.wasteful)))
				}),
				table.Of(column("pool_size", table.Whole, "Pool size", "The pool size to use. 1 is testing alone.", "Taille de pool", "La taille de pool à utiliser. 1 désigne le test individuel."),
					func(a advice) table.Value { return table.Int(a.size) }),
				table.Of(column("share_alone", table.Share, "Share tested alone", "The share of the group to test alone, where the budget allows some of it but not all.",
					"Part testée seule", "La part du groupe à tester seule, quand le budget le permet pour une partie seulement."),
					func(a advice) table.Value { return table.Real(a.alone) })),
			rateFields(func(a advice) rates { return a.rates }),
			fields(
				table.Of(wastefulColumn, func(a advice) table.Value { return table.Bool(a.wasteful) }),
				table.Of(worded("caution", "Caution", "Why the area is not judged, if it is not: see its verdict.", "Réserve", "Pourquoi la zone n’est pas jugée, le cas échéant : voir son verdict."),
					func(a advice) table.Value { return table.If(!a.finding.isJudgement(), table.String(string(a.finding))) })),
		)...)
}

func (d *digest) verdictsTable(rows []verdict) *table.Table {
	return table.Declare("outlook_by_area", say("One row per area, cap and budget rule: whether pooling pays in the coming days, for the area's mix of groups.",
		"Une ligne par zone, plafond et règle de budget : le regroupement vaut-il la peine dans les prochains jours, vu les groupes de la zone."),
		slices.Values(rows), slices.Concat(
			outlookKeyFields(d, func(v verdict) *Plan { return v.Plan }),
			fields(
				table.Of(testedThatWeekColumn, func(v verdict) table.Value { return table.Int(v.tested) }),
				table.Of(riskColumn, func(v verdict) table.Value { return table.Real(v.risk) }),
				table.Of(worded("verdict", "Verdict", "pays: pools that are not wasteful save at least a third of the tests. does not pay: they save less. "+
					"budget too small: the figures are those of the minimal budget. too few tested: under 50 people. no recent data: over two weeks behind the newest area.",
					"Verdict", "utile : les pools non trompeurs évitent au moins un tiers des tests. peu utile : ils en évitent moins. "+
						"budget trop faible : les chiffres sont ceux du budget minimal. trop peu de testés : moins de 50 personnes. pas de données récentes : plus de deux semaines de retard sur la zone la plus récente."),
					func(v verdict) table.Value { return table.String(string(v.finding)) }),
				table.Of(column("sound_tests_saved", table.Share, "Tests saved by sound pools", "The share of tests saved by the pools that are not wasteful.",
					"Tests évités hors pools trompeurs", "La part des tests évitée par les pools non trompeurs."), func(v verdict) table.Value { return table.Real(v.soundSaving) })),
			rateFields(func(v verdict) rates { return v.rates }),
			fields(table.Of(column("tests_saved_per_extra_miss", table.Rounded, "Tests saved per extra miss", "Tests saved for each extra infection missed. Higher is better.",
				"Tests évités par infection manquée en plus", "Tests évités pour chaque infection manquée en plus. Plus c’est haut, mieux c’est."),
				func(v verdict) table.Value {
					return table.If(v.missed-v.missedAlone > 1e-9, table.Real((1000-v.tests)/(v.missed-v.missedAlone)))
				})),
		)...)
}
