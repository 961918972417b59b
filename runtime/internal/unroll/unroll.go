// Package unroll makes an ordinary system of a model's extension, for given numbers of rows. It copies
// each template for every turn of its loops. The copies share their code, and differ in their operands.
package unroll

import (
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// MaxRows bounds a table, and maxPieces the turns and parts of all loops together. At those
// limits a search takes about a gigabyte.
const MaxRows, maxPieces = 1_000_000, 8_000_000

// mostLaneSlots bound a system whose boxes may fill the lanes, where each slot takes eight times the memory.
const mostLaneSlots = 1 << 17

// A Source is one form of a model.
type Source struct {
	Model     *kernel.Model
	Fixed     *system.System // its list of constraints
	Formulas  *kernel.Formulas
	Templates *system.System // the formulas', decoded
	Hidden    []kernel.Domain
	Engine    *lanes.Engine // nil without vector code
	// Auto is for a search by the automatic method. The inequalities of a long loop then become
	// one compound, which skips those that a box has settled.
	Auto bool
}

// A Program is a source for some numbers of rows.
type Program struct {
	System *system.System
	// Constants has the model's, then the tables' cells, and then the other data.
	Constants []interval.Interval
	Lines     []int32 // by source constraint
	// Vector is nil unless whole boxes are worth the lanes. Compounds fill them in any case.
	Vector *lanes.Engine
	// Branches says that some equations hold only in a branch.
	Branches bool

	rows       []int
	firstCell  []int // by table
	computed   []computation
	calculator *system.Space // for those, with constants of its own
}

// A computation gives a constant its value.
type computation struct {
	system.Constraint
	constant int32
	line     int32
}

// New fails if a loop reaches beyond a table, or is too long. The constants have no values until [Program.Fill].
func New(source Source, tables [][]interval.Interval) (*Program, error) {
	p, x := &Program{}, source.Model.Extension
	for i := 0; i < len(source.Model.Constants); i += 2 {
		p.Constants = append(p.Constants, interval.New(source.Model.Constants[i], source.Model.Constants[i+1]))
	}
	for i, cells := range tables {
		p.rows, p.firstCell = append(p.rows, len(cells)/x.Tables[i].Columns), append(p.firstCell, len(p.Constants))
		p.Constants = append(p.Constants, cells...)
	}
	u := newUnroller(source, p)
	if p.System = u.whole(); u.err != nil {
		return nil, u.err
	}
	p.calculator = system.NewSpace(&system.System{Slots: u.calculator.slots}, slices.Clone(p.Constants))
	var plain, compound int64
	for i := range p.System.Constraints {
		if c := &p.System.Constraints[i]; c.IsCompound() {
			compound += c.Projections
		} else {
			plain += c.Projections
		}
	}
	if source.Engine != nil && plain > 3*compound && p.System.Slots <= mostLaneSlots {
		p.Vector = new(*source.Engine)
	}
	return p, nil
}

// Fits reports whether these tables are as long as those that p was made for.
func (p *Program) Fits(x *kernel.Extension, tables [][]interval.Interval) bool {
	for i, cells := range tables {
		if len(cells) != p.rows[i]*x.Tables[i].Columns {
			return false
		}
	}
	return true
}

// Fill sets the constants, without allocating. If it fails, it changes nothing.
func (p *Program) Fill(parameters []interval.Interval, tables [][]interval.Interval) error {
	staged := p.calculator.Constants
	copy(staged, parameters)
	for i, cells := range tables {
		copy(staged[p.firstCell[i]:], cells)
	}
	for i := range p.computed {
		c := &p.computed[i]
		e := c.Evaluate(p.calculator)
		if staged[c.constant] = e.Value; !e.Defined {
			return fmt.Errorf("with these values, a constant on line %d of the spec may be undefined", c.line)
		}
	}
	copy(p.Constants, staged)
	return nil
}
