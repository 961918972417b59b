package contract

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// scalarJacobians are evaluated in Go first: they cost about as much as setting up the lanes.
const scalarJacobians = 8

// The lanes of a differentiator.
const (
	boxLane = iota
	middleLane
)

// A differentiator evaluates the Jacobian in vector code. One lane of that is faster than
// Go, and another gives the values at the box's middle, which Newton will ask for.
type differentiator struct {
	calls     int
	gradients *lanes.Gradients // nil until it is needed
	middle    []interval.Interval
}

// Differentiate evaluates the Jacobian on the box.
func (n *Node) Differentiate() {
	d := &n.differentiator
	if d.calls++; n.Vector == nil || n.Vector.Adjoints == nil || d.calls <= scalarJacobians {
		n.Jacobian.Update(n.Space)
		return
	}
	if d.gradients == nil {
		constraints := make([]*system.Constraint, 0, len(n.Jacobian))
		for _, row := range n.Jacobian {
			if !row.IsCompound() {
				constraints = append(constraints, row.Constraint)
			}
		}
		d.gradients, d.middle = lanes.NewGradients(*n.Vector, n.System, n.Space, constraints, 0), n.NewBox()
	}
	g := d.gradients
	for variable, x := range n.Box {
		d.middle[variable] = interval.Point(x.Mid())
		g.Set(boxLane, variable, x)
		g.Set(middleLane, variable, d.middle[variable])
	}
	g.Frame.Alive = 1<<boxLane | 1<<middleLane
	g.Update()
	for at, i := 0, 0; at < len(n.Jacobian); at++ {
		row := &n.Jacobian[at]
		if row.IsCompound() {
			row.Evaluation = row.Differentiate(n.Space, row.Slopes)
			continue
		}
		row.Evaluation = g.Evaluation(boxLane, i)
		for k := range row.Slopes {
			row.Slopes[k] = g.Slope(boxLane, i, k)
		}
		row.Remember(d.middle, g.Evaluation(middleLane, i))
		i++
	}
}

// forgetValues is for a new search, whose constants may differ.
func (n *Node) forgetValues() {
	n.differentiator.calls = 0
	for i := range n.Jacobian {
		n.Jacobian[i].Remember(nil, system.Evaluation{})
	}
}
