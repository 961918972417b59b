package unroll

import (
	"fmt"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// An unroller runs the loops, and finds the constant that each datum stands for in the present turn.
type unroller struct {
	Source
	*kernel.Extension
	program    *Program
	templates  []template
	calculator *sheet

	counters []int         // by loop
	wholes   map[int]int32 // the constant for each whole number so far
	closed   map[int32]int32
	pieces   int
	err      error
}

func newUnroller(source Source, p *Program) *unroller {
	x := source.Model.Extension
	u := &unroller{Source: source, Extension: x, program: p, counters: make([]int, len(x.Loops)), wholes: map[int]int32{}, closed: map[int32]int32{}}
	u.templates = u.readTemplates()
	u.calculator = u.newSheet(0, nil)
	return u
}

func (u *unroller) fail(format string, args ...any) {
	if u.err == nil {
		u.err = fmt.Errorf(format, args...)
	}
}

// spend reports whether the work may go on.
func (u *unroller) spend(pieces int, line int32) bool {
	if u.pieces += pieces; u.pieces > maxPieces {
		u.fail("with so many rows, the loops exceed the limit of %d turns and parts, on line %d of the spec", maxPieces, line)
	}
	return u.err == nil
}

// each runs body for each turn of a loop.
func (u *unroller) each(loop int32, body func()) {
	l, outer := &u.Loops[loop], u.counters[loop] // a function may be called within its own argument
	from, to := u.index(l.From), u.index(l.To)
	for i, fits := from, u.spend(min(max(to-from+1, 0), maxPieces+1), l.Line); fits && i <= to && u.err == nil; i++ {
		u.counters[loop] = i
		body()
	}
	u.counters[loop] = outer
}

func (u *unroller) index(index kernel.Index) int {
	const far = 1 << 30 // beyond any table, and safe from overflow
	value := float64(index[0])
	for i := 1; i < len(index); i += 2 {
		value += float64(float64(index[i]) * float64(u.count(&u.Data[index[i+1]])))
	}
	if !(-far < value && value < far) {
		u.fail("with so many rows, an index exceeds the limit of %d", far)
		return 0
	}
	return int(value)
}

func (u *unroller) count(d *kernel.Datum) int {
	if d.Kind == kernel.Counter {
		return u.counters[d.Of]
	}
	return u.program.rows[d.Of]
}

// constant returns the place of a datum among the constants.
func (u *unroller) constant(datum int32) int32 {
	p, d := u.program, &u.Data[datum]
	switch d.Kind {
	case kernel.TableCell:
		row, table := u.index(d.Row), &u.Tables[d.Of]
		if row < 1 || row > p.rows[d.Of] {
			u.fail("%s has %d row(s), but line %d of the spec needs row %d", table.Name, p.rows[d.Of], d.Line, row)
			return 0
		}
		return int32(p.firstCell[d.Of]+(row-1)*table.Columns) + d.Column
	case kernel.Computed:
		place, known := u.closed[datum]
		if !known {
			c := u.calculator.copy(d.Of).Forms[0]
			place = u.newConstant(interval.Entire())
			p.computed = append(p.computed, computation{c, place, d.Line})
		}
		if d.Closed {
			u.closed[datum] = place
		}
		return place
	}
	whole := u.count(d)
	if _, known := u.wholes[whole]; !known {
		u.wholes[whole] = u.newConstant(interval.Point(float64(whole)))
	}
	return u.wholes[whole]
}

func (u *unroller) newConstant(x interval.Interval) int32 {
	u.program.Constants = append(u.program.Constants, x)
	return int32(len(u.program.Constants) - 1)
}
