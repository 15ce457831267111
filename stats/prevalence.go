package stats

import (
	"iter"
	"math"
	"slices"

	"github.com/poolplan/poolplan/data"
)

// A Prevalence is the count of one group in one area and week.
type Prevalence struct {
	Area data.Area
	Week data.Week
	data.Cell
}

// Prevalences yields, week by week, the count of every group and of all of them
// together, in the areas given and in the whole territory.
func (w *Weekly) Prevalences(areas []data.Area) iter.Seq[Prevalence] {
	if !slices.Contains(areas, w.Territory) {
		areas = append(slices.Clone(areas), w.Territory)
	}
	return func(yield func(Prevalence) bool) {
		for _, week := range w.Weeks {
			for _, area := range areas {
				for _, cell := range everyGroup(w.Of(area, week)) {
					if !yield(Prevalence{area, week, cell}) {
						return
					}
				}
			}
		}
	}
}

func everyGroup(p data.Profile) []data.Cell {
	if len(p.Bands) == 0 {
		return nil
	}
	sexes := []data.Sex{data.AllSexes}
	if p.HasSex() {
		sexes = append(sexes, data.Female, data.Male)
	}
	cells := make([]data.Cell, 0, len(sexes)*(len(p.Bands)+1))
	for _, sex := range sexes {
		cells = append(cells, cellOf(p, data.Group{Sex: sex}))
		for _, b := range p.AgeBands() {
			cells = append(cells, data.Cell{Group: data.Group{Sex: sex, Age: b.Age}, Count: b.Of(sex)})
		}
	}
	return cells
}

func cellOf(p data.Profile, g data.Group) data.Cell { return data.Cell{Group: g, Count: p.Count(g)} }

// Wilson returns the 95% score interval of a prevalence, without continuity
// correction. If nobody was tested, both ends are NaN.
func Wilson(c data.Count) (low, high float64) {
	const z = 1.959963984540054 // the normal distribution's 97.5th percentile
	n, p := float64(c.Tested), c.Rate()
	centre := p + z*z/(2*n)
	half := z * math.Sqrt(p*(1-p)/n+z*z/(4*n*n))
	scale := 1 + z*z/n
	// Rounding must not leave a prevalence of 0 or 1 outside its own interval.
	return max(0, min(p, (centre-half)/scale)), min(1, max(p, (centre+half)/scale))
}
