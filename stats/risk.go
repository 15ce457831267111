package stats

import "github.com/poolplan/poolplan/data"

// An Estimator turns a week's counts into risks.
type Estimator string

// The estimators.
const (
	Raw    Estimator = "raw"    // positive / tested, as in the paper
	Shrunk Estimator = "shrunk" // empirical Bayes; see shrink.go
)

// RiskOptions say where risks come from.
type RiskOptions struct {
	LagWeeks  int       `yaml:"lag_weeks" json:"lag_weeks"`
	Estimator Estimator `yaml:"estimator" json:"estimator"`
}

// A RiskSource is the narrowest set of counts in which somebody was tested.
type RiskSource string

// The sources, in order of preference.
const (
	FromArea     RiskSource = "area"     // the group, in the area
	FromNational RiskSource = "national" // the group, in the whole territory
	FromOverall  RiskSource = "overall"  // all groups, in the whole territory
)

// Risks gives the risks of groups. It is not safe for concurrent use.
type Risks struct {
	RiskOptions
	weekly       *Weekly
	segmentation *Segmentation
	fits         map[data.Week]*shrinkage
}

// NewRisks prepares the risks of a segmentation.
func NewRisks(w *Weekly, s *Segmentation, opt RiskOptions) *Risks {
	return &Risks{opt, w, s, map[data.Week]*shrinkage{}}
}

// WeekFor returns the week whose counts give the risks of a day.
func (r *Risks) WeekFor(day data.Date) data.Week { return day.Week() - data.Week(r.LagWeeks) }

// A Stratum is some people and their risk.
type Stratum struct {
	data.Cell
	Risk   float64
	Source RiskSource // empty if there is no risk
}

// Assign splits the people of an area into groups, and gives each its risk from
// the counts of one week and no other. If nobody at all was tested in that week,
// the groups have no risks and ok is false.
func (r *Risks) Assign(people data.Profile, area data.Area, riskWeek data.Week) (strata []Stratum, ok bool) {
	local, whole := r.weekly.Of(area, riskWeek), r.weekly.Of(r.weekly.Territory, riskWeek)
	count := data.Profile.Count
	if len(people.AgeBands()) == 0 { // nobody's age is known, so those of unknown age count too
		count = func(p data.Profile, _ data.Group) data.Count { return p.Total }
	}
	overall := count(whole, data.Group{})
	if overall.Tested == 0 {
		overall = count(local, data.Group{})
	}
	cells := r.segmentation.Split(people, riskWeek)
	strata = make([]Stratum, len(cells))
	for i, cell := range cells {
		s := &strata[i]
		s.Cell = cell
		if overall.Tested == 0 {
			continue
		}
		own, national := count(local, cell.Group), count(whole, cell.Group)
		switch {
		case own.Tested > 0:
			s.Risk, s.Source = own.Rate(), FromArea
		case national.Tested > 0:
			s.Risk, s.Source = national.Rate(), FromNational
		default:
			s.Risk, s.Source = overall.Rate(), FromOverall
		}
		if r.Estimator == Shrunk {
			s.Risk = r.shrinkage(riskWeek).risk(area, own, national)
		}
	}
	return strata, overall.Tested > 0
}

func (r *Risks) shrinkage(week data.Week) *shrinkage {
	if r.fits[week] == nil {
		r.fits[week] = fitShrinkage(r.weekly, r.segmentation, week)
	}
	return r.fits[week]
}
