package report

import (
	"slices"
	"strings"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
)

var say = table.T

// column declares a column from its title and meaning in English, then in French.
func column(name string, format table.Format, title, meaning, titleFR, meaningFR string) table.Column {
	return table.Column{Name: name, Format: format, Title: say(title, titleFR), Meaning: say(meaning, meaningFR)}
}

// worded declares a column whose values are words, which a French workbook translates.
func worded(name, title, meaning, titleFR, meaningFR string) table.Column {
	c := column(name, table.Label, title, meaning, titleFR, meaningFR)
	c.Word = word
	return c
}

var frenchWords = strings.NewReplacer(
	"pays", "utile", "does not pay", "peu utile", "budget too small", "budget trop faible", "too few tested", "trop peu de testés", "no recent data", "pas de données récentes",
	"overall", "global", "all", "tous", "female", "femmes", "male", "hommes", "area", "zone",
	"department", "département", "region", "région", "country", "pays", "other", "autre",
	"bounded", "borné", "infeasible", "infaisable", "skipped", "non calculé", "common", "commun",
	"individual", "individuel", "single size", "taille unique", "day", "jour", "week", "semaine",
)

func word(value string) table.Text { return say(value, frenchWords.Replace(value)) }

// The columns that stand in several tables.
var (
	areaColumn = column("area", table.Label, "Area", "The code as published, or a mapped feed's label.",
		"Zone", "Le code publié, ou le libellé d’une autre source.")
	levelColumn = worded("level", "Level", "department, region, country or other: codes of different levels collide.",
		"Niveau", "département, région, pays ou autre : un même code existe à plusieurs niveaux.")
	nameColumn = column("", table.Label, "Name", "The name of the department or region.", "Nom", "Le nom du département ou de la région.")
	dateColumn = column("date", table.Day, "Date", "The day, or the Monday of a week that has no daily counts.",
		"Date", "Le jour, ou le lundi d’une semaine sans données quotidiennes.")
	weekColumn = column("week", table.Label, "Week", "The ISO week, from Monday to Sunday.", "Semaine", "La semaine ISO, du lundi au dimanche.")
	sexColumn  = worded("sex", "Sex", "female, male, or all, which includes people of unknown sex.",
		"Sexe", "femmes, hommes, ou tous, y compris de sexe inconnu.")
	ageColumn   = worded("age", "Age", "A band of ages in years, or all.", "Âge", "Une tranche d’âge en années, ou tous.")
	groupColumn = worded("group", "Group", "An age band, with a sex if the sexes are apart. Beside those, a band alone is its people of unknown sex.",
		"Groupe", "Une tranche d’âge, avec le sexe s’il est distingué. À côté de ceux-ci, une tranche seule désigne les personnes de sexe inconnu.")
	testedColumn     = column("tested", table.Whole, "Tested", "People tested.", "Testés", "Personnes testées.")
	positiveColumn   = column("positive", table.Whole, "Positive", "People who tested positive.", "Positifs", "Personnes testées positives.")
	prevalenceColumn = column("prevalence", table.Risk, "Prevalence", "Positive / tested.", "Prévalence", "Positifs / testés.")
	subjectsColumn   = column("subjects", table.Whole, "People", "People to test, which is also the tests that testing alone takes.",
		"Personnes", "Personnes à tester, soit le nombre de tests en individuel.")
	riskColumn = column("risk", table.Risk, "Risk", "The chance of being infected that the plan assumes.",
		"Risque", "La probabilité d’infection que le plan suppose.")
	riskWeekColumn = column("risk_week", table.Label, "Risk week", "The week whose counts gave the risk.",
		"Semaine du risque", "La semaine dont les comptages ont donné le risque.")
	provisionalColumn = column("provisional", table.Flag, "Provisional", "The day is among the newest, which the publisher is still filling in.",
		"Provisoire", "Le jour est parmi les plus récents, que le producteur complète encore.")
	capColumn  = column("max_pool", table.Whole, "Cap", "The largest pool allowed.", "Plafond", "La plus grande taille de pool permise.")
	ruleColumn = worded("budget_rule", "Budget rule", "minimal: the fewest whole tests possible; common: those of the smallest cap; else a number, or a share of the people.",
		"Règle de budget", "minimal : le moins de tests possible ; commun : ceux du plus petit plafond ; sinon un nombre, ou une part des personnes.")
	objectiveColumn = column("objective", table.Amount, "Objective", "What the plan minimises: λ × missed infections + (1 - λ) × false alarms.",
		"Objectif", "Ce que le plan minimise : λ × infections manquées + (1 - λ) × fausses alertes.")
	testsColumn = column("expected_tests", table.Amount, "Tests", "Expected tests, retests included.",
		"Tests", "Nombre de tests attendu, seconds tests compris.")
	savedColumn  = column("tests_saved", table.Share, "Tests saved", "1 - expected tests / people.", "Tests évités", "1 - tests attendus / personnes.")
	missesColumn = column("expected_false_negatives", table.Amount, "Infections missed", "Expected infected people who are told that they are negative.",
		"Infections manquées", "Nombre attendu de personnes infectées déclarées négatives.")
	alarmsColumn = column("expected_false_positives", table.Amount, "False alarms", "Expected healthy people who are told that they are positive.",
		"Fausses alertes", "Nombre attendu de personnes saines déclarées positives.")
	missesAloneColumn = column("individual_false_negatives", table.Amount, "Missed if tested alone", "Expected infections missed if everybody is tested alone.",
		"Manquées en individuel", "Infections manquées attendues si chacun est testé seul.")
	extraColumn = column("extra_false_negatives", table.Rounded, "Extra infections missed", "Infections missed beyond those that testing alone misses: the price of pooling.",
		"Infections manquées en plus", "Infections manquées au-delà de celles du test individuel : le prix du regroupement.")
	wastefulColumn = column("wasteful", table.Flag, "Wasteful", "A pool here saves tests only because the assay misses infections in it.",
		"Trompeur", "Un pool n’économise ici des tests que parce que le test y manque des infections.")
	positivesColumn = column("positives", table.Whole, "Positives reported", "People who did test positive. These are test results, not true infections.",
		"Positifs déclarés", "Personnes effectivement testées positives. Ce sont des résultats de tests, non de vraies infections.")
	backtestTestsColumn = column("backtest_tests", table.Amount, "Tests in backtest", "Expected tests if exactly the reported positives were infected.",
		"Tests en rétrotest", "Tests attendus si les infectés étaient exactement les positifs déclarés.")
	backtestMissesColumn = column("backtest_false_negatives", table.Amount, "Missed in backtest", "Expected infections missed if exactly the reported positives were infected.",
		"Manquées en rétrotest", "Infections manquées attendues si les infectés étaient exactement les positifs déclarés.")
)

// rounded returns a column of sums, which need no decimals.
func rounded(c table.Column) table.Column {
	c.Format = table.Rounded
	return c
}

// areaFields are the code, name and level of a row's area. Names are known only in France.
func areaFields[R any](territory data.Area, area func(R) data.Area) []table.Field[R] {
	fields := []table.Field[R]{
		table.Of(areaColumn, func(r R) table.Value { return table.String(area(r).Code) }),
		table.Of(nameColumn, func(r R) table.Value { return table.String(area(r).FrenchName()) }),
		table.Of(levelColumn, func(r R) table.Value { return table.String(string(area(r).Level)) }),
	}
	if territory != data.France() {
		return slices.Delete(fields, 1, 2)
	}
	return fields
}

func variantFields[R any](variant func(R) *Variant) []table.Field[R] {
	return []table.Field[R]{
		table.Of(capColumn, func(r R) table.Value { return table.Int(variant(r).MaxPool) }),
		table.Of(ruleColumn, func(r R) table.Value { return table.String(variant(r).Budget.String()) }),
	}
}

func countFields[R any](count func(R) data.Count) []table.Field[R] {
	return []table.Field[R]{
		table.Of(testedColumn, func(r R) table.Value { return table.Int(count(r).Tested) }),
		table.Of(positiveColumn, func(r R) table.Value { return table.Int(count(r).Positive) }),
		table.Of(prevalenceColumn, func(r R) table.Value { return table.Real(count(r).Rate()) }),
	}
}

// fields lets single fields stand in slices.Concat.
func fields[R any](f ...table.Field[R]) []table.Field[R] { return f }
