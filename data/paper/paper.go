// Package paper embeds the figures of Almeftah et al., "Group design in group
// testing for COVID-19: A French case-study" (2020, HAL hal-03000715).
//
// Out come the counts that it prints, as files for the ordinary reader, and its
// printed values with their errata, to compare results with.
package paper

import (
	"bytes"
	"embed"
	"encoding/csv"
)

//go:embed *.csv
var files embed.FS

// A File is a file of counts in the layout of SPF's city laboratories.
type File struct {
	Name    string
	Content []byte
}

// Counts returns the bundled figures: France by sex and age (Tables 1 and 2), the
// six days of the Nord (Tables 8 to 13), and the fifteen counts of Santé publique
// France behind the risks that the paper prints for those days.
func Counts() []File {
	var all []File
	for _, name := range []string{"france-weekly.csv", "nord-weekly.csv", "nord-daily.csv"} {
		all = append(all, File{name, must(files.ReadFile(name))})
	}
	return all
}

// A Key is the place of a value in the paper.
type Key struct{ Table, Row, Column string }

// A Value is what the paper prints in one place.
type Value struct {
	Key
	Printed string
	Correct string // if the print is wrong
	Erratum string // the name of that error
}

// Values returns the 970 printed values: Tables 1 to 15 without the CPU column, Figure 1, and three totals.
func Values() []Value {
	errata := map[Key][]string{}
	for _, row := range rows("errata.csv") {
		errata[Key{row[0], row[1], row[2]}] = row
	}
	var values []Value
	for _, row := range rows("printed.csv") {
		v := Value{Key: Key{row[0], row[1], row[2]}, Printed: row[3]}
		if e, ok := errata[v.Key]; ok {
			v.Correct, v.Erratum = e[4], e[5]
		}
		values = append(values, v)
	}
	return values
}

func rows(name string) [][]string {
	return must(csv.NewReader(bytes.NewReader(must(files.ReadFile(name)))).ReadAll())[1:]
}

// must panics on a fault in an embedded file, which is a fault of the build.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
