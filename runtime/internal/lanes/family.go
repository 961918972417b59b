package lanes

import (
	"math/bits"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Family runs a small system on one box, with other constants in each lane.
type Family struct {
	// Revised and Judged have the results of Revise and of Judge.
	Revised *Batch
	Judged  *Gradients

	block block
}

// NewFamily returns nil unless all of sys is vector code. Its rows number so many constants from zero.
func NewFamily(engine Engine, sys *system.System, space *system.Space, constants int) *Family {
	f := &Family{}
	for i := range sys.Constraints {
		c := &sys.Constraints[i]
		if !engine.LaneConstants || !engine.Covers(c) {
			return nil
		}
		f.block.add(c)
	}
	engine.constants = &constantCells{cells: aligned(max(constants, 1))}
	f.Revised = NewBatch(engine, sys, space)
	var judged []*system.Constraint
	for _, row := range system.NewJacobian(sys) {
		if judged = append(judged, row.Constraint); !engine.Differentiates(row.Constraint) {
			return f
		}
	}
	f.Judged = NewGradients(engine, sys, space, judged, 0)
	return f
}

// Bind gives a lane these of the space's constants.
func (f *Family) Bind(lane int, operands []int32) {
	cells, constants := f.Revised.constants.cells[:len(operands)], f.Revised.Space.Constants
	for i, operand := range operands {
		x := constants[operand]
		cells[i].NegLo[lane&laneBits], cells[i].Hi[lane&laneBits] = -x.Lo(), x.Hi()
	}
}

// Revise runs each constraint once, in the first so many lanes. The lanes that were deferred mean nothing.
func (f *Family) Revise(variables []int32, count int) (alive, deferred Mask) {
	b := f.Revised
	b.spread(variables, count)
	f.block.contract(b)
	return b.Frame.Alive, b.Frame.Deferred
}

// Judge evaluates and differentiates the first so many lanes. It returns those in which all is smooth; the others mean nothing.
func (f *Family) Judge(variables []int32, count int) (smooth Mask) {
	g := f.Judged
	g.spread(variables, count)
	defined, deferred := g.try(g.calls)
	g.Space.Work += g.work + int64(bits.OnesCount8(defined))
	return defined &^ deferred
}

// spread puts these variables of the space's box in the first so many lanes.
func (b *Batch) spread(variables []int32, count int) {
	for i, variable := range variables {
		fill(&b.Cells[i], b.Space.Box[variable])
	}
	b.Frame.Alive, b.Frame.Deferred = Mask(1<<count-1), 0
}

// Value returns a row's left side minus its right side, in a lane.
func (g *Gradients) Value(lane, row int) interval.Interval { return g.Get(lane, g.Rows[row].Cell) }
