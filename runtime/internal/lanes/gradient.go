package lanes

import (
	"slices"
	"unsafe"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Differentiates reports whether the gradient of c is vector code.
func (e Engine) Differentiates(c *system.Constraint) bool {
	return e.Adjoints != nil && !c.IsCompound() && !slices.ContainsFunc(c.Parts, func(p system.Part) bool { return e.Adjoints[p.ShapeIndex] == kernel.Uncovered })
}

// AdjointKernel returns the number of a shape's Adjoint in a [kernel.LaneCall].
func (e Engine) AdjointKernel(shape int32) int32 { return kernel.Roles*int32(len(e.Coverage)) + shape }

// Gradients evaluates some constraints and their slopes on a box, or a point, in each lane of
// a batch of its own. The bounds are those of [system.Constraint.Differentiate].
type Gradients struct {
	*Batch
	Rows  []Gradient
	Spare int // the first of the cells that are left to the owner

	calls            []kernel.LaneCall // of all rows that are vector code
	work             int64             // of those
	rough            bool              // the last update met a lane that was not smooth
	borrowed, slopes []interval.Interval
}

// A Gradient is one constraint's results.
type Gradient struct {
	*system.Constraint
	Defined, Smooth Mask // as in [system.Evaluation]
	// Cell has the value. The slope by each of Variables follows it.
	Cell  int
	calls []kernel.LaneCall // nil unless it is vector code
}

// NewGradients takes constraints of sys that have gradients. It adds so many spare cells to the batch.
func NewGradients(engine Engine, sys *system.System, space *system.Space, constraints []*system.Constraint, spare int) *Gradients {
	// The slots are followed by a zero, the slopes of the scratch slots, and the rows.
	g := &Gradients{Spare: sys.Slots + 1 + sys.Slots - sys.Width}
	var table []int32
	widest := 0
	for _, c := range constraints {
		row := Gradient{Constraint: c, Cell: g.Spare}
		if engine.Differentiates(c) {
			table = row.link(engine, sys, table)
			g.calls, g.work = append(g.calls, row.calls...), g.work+c.Projections*costNumerator/costDenominator+1
		}
		g.Rows, g.Spare, widest = append(g.Rows, row), g.Spare+1+len(c.Variables), max(widest, len(c.Variables))
	}
	g.Batch = NewBatch(engine, &system.System{Slots: g.Spare + spare}, space)
	g.Frame.Table = unsafe.SliceData(table)
	g.borrowed, g.slopes = make([]interval.Interval, widest), make([]interval.Interval, widest)
	return g
}

// link makes the row's calls, and appends their operands to table. A slope's first share is
// added to the zero, so nothing needs clearing.
func (r *Gradient) link(engine Engine, sys *system.System, table []int32) []int32 {
	zero, begun := int32(sys.Slots), map[int32]bool{}
	slopeOf := func(slot int32) int32 {
		if k, isVariable := slices.BinarySearch(r.Variables, slot); isVariable {
			return int32(r.Cell + 1 + k)
		}
		return zero + 1 + slot - int32(sys.Width)
	}
	soFar := func(slot int32) int32 {
		if begun[slot] {
			return slopeOf(slot)
		}
		return zero
	}
	root := len(r.Parts) - 1
	r.calls = make([]kernel.LaneCall, 2*root+1)
	for i, part := range slices.Backward(r.Parts) {
		at := int32(len(table))
		r.calls[2*root-i] = kernel.LaneCall{Kernel: engine.AdjointKernel(part.ShapeIndex), Row: at}
		if table = append(table, part.Row...); i == root {
			table = append(table, int32(r.Cell))
		} else {
			r.calls[i] = kernel.LaneCall{Kernel: kernel.Roles*part.ShapeIndex + kernel.ForwardRole, Row: at}
			table = append(table, soFar(part.Row[len(part.Row)-1]))
		}
		for _, slot := range part.Row[:part.Slots] {
			table = append(table, soFar(slot), slopeOf(slot))
			begun[slot] = true
		}
	}
	return table
}

// Update evaluates every row in the live lanes, which stay alive.
func (g *Gradients) Update() {
	alive := g.Frame.Alive
	// Where all is smooth, one run does for all rows.
	together := !g.rough && len(g.calls) > 0
	if together {
		defined, deferred := g.try(g.calls)
		together = defined&^deferred == alive
	}
	g.Space.Work += g.work
	g.rough = false
	for i := range g.Rows {
		row, inGo := &g.Rows[i], Mask(0)
		switch row.Defined = alive; {
		case row.calls == nil:
			inGo = alive
		case !together:
			row.Defined, inGo = g.try(row.calls)
			g.rough = g.rough || row.Defined&^inGo != alive
		}
		row.Defined &^= inGo
		for row.Smooth = row.Defined; inGo != 0; inGo &= inGo - 1 {
			g.updateLane(row, First(inGo))
		}
	}
}

func (g *Gradients) try(calls []kernel.LaneCall) (defined, deferred Mask) {
	alive := g.Frame.Alive
	g.Frame.Deferred = 0
	g.run(calls)
	defined, g.Frame.Alive = g.Frame.Alive, alive
	return defined, g.Frame.Deferred & alive
}

// updateLane runs the Go kernels, on the space's box.
func (g *Gradients) updateLane(row *Gradient, lane int) {
	box := g.Space.Box
	for k, variable := range row.Variables {
		g.borrowed[k], box[variable] = box[variable], g.Get(lane, int(variable))
	}
	e := row.Differentiate(g.Space, g.slopes)
	g.Set(lane, row.Cell, e.Value)
	for k, variable := range row.Variables {
		box[variable] = g.borrowed[k]
		g.Set(lane, row.Cell+1+k, g.slopes[k])
	}
	if e.Defined {
		row.Defined |= 1 << lane
	}
	if e.Smooth {
		row.Smooth |= 1 << lane
	}
}

// Evaluation returns what the last update found of a row in one lane.
func (g *Gradients) Evaluation(lane, row int) system.Evaluation {
	r := &g.Rows[row]
	return system.Evaluation{Value: g.Get(lane, r.Cell), Defined: r.Defined>>lane&1 != 0, Smooth: r.Smooth>>lane&1 != 0}
}

// Slope returns a row's derivative by its variable k, in a lane where it is smooth.
func (g *Gradients) Slope(lane, row, k int) interval.Interval {
	return g.Get(lane, g.Rows[row].Cell+1+k)
}
