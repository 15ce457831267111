package data

import (
	"fmt"
	"testing"
	"time"
)

func TestWeeksFollowISO8601(t *testing.T) {
	for day := time.Date(2015, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2030; day = day.AddDate(0, 0, 1) {
		year, number := day.ISOWeek()
		week, ok := NewWeek(year, number)
		if !ok || DateOf(day).Week() != week || week.String() != fmt.Sprintf("%d-W%02d", year, number) || week.Monday().Time().Weekday() != time.Monday {
			t.Fatalf("%v: week %v, want %d-W%d", day, DateOf(day).Week(), year, number)
		}
	}
	for _, bad := range [][2]int{{2021, 53}, {2020, 54}, {2020, 0}} {
		if _, ok := NewWeek(bad[0], bad[1]); ok {
			t.Errorf("%v was taken for a week", bad)
		}
	}
}

func TestTheAllAgesRowIsNeverAGroupBesideTheOthers(t *testing.T) {
	young, old := Age{Below: 15}, Age{From: 15}
	total := Cell{Count: Count{20, 6}}
	p := Tally{Cells: []Cell{total, {Group{Age: young}, Count{5, 1}}, {Group{Female, old}, Count{7, 2}}, {Group{Male, old}, Count{4, 2}}}}.Profile()
	if p.Count(Group{}) != (Count{16, 5}) || p.Count(Group{Age: old}) != (Count{11, 4}) || p.UnknownAge() != 4 || len(p.Bands) != 2 {
		t.Errorf("got %+v", p)
	}
	if alone := (Tally{Cells: []Cell{total}}).Profile(); alone.Count(Group{}) != total.Count || alone.UnknownAge() != 0 || len(alone.AgeBands()) != 0 {
		t.Errorf("with no other row: got %+v", alone)
	}
}

func TestCodesCollideAcrossLevels(t *testing.T) {
	if d, r := (Area{Department, "75"}).FrenchName(), (Area{Region, "75"}).FrenchName(); d != "Paris" || r != "Nouvelle-Aquitaine" {
		t.Errorf("got %q and %q", d, r)
	}
}
