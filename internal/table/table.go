// Package table declares an output table once, so that its Parquet file, its CSV
// file, its sheet and its entry in the dictionary cannot differ.
//
// In come rows of any Go type, and for each column a name, a format, a meaning
// and a function that reads it from a row. Out comes a [Table] that streams values.
package table

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/poolplan/poolplan/data"
	"github.com/poolplan/poolplan/internal/parquetio"
)

// A Format is the type of a column, and how a sheet shows it.
type Format uint8

// The formats.
const (
	Label   Format = iota // text
	Whole                 // an integer
	Rounded               // a real, shown without decimals
	Amount                // a real, shown with two decimals
	Precise               // a real, shown with four decimals
	Plain                 // a real, shown as it is
	Share                 // a fraction, shown as a percentage with one decimal
	Risk                  // a fraction, shown as a percentage with two decimals
	PValue                // a real, shown with four decimals or as a power of ten
	Day                   // a date
	Flag                  // true or false, shown as yes or no
)

func (f Format) kind() parquetio.Kind {
	switch f {
	case Label:
		return parquetio.Text
	case Whole:
		return parquetio.Integer
	case Day:
		return parquetio.Date
	case Flag:
		return parquetio.Boolean
	default:
		return parquetio.Real
	}
}

// Type names the format's type in Parquet.
func (f Format) Type() Text {
	return [...]Text{
		parquetio.Text: {"text", "texte"}, parquetio.Integer: {"integer", "entier"}, parquetio.Real: {"number", "nombre"},
		parquetio.Date: {"date", "date"}, parquetio.Boolean: {"boolean", "booléen"},
	}[f.kind()]
}

// A Column is declared once, and may stand in several tables.
type Column struct {
	Name    string // in Parquet and CSV; empty if it is only in the workbook
	Format  Format
	Title   Text
	Meaning Text
	// Word, if set, says in the workbook's language what a value of a Label means.
	Word func(value string) Text
}

// A Value is one cell. The zero value is null.
type Value = parquetio.Value

// String returns a text value.
func String(s string) Value { return Value{Valid: true, Text: s} }

// Int returns a whole value.
func Int[N int | int64](n N) Value { return Value{Valid: true, Number: float64(n)} }

// Real returns a real value, or null for NaN and infinities.
func Real(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	return Value{Valid: true, Number: x}
}

// Date returns a date value.
func Date(d data.Date) Value { return Int(int(d)) }

// Bool returns a flag's value.
func Bool(b bool) Value {
	if b {
		return Int(1)
	}
	return Int(0)
}

// If returns the value, or null.
func If(valid bool, v Value) Value {
	if !valid {
		return Value{}
	}
	return v
}

// A Field is a column, and how to read it from a row.
type Field[R any] struct {
	Column
	Get func(R) Value
}

// Of returns a field.
func Of[R any](c Column, get func(R) Value) Field[R] { return Field[R]{c, get} }

// A Table is named columns and rows that are made as they are read.
type Table struct {
	Name    string
	About   Text // what a row is
	Columns []Column

	index  []int // of each column among the declared fields
	count  func() int
	values func(index []int, skip int) iter.Seq[[]Value]
}

// Declare returns a table. Its rows may be read any number of times, also at once.
func Declare[R any](name string, about Text, rows iter.Seq[R], fields ...Field[R]) *Table {
	t := &Table{Name: name, About: about}
	for i, f := range fields {
		t.Columns, t.index = append(t.Columns, f.Column), append(t.index, i)
	}
	t.count = func() (n int) {
		for range rows {
			n++
		}
		return n
	}
	t.values = func(index []int, skip int) iter.Seq[[]Value] {
		return func(yield func([]Value) bool) {
			values, left := make([]Value, len(index)), skip
			for row := range rows {
				if left--; left >= 0 {
					continue
				}
				for i, f := range index {
					values[i] = fields[f].Get(row)
				}
				if !yield(values) {
					return
				}
			}
		}
	}
	return t
}

// Len counts the rows.
func (t *Table) Len() int { return t.count() }

// Rows yields the values of each row after the first few. The slice is reused.
func (t *Table) Rows(skip int) iter.Seq[[]Value] { return t.values(t.index, skip) }

// Keep returns the table with only some of its columns.
func (t *Table) Keep(keep func(Column) bool) *Table {
	kept := *t
	kept.Columns, kept.index = nil, nil
	for i, c := range t.Columns {
		if keep(c) {
			kept.Columns, kept.index = append(kept.Columns, c), append(kept.index, t.index[i])
		}
	}
	return &kept
}

// Only returns the table with the columns named, and those that are only in the workbook.
func (t *Table) Only(names ...string) *Table {
	for _, name := range names {
		t.Find(name)
	}
	return t.Keep(func(c Column) bool { return c.Name == "" || slices.Contains(names, c.Name) })
}

// Find returns the index of a column. It panics if there is none.
func (t *Table) Find(name string) int {
	i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
	if i < 0 {
		panic(fmt.Sprintf("table %s has no column %s", t.Name, name))
	}
	return i
}

// Pointers yields a pointer to each element, for rows that are too large to copy for every column.
func Pointers[R any](rows []R) iter.Seq[*R] {
	return func(yield func(*R) bool) {
		for i := range rows {
			if !yield(&rows[i]) {
				return
			}
		}
	}
}
