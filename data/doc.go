// Package data holds the values that the stages hand on: areas, dates and weeks,
// groups of people, and counts of tests.
//
// A [Tally] is what was published for one area and period, and [Counts] is all the
// tallies of a run. A [Profile] is a tally, or a sum of tallies, made ready for
// arithmetic. An [InputError] is how every stage refuses bad input.
package data
