// Package lanes propagates several boxes at once, one in each lane of the vector
// registers, with a model's assembly.
package lanes

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/hc4gen/hc4gen/internal/numeric/cpu"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Mask has a bit for each lane.
type Mask = uint8

// laneBits masks a lane's number, which spares checks of its bounds.
const laneBits = kernel.MaxLanes - 1

// An Engine is one instruction set's code for a model.
type Engine struct {
	*kernel.Lanes
	Name  string
	Run   kernel.LaneFunc
	Width int // lanes

	constants *constantCells
}

// constantCells has each constant in every lane. All workers read it.
type constantCells struct {
	cells   []kernel.Cell
	version int
}

// SetConstants gives new values to the first constants, in all copies of e. The first
// call must give them all, and come before the copies are made.
func (e *Engine) SetConstants(values []interval.Interval) {
	if e.Lanes == nil || !e.LaneConstants {
		return
	}
	if e.constants == nil {
		e.constants = &constantCells{cells: aligned(len(values))}
	}
	e.constants.version++
	for i, x := range values {
		fill(&e.constants.cells[i], x)
	}
}

func fill(c *kernel.Cell, x interval.Interval) {
	for lane := range kernel.MaxLanes {
		c.NegLo[lane], c.Hi[lane] = -x.Lo(), x.Hi()
	}
}

// Named returns the engine of that name, and whether this process can run it. Its Run
// is nil if code lacks it.
func Named(name string, code *kernel.Lanes) (e Engine, supported bool) {
	switch name {
	case "avx2":
		return Engine{Name: name, Lanes: code, Run: code.AVX2, Width: 4}, cpu.AVX2
	case "avx512":
		return Engine{Name: name, Lanes: code, Run: code.AVX512, Width: 8}, cpu.AVX512
	case "neon":
		return Engine{Name: name, Lanes: code, Run: code.NEON, Width: 2}, cpu.NEON
	}
	return Engine{}, false
}

// Covers reports whether all parts of c are vector code.
func (e Engine) Covers(c *system.Constraint) bool {
	for _, part := range c.Parts {
		if e.Coverage[part.ShapeIndex] == kernel.Uncovered {
			return false
		}
	}
	return !c.IsCompound()
}

// Defers reports whether some part of c may hand lanes over to Go.
func (e Engine) Defers(c *system.Constraint) bool {
	return slices.ContainsFunc(c.Parts, func(p system.Part) bool { return e.Coverage[p.ShapeIndex] == kernel.Defers })
}

// A Batch is one worker's boxes. Frame.Alive says which lanes hold one.
type Batch struct {
	Engine
	Frame kernel.LaneFrame
	Cells []kernel.Cell // variables, then scratch
	// Space counts the work, and lends its box to whatever runs lane by lane.
	Space *system.Space

	reversed bool // blocks run from their last constraint to their first
}

// NewBatch returns a batch with no live lane.
func NewBatch(engine Engine, sys *system.System, space *system.Space) *Batch {
	b := &Batch{Engine: engine, Cells: aligned(sys.Slots), Space: space}
	b.Frame = kernel.LaneFrame{
		Slots: &b.Cells[0], Spill: &aligned(engine.Spill/2 + 1)[0],
		Constants: unsafe.SliceData(space.Constants), Table: unsafe.SliceData(sys.Table),
	}
	if b.constants == nil {
		b.SetConstants(space.Constants)
	}
	if b.constants != nil {
		b.Frame.ConstantCells = unsafe.SliceData(b.constants.cells)
	}
	return b
}

// aligned returns cells whose vectors do not straddle cache lines.
func aligned(n int) []kernel.Cell {
	const line = 64
	raw := make([]kernel.Cell, n+1)
	offset := -uintptr(unsafe.Pointer(&raw[0])) % line
	return unsafe.Slice((*kernel.Cell)(unsafe.Add(unsafe.Pointer(&raw[0]), offset)), n)
}

// All returns the mask of every lane.
func (b *Batch) All() Mask { return Mask(1<<b.Width - 1) }

// First returns the lowest lane of a mask that is not empty.
func First(m Mask) int { return bits.TrailingZeros8(m) & laneBits }

// Get returns a variable's domain in a live lane.
func (b *Batch) Get(lane, variable int) interval.Interval { return get(&b.Cells[variable], lane) }

// Set sets a variable's domain in a lane.
func (b *Batch) Set(lane, variable int, x interval.Interval) {
	b.Cells[variable].NegLo[lane], b.Cells[variable].Hi[lane] = -x.Lo(), x.Hi()
}

func get(c *kernel.Cell, lane int) interval.Interval { return interval.New(-c.NegLo[lane], c.Hi[lane]) }

// Load puts a box in a lane, and brings the lane to life.
func (b *Batch) Load(lane int, box []interval.Interval) {
	cells := b.Cells[:len(box)]
	for variable, x := range box {
		cells[variable].NegLo[lane&laneBits], cells[variable].Hi[lane&laneBits] = -x.Lo(), x.Hi()
	}
	b.Frame.Alive |= 1 << lane
}

// Unload copies a live lane to box.
func (b *Batch) Unload(lane int, box []interval.Interval) {
	cells := b.Cells[:len(box)]
	for variable := range box {
		box[variable] = get(&cells[variable], lane&laneBits)
	}
}
