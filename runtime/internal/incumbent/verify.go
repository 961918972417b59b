package incumbent

import (
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A verifier decides, in intervals, whether the space's box holds a feasible point.
// Nothing else in this package bears on soundness.
type verifier struct {
	problem     *Problem
	space       *system.Space
	constraints []*system.Constraint // one form of each that needs a proof, or the seats of a compound, and then the objective
	square      *square              // made when first needed
}

func (c *verifier) init(p *Problem, space *system.Space) {
	c.problem, c.space, c.constraints = p, space, make([]*system.Constraint, 0, len(p.Constraints))
	for i := range p.Constraints {
		form := &p.Constraints[i]
		if form.IsCompound() {
			c.constraints = append(c.constraints, space.Logic.Seats(form)...)
		} else if (i+1 == len(p.Constraints) || p.Constraints[i+1].Source != form.Source) && form.Relation != kernel.Implied {
			c.constraints = append(c.constraints, form)
		}
	}
}

// allowed returns the hull of the floats that are surely in a domain. It may be empty.
func allowed(d *kernel.Domain) interval.Interval {
	if d.Integer {
		return interval.Integers(split.Certain(d))
	}
	return split.Certain(d)
}

// load sets the box to the point of the domains that is nearest x, and reports whether there is one.
// A domain that is too thin to hold a float is taken whole, but not one whose bounds are so vague that they may cross.
func (c *verifier) load(x []float64) bool {
	box := c.space.Box
	for v, at := range x {
		d := &c.problem.Domains[v]
		if d.Integer {
			at = math.Round(at)
		}
		if in := allowed(d); !in.IsEmpty() {
			box[v] = interval.Point(min(max(at, in.Lo()), in.Hi()))
		} else if box[v] = interval.New(d.Lo, d.Hi); d.Integer || box[v].Width() > 0x1p-48*box[v].Mag()+0x1p-1000 {
			return false
		}
		if box[v].IsEmpty() {
			return false
		}
	}
	box[len(x)] = interval.Point(0)
	if c.space.Work += int64(len(x)); c.space.Logic != nil {
		c.space.Logic.Choose()
	}
	return true
}

// value encloses the objective on the box. It has no bounds unless that is defined there.
func (c *verifier) value() interval.Interval {
	if e := c.constraints[len(c.constraints)-1].Evaluate(c.space); e.Defined {
		return e.Value
	}
	return interval.Entire()
}

// meets reports whether a constraint holds on the whole box.
func (c *verifier) meets(constraint *system.Constraint) bool {
	e := constraint.Evaluate(c.space)
	return constraint.Entailed(e) || constraint.Relation == kernel.Equal && e.Defined && e.Value.Mag() <= c.problem.Slack
}

// holds reports whether the whole box is feasible.
func (c *verifier) holds() bool {
	for _, constraint := range c.constraints[:len(c.constraints)-1] {
		if !c.meets(constraint) {
			return false
		}
	}
	return true
}

// enclose widens the box, which is near a solution of the equations, to one that holds such a
// solution. It reports whether it did; [verifier.admits] must then confirm the rest.
// Only variables between lo and hi move.
func (c *verifier) enclose(lo, hi []float64, all bool) bool {
	if c.square == nil {
		c.square = newSquare(c)
	}
	return c.square.choose(c, lo, hi, all) && c.square.newton.Prove(c.square.chosen, c.square.unknowns)
}

// admits reports whether the box that enclose left is within the domains, and all
// constraints hold on it but the equations that were solved.
func (c *verifier) admits() bool {
	for _, v := range c.square.unknowns {
		if !c.space.Box[v].Subset(allowed(&c.problem.Domains[v])) {
			return false
		}
	}
	for i, constraint := range c.constraints[:len(c.constraints)-1] {
		if !c.square.solved[i] && !c.meets(constraint) {
			return false
		}
	}
	return true
}
