package linear

import (
	"math"
	"slices"
)

// An Echelon picks independent rows, one at a time, and a column for each. It works in floats, and proves nothing.
type Echelon struct {
	pivots  []int     // the column of each row that was kept
	entries []float64 // those rows, reduced, each with 1 in its column
	width   int
}

// Reset starts again, with rows of this width.
func (e *Echelon) Reset(width int) { e.pivots, e.entries, e.width = e.pivots[:0], e.entries[:0], width }

// Entries counts those of the rows that were kept.
func (e *Echelon) Entries() int { return len(e.entries) }

// Row returns one that was kept, or the next.
func (e *Echelon) Row(i int) []float64 { return e.entries[i*e.width : (i+1)*e.width] }

// Next returns a row of zeros, to fill for [Echelon.Keep].
func (e *Echelon) Next() []float64 {
	e.entries = slices.Grow(e.entries, e.width)
	row := e.Row(len(e.pivots))
	clear(row)
	return row
}

// Keep reduces the next row by the earlier ones, and returns its pivot: the largest of its first so many
// entries. That is -1, and the row is dropped, if it depends on them. It also counts the rows that it subtracted.
func (e *Echelon) Keep(columns int) (pivot, subtracted int) {
	row, largest := e.Row(len(e.pivots)), 0.0
	for _, x := range row[:columns] {
		largest = max(largest, math.Abs(x))
	}
	for i, column := range e.pivots {
		if factor := row[column]; factor != 0 {
			for j, x := range e.Row(i) {
				row[j] -= float64(factor * x)
			}
			subtracted++
		}
	}
	pivot, size := -1, 1e-11*largest
	for j, x := range row[:columns] {
		if math.Abs(x) > size {
			pivot, size = j, math.Abs(x)
		}
	}
	if pivot < 0 {
		return pivot, subtracted
	}
	divisor := row[pivot]
	for j := range row {
		row[j] /= divisor
	}
	e.pivots, e.entries = append(e.pivots, pivot), e.entries[:len(e.entries)+e.width]
	return pivot, subtracted
}
