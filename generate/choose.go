package generate

import (
	"slices"
	"strings"

	"github.com/poolplan/poolplan/data"
)

func (opt Options) includes(day data.Date) bool {
	return (opt.From == nil || day >= *opt.From) && (opt.To == nil || day <= *opt.To) &&
		(len(opt.Dates) == 0 || slices.Contains(opt.Dates, day))
}

// Choose returns those of the areas that the options name, in their usual order.
// Its error is a *data.InputError, for a name that is not among them.
func (opt Options) Choose(areas []data.Area) ([]data.Area, error) {
	if len(opt.Areas) == 0 {
		return areas, nil
	}
	var chosen []data.Area
	for _, name := range opt.Areas {
		code, _ := data.FrenchCode(name)
		i := slices.IndexFunc(areas, func(a data.Area) bool { return strings.EqualFold(a.Code, name) || a.Code == code })
		if i < 0 {
			var codes []string
			for _, a := range areas[:min(len(areas), 12)] {
				codes = append(codes, a.Code)
			}
			if len(areas) > len(codes) {
				codes = append(codes, "…")
			}
			return nil, data.Refuse("study.areas", 0, "the sources have no area %q at their finest level, %s: they have %s",
				name, areas[0].Level, strings.Join(codes, ", "))
		}
		chosen = append(chosen, areas[i])
	}
	slices.SortFunc(chosen, data.Area.Compare)
	return slices.Compact(chosen), nil
}
