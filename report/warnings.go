package report

import (
	"path/filepath"
	"strconv"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/table"
)

// In these, [1] is the count, [2] the file, [3] the line and [4] the detail.
var warningTexts = map[data.WarningKind]table.Text{
	data.PassedOver: say("%[2]s holds no table of counts, and was not read.", "%[2]s ne contient pas de tableau de comptages, et n’a pas été lu."),
	data.MissingCounts: say("%[2]s: rows left out because a count is missing: %[1]d, the first on line %[3]s.",
		"%[2]s : lignes écartées car un comptage manque : %[1]d, la première à la ligne %[3]s."),
	data.RepeatedRows: say("%[2]s: duplicate rows, repeated exactly and counted once: %[1]d, the first on line %[3]s.",
		"%[2]s : lignes en double, comptées une seule fois : %[1]d, la première à la ligne %[3]s."),
	data.SummedRows: say("%[2]s: rows summed over the columns that the mapping does not name (%[4]s): %[1]d, the first on line %[3]s.",
		"%[2]s : lignes sommées sur les colonnes que la correspondance ne nomme pas (%[4]s) : %[1]d, la première à la ligne %[3]s."),
	data.MaybeCut: say("%[2]s may be cut short at line %[3]s: its last area and date has fewer rows than all the others.",
		"%[2]s est peut-être tronqué à la ligne %[3]s : sa dernière zone et date a moins de lignes que toutes les autres."),
	data.NoLineEnd: say("%[2]s: line %[3]s has no line end. If the file was cut there, its last count is too small.",
		"%[2]s : la ligne %[3]s n’a pas de fin de ligne. Si le fichier y est tronqué, son dernier comptage est trop petit."),
	data.GuessedEncoding: say("%[2]s is not UTF-8, and was read as Windows-1252. Check the name of the area on line %[3]s.",
		"%[2]s n’est pas en UTF-8, et a été lu en Windows-1252. Vérifiez le nom de la zone à la ligne %[3]s."),
	data.InvalidRows: say("Impossible rows skipped, and listed in the table of invalid rows: %[1]d, of which %[4]v have more positives than tests.", "Lignes impossibles écartées, et listées dans la table des lignes invalides : %[1]d, dont %[4]v ont plus de positifs que de tests."),
	data.UnknownAge:  say("People of unknown age, who are in no plan: %[1]d.", "Personnes d’âge inconnu, qui ne sont dans aucun plan : %[1]d."),
	data.NoSexes:     say("The data give no sexes, so groups are by age alone.", "Les données n’indiquent pas le sexe : les groupes sont par âge seulement."),
	data.WeeksNotPlanned: say("Weeks of an area that give risks but have no plan, because the area has daily counts at other times: %[1]d.",
		"Semaines d’une zone qui donnent des risques mais n’ont pas de plan, car la zone a par ailleurs des données quotidiennes : %[1]d."),
	data.PartialWeeks: say("Some risks come from a week that is not complete, or is still provisional: %[4]s.", "Des risques viennent d’une semaine incomplète ou encore provisoire : %[4]s."),
	data.SameWeekRisks: say("With a lag of 0, risks come from the week that is being planned, which nobody knows in advance.",
		"Avec un décalage de 0, les risques viennent de la semaine planifiée, que personne ne connaît d’avance."),
	data.SmallExpected: say("χ² tests whose expected counts are too small to trust: %[1]d.", "Tests du χ² dont les effectifs attendus sont trop faibles : %[1]d."),
	data.SkippedPlans:  say("Plans skipped because no earlier week gives their risks: %[1]d, over all caps and budgets.", "Plans non calculés, faute de semaine antérieure pour leurs risques : %[1]d, tous plafonds et budgets confondus."),
	data.InfeasiblePlans: say("Plans that are infeasible within their budget, and are in no total: %[1]d, over all caps and budgets. The budget minimal always fits.",
		"Plans infaisables dans leur budget, absents des totaux : %[1]d, tous plafonds et budgets confondus. Le budget minimal convient toujours."),
	data.BoundedPlans: say("Plans that reached the limit on work, and are not proven optimal: %[1]d.", "Plans ayant atteint la limite de calcul, dont l’optimum n’est pas prouvé : %[1]d."),
	data.WastefulPlans: say("Plans with a wasteful pool, where high risks are pooled and save tests only because the assay misses them: %[1]d. A larger budget avoids this.",
		"Plans avec un pool trompeur, où des risques élevés n’économisent des tests que parce que le test les manque : %[1]d. Un budget plus large l’évite."),
	data.ZeroRisks: say("Thin counts gave a risk of exactly 0 to %[1]d people, of whom %[4]v tested positive. Setting risk.estimator to shrunk avoids this.",
		"De faibles effectifs ont donné un risque nul à %[1]d personnes, dont %[4]v testées positives. Régler risk.estimator sur shrunk évite cela."),
	data.StaleData:  say("The data are stale: when this was written, the newest were %[1]d days old.", "Les données sont périmées : à la rédaction, les plus récentes avaient %[1]d jours."),
	data.FutureData: say("The newest counts are dated %[4]s, which is in the future.", "Les comptages les plus récents sont datés du %[4]s, dans le futur."),
	data.AcceptedLoss: say("This release has lost data that the last one had, and was accepted all the same.",
		"Cette livraison a perdu des données de la précédente, et a tout de même été acceptée."),
	data.DrasticRevision: say("This release halved or doubled the tests or the positives of past days. Check it with the publisher.",
		"Cette livraison a divisé ou multiplié par deux les tests ou les positifs des jours passés. Vérifiez auprès du producteur."),
	data.NothingToPlan: say("Nobody was tested in the areas and dates chosen, so there is nothing to plan.",
		"Personne n’a été testé dans les zones et aux dates choisies : il n’y a rien à planifier."),
}

func warningText(w data.Warning) table.Text {
	text := warningTexts[w.Kind]
	var detail any = w.Detail
	if n, err := strconv.Atoi(w.Detail); err == nil && (w.Kind == data.ZeroRisks || w.Kind == data.InvalidRows) {
		detail = n
	}
	// The empty verb keeps fmt from remarking on the arguments that a text does not use.
	return say(text.EN+"%.0[3]s", text.FR+"%.0[3]s").With(w.Count, filepath.Base(w.Place), strconv.Itoa(w.Line), detail)
}

// Describe words warnings in English.
func Describe(warnings []data.Warning) []string {
	texts := make([]string, len(warnings))
	for i, w := range warnings {
		texts[i] = warningText(w).EN
	}
	return texts
}

// AllWarnings returns the warnings of the earlier stages and those that the plans call for, the gravest first.
func (r *Results) AllWarnings() []data.Warning { return r.digest().warnings() }
