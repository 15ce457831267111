package data

import (
	"cmp"
	"strconv"
)

// A Sex is female, male, or everybody whatever their sex.
type Sex uint8

// The sexes.
const (
	AllSexes Sex = iota
	Female
	Male
)

func (s Sex) String() string { return [...]string{"all", "female", "male"}[s] }

// An Age is a band of ages in years. The zero value is all ages.
type Age struct {
	From  uint8
	Below uint8 // the first age past the band, or 0 if it has no end
}

// IsAll reports whether the band is all ages.
func (a Age) IsAll() bool { return a == Age{} }

func (a Age) end() int {
	if a.Below == 0 {
		return 256
	}
	return int(a.Below)
}

// Contains reports whether every age of the other band is in this one.
func (a Age) Contains(other Age) bool { return a.From <= other.From && other.end() <= a.end() }

// Overlaps reports whether some age is in both bands.
func (a Age) Overlaps(other Age) bool { return int(a.From) < other.end() && int(other.From) < a.end() }

// Compare orders bands from young to old, after the band of all ages.
func (a Age) Compare(other Age) int {
	return cmp.Or(cmp.Compare(a.From, other.From), cmp.Compare(other.end(), a.end()))
}

func (a Age) String() string {
	switch {
	case a.IsAll():
		return "all"
	case a.Below == 0:
		return strconv.Itoa(int(a.From)) + "+"
	}
	return strconv.Itoa(int(a.From)) + "-" + strconv.Itoa(int(a.Below)-1)
}

// A Group is the people of a sex and an age band. The zero value is everybody.
type Group struct {
	Sex Sex
	Age Age
}

// Compare orders groups by age, then by sex.
func (g Group) Compare(other Group) int {
	return cmp.Or(g.Age.Compare(other.Age), cmp.Compare(g.Sex, other.Sex))
}

// String returns "15-44", "female 15-44", "female" or "all".
func (g Group) String() string {
	switch {
	case g.Sex == AllSexes:
		return g.Age.String()
	case g.Age.IsAll():
		return g.Sex.String()
	}
	return g.Sex.String() + " " + g.Age.String()
}
