package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/poolplan/poolplan/internal/table"
)

func (d *digest) comingDays() table.Text {
	if len(d.Forecasts) == 0 {
		return say("The coming days", "Les prochains jours")
	}
	newest := d.newestForecast()
	text := say("The coming days, at the risks of the week of %s", "Les prochains jours, aux risques de la semaine du %s").With(day(newest.RiskWeek.Monday()))
	if newest.Provisional {
		return say("%s (still provisional)", "%s (encore provisoire)").With(text)
	}
	return text
}

var whatPays = say("Pooling pays where it saves at least a third of the tests, not counting wasteful pools, which save tests only by missing infections.",
	"Regrouper vaut la peine là où cela évite au moins un tiers des tests, sans compter les pools trompeurs, qui n’économisent qu’en manquant des infections.")

// rankedVerdicts returns those of the main variant: the areas that are judged first, by falling saving.
func (d *digest) rankedVerdicts() []verdict {
	order := []finding{pays, doesNotPay, overBudget, tooFewTested, noRecentData}
	verdicts := ofVariant(d.verdicts, d.mainVariant())
	slices.SortStableFunc(verdicts, func(a, b verdict) int {
		return cmp.Or(slices.Index(order, a.finding)-slices.Index(order, b.finding), cmp.Compare(b.soundSaving, a.soundSaving))
	})
	return verdicts
}

// whereItPays returns sentences on the coming days: the areas where pooling pays, the others, and its price in each.
func (d *digest) whereItPays() []table.Text {
	verdicts := d.rankedVerdicts()
	if len(verdicts) == 0 {
		return []table.Text{say("There is no advice: the data hold no complete week.", "Pas de conseil : les données n’ont aucune semaine complète.")}
	}
	sentences := []table.Text{whatPays}
	if rule := d.mainVariant().Budget.String(); rule != "minimal" && rule != "common" {
		sentences[0] = say("%s Plans spend this budget to miss fewer infections, so a smaller one may save more.",
			"%s Les plans dépensent ce budget pour manquer moins d’infections : un budget plus faible peut économiser davantage.").With(whatPays)
	}
	add := func(opening, above table.Text, worstFirst bool, findings ...finding) {
		some := slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool { return !slices.Contains(findings, v.finding) })
		if worstFirst {
			slices.Reverse(some)
		}
		if len(some) > 0 {
			sentences = append(sentences, d.aboutAreas(opening, above, some))
		}
	}
	suchAs := say("such as", "dont")
	add(say("It pays in %s", "Cela vaut la peine dans %s"), say("most of all", "surtout"), false, pays)
	add(say("It does not pay in %s", "Cela ne vaut pas la peine dans %s"), say("least of all", "en particulier"), true, doesNotPay)
	add(say("The budget is too small in %s", "Le budget est trop faible dans %s"), suchAs, true, overBudget)
	add(say("Too few people were tested lately to judge %s", "Trop peu de personnes ont été testées récemment pour juger %s"), suchAs, false, tooFewTested, noRecentData)
	return sentences
}

// aboutAreas names the first few of some areas, and gives the price of pooling in them all.
func (d *digest) aboutAreas(opening, above table.Text, verdicts []verdict) table.Text {
	const named = 3
	var names []string
	var sum rates
	tested := 0.0
	for i, v := range verdicts {
		if i < named {
			names = append(names, d.areaName(v.Instance.Area))
		}
		sum, tested = sum.plus(v.rates, float64(v.tested)), tested+float64(v.tested)
	}
	areas := say("%s: %s", "%s : %s").With(counted(len(verdicts), say("area", "zone"), say("areas", "zones")), strings.Join(names, ", "))
	if len(verdicts) > named {
		areas = say("%d areas, %s %s", "%d zones, %s %s").With(len(verdicts), above, strings.Join(names, ", "))
	}
	if !verdicts[0].finding.isJudgement() && verdicts[0].finding != overBudget {
		return table.Same("%s.").With(opening.With(areas))
	}
	return say("%s. On average there, 1,000 people take %.0f tests, and %.1f infections are missed against %.1f if all are tested alone.",
		"%s. En moyenne, 1\u00a0000 personnes y demandent %.0f tests, et %.1f infections sont manquées contre %.1f en individuel.").
		With(opening.With(areas), sum.tests/tested, sum.missed/tested, sum.missedAlone/tested)
}

func (p *Plan) variant() *Variant { return p.Variant }

func ofVariant[R interface{ variant() *Variant }](rows []R, v *Variant) []R {
	return slices.DeleteFunc(slices.Clone(rows), func(r R) bool { return r.variant() != v })
}
