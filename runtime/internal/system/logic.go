package system

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
)

// A compound is a constraint that is made of others, its atoms, and has no parts. It counts as
// "value <= 0", where the value is -1 if it holds and 1 if not. So it is never smooth, and
// its slopes only say which splits might decide it: none of a variable with the slope zero.

// Logic runs a system's compounds on one space.
type Logic interface {
	Contract(*Constraint) bool
	Differentiate(c *Constraint, slopes []interval.Interval) Evaluation
	// Forced appends to list some atoms of c that every solution in the box meets, and
	// that not every point is known to.
	Forced(list []*Constraint, c *Constraint) []*Constraint
	// Assume makes these atoms count as true until the next call.
	Assume(atoms []*Constraint)
	// Seats returns constraints that together imply c. Each stands for one of its atoms, or for
	// nothing. Choose fills all seats with the atoms that come nearest to holding on the box.
	Seats(c *Constraint) []*Constraint
	Choose()
	// Forget is due when the constants may have changed.
	Forget()
}

// IsCompound reports whether a space's [Logic] runs c.
func (c *Constraint) IsCompound() bool { return c.Compound != 0 }

// WithParts returns a copy of a template. It repeats if some variable now occurs more often.
func (c Constraint) WithParts(parts []Part, variables []int32, repeats bool) Constraint {
	c.Parts, c.Variables, c.idempotent = parts, variables, c.idempotent && !repeats
	return c
}

// Of returns rows for these constraints, not yet evaluated, in j's memory.
func (j Jacobian) Of(constraints []*Constraint) Jacobian {
	j = slices.Grow(j[:0], len(constraints))[:len(constraints)]
	for i, c := range constraints {
		j[i] = Row{Constraint: c, Slopes: slices.Grow(j[i].Slopes[:0], len(c.Variables))[:len(c.Variables)]}
	}
	return j
}
