// Package system decodes a compiled program, and runs its constraints on one box.
package system

import (
	"slices"
	"sync"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A System is a decoded program. It is never changed, so workers share it.
type System struct {
	Variables   int // the model's own
	Width       int // those and the fresh ones: the length of a box
	Slots       int // those and the scratch slots
	Constraints []Constraint
	Table       []int32
	// Terms decodes the relaxation, which many searches never need. It is nil without one.
	Terms func() *Terms
	// NewLogic is nil unless there are compounds. Branched counts the equations that those need.
	NewLogic func(*Space) Logic
	Branched int
}

// A Constraint is a list of parts in forward order, with its root last.
type Constraint struct {
	Parts       []Part
	Relation    kernel.Relation
	Source      int
	Degree      int // as in kernel.Model.Degrees
	Projections int64
	idempotent  bool
	Compound    int32   // its number for the space's Logic, or 0
	Variables   []int32 // ascending
}

// A Part is a shape applied to a row.
type Part struct {
	kernel.Shape
	Row        []int32
	ShapeIndex int32
	Offset     int32 // of Row in the table
}

// New decodes one of the model's programs.
func New(model *kernel.Model, program *kernel.Program, variables int) *System {
	const header = 5
	s := &System{Variables: variables, Width: variables + program.Fresh, Table: program.Table}
	s.Slots = s.Width + program.Scratch
	for at, table := 0, program.Table; at < len(table); {
		c := Constraint{
			Relation: kernel.Relation(table[at]), Source: int(table[at+1]), Projections: int64(table[at+2]),
			idempotent: table[at+3] != 0, Parts: make([]Part, table[at+4]),
		}
		if program == model.Rewritten && c.Source < len(model.Degrees) {
			c.Degree = int(model.Degrees[c.Source])
		}
		at += header
		for i := range c.Parts {
			shape := model.Shapes[table[at]]
			length := shape.Slots + shape.Constants
			if shape.Forward != nil {
				length++
			}
			row := table[at+1:][:length]
			c.Parts[i] = Part{shape, row, table[at], int32(at + 1)}
			for _, slot := range row[:shape.Slots] {
				if int(slot) < s.Width {
					c.Variables = append(c.Variables, slot)
				}
			}
			at += 1 + length
		}
		slices.Sort(c.Variables)
		c.Variables = slices.Compact(c.Variables)
		s.Constraints = append(s.Constraints, c)
	}
	if program == model.Rewritten && model.Relaxation != nil {
		s.Terms = sync.OnceValue(func() *Terms { return newTerms(model, model.Relaxation, s) })
	}
	return s
}

// Added counts the variables beyond the model's own.
func (s *System) Added() int { return s.Width - s.Variables }

// Scope returns the variables that c reads and narrows.
func (c *Constraint) Scope() []int32 { return c.Variables }

// Idempotent reports whether a second revision in a row is of no use.
func (c *Constraint) Idempotent() bool { return c.idempotent }

// Contract is HC4revise on the space's box. It returns false if no solution is there.
func (c *Constraint) Contract(s *Space) bool {
	if c.IsCompound() {
		return s.Logic.Contract(c)
	}
	s.Revisions++
	s.Projections += c.Projections
	if !c.forward(s) {
		return false
	}
	for i := len(c.Parts) - 1; i >= 0; i-- {
		if part := &c.Parts[i]; !part.Backward(&s.Frame, part.Row) {
			return false
		}
	}
	return true
}

// forward evaluates every part but the root.
func (c *Constraint) forward(s *Space) bool {
	for i := range len(c.Parts) - 1 {
		if part := &c.Parts[i]; !part.Forward(&s.Frame, part.Row) {
			return false
		}
	}
	return true
}

// BySource groups the constraints that come from one constraint of the spec.
func (s *System) BySource() (groups [][]Constraint) {
	start := 0
	for i, c := range s.Constraints {
		if i+1 == len(s.Constraints) || s.Constraints[i+1].Source != c.Source {
			groups, start = append(groups, s.Constraints[start:i+1]), i+1
		}
	}
	return groups
}

// WithEquations returns a system in which some pairs of inequalities, each given by
// its first source constraint, count as one equation. They narrow as before.
func (s *System) WithEquations(pairs []int) *System {
	if len(pairs) == 0 {
		return s
	}
	joined := *s
	joined.Constraints = slices.Clone(s.Constraints)
	for i := range joined.Constraints {
		c := &joined.Constraints[i]
		if _, isFirst := slices.BinarySearch(pairs, c.Source); isFirst {
			c.Relation = kernel.Equal
		} else if _, isSecond := slices.BinarySearch(pairs, c.Source-1); isSecond {
			c.Relation = kernel.Defined
		}
	}
	return &joined
}

// Equations counts the constraints of the spec that are equations.
func (s *System) Equations() int {
	count := s.Branched
	for _, group := range s.BySource() {
		if group[len(group)-1].Relation == kernel.Equal {
			count++
		}
	}
	return count
}

// Uses reports whether some part reads a constant.
func (s *System) Uses(constant int) bool {
	for _, c := range s.Constraints {
		for _, part := range c.Parts {
			if slices.Contains(part.Row[part.Slots:][:part.Constants], int32(constant)) {
				return true
			}
		}
	}
	return false
}
