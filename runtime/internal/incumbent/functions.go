package incumbent

import (
	"math"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/local"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

const (
	// operationsPerCost is how many multiplications take as long as a projection.
	operationsPerCost = 10
	// Lanes are set up after so many evaluations, and so much work.
	evaluationsForLanes, workForLanes = 3, 300
)

// functions runs the interval kernels at points, for the local solver. An inequality and the
// objective get their worst values, so what seems feasible mostly is.
type functions struct {
	space       *system.Space
	vector      *lanes.Engine // nil unless it pays
	system      *system.System
	constraints []*system.Constraint // and then the objective
	rows        []local.Row
	late, limit int64 // the costs at which the solver must hurry, and stop

	evaluations int
	operations  int // not yet booked
	batch       *lanes.Gradients
	inLanes     bool                // the last evaluation was
	values      []interval.Interval // of the last scalar evaluation
	slopes      []interval.Interval
}

// init takes the constraints that give the solver something to go by, and the objective.
func (f *functions) init(p *Problem, space *system.Space, all []*system.Constraint) {
	f.space, f.system = space, p.System
	f.constraints, f.rows = all[p.Integers:], make([]local.Row, 0, len(all)-p.Integers)
	at := 0
	var inLanes, total int64
	for i, c := range f.constraints {
		row := local.Row{Variables: c.Variables, Equation: c.Relation == kernel.Equal, At: at}
		if i == len(f.constraints)-1 {
			row.Variables, row.Equation = c.Variables[:len(c.Variables)-1], false
		} else if c.Relation == kernel.Defined {
			row.Variables = nil
		}
		f.rows, at, total = append(f.rows, row), at+len(c.Variables), total+c.Projections
		if p.Vector != nil && p.Vector.Differentiates(c) {
			inLanes += c.Projections
		}
	}
	if 8*inLanes >= 7*total && space.Logic == nil {
		f.vector = p.Vector
	}
	room := make([]interval.Interval, len(f.rows)+at)
	f.values, f.slopes = room[:len(f.rows)], room[len(f.rows):]
}

func (f *functions) reset() { f.evaluations, f.operations = 0, 0 }

func (f *functions) Width() int {
	if f.vector == nil || f.evaluations < evaluationsForLanes || f.space.Cost() < workForLanes {
		return 1
	}
	return f.vector.Width
}

func (f *functions) Spend(operations int) bool {
	f.operations += operations
	f.space.Work += int64(f.operations / operationsPerCost)
	f.operations %= operationsPerCost
	return f.space.Cost() < f.limit && !f.space.Interrupted()
}

func (f *functions) Late() bool { return f.space.Cost() > f.late }

// allow gives the solver so much more work, and as much again to reach a feasible point.
func (f *functions) allow(work int64) { f.late, f.limit = f.space.Cost()+work, f.space.Cost()+2*work }

func (f *functions) Evaluate(points []local.Point) {
	f.inLanes = f.Width() > 1
	f.evaluations++
	f.Spend(40 + 3*len(points)*(len(points[0].X)+len(f.rows)))
	if f.inLanes {
		f.evaluateInLanes(points)
		return
	}
	p := &points[0]
	f.load(p.X)
	p.Defined = true
	for i := 0; i < len(f.rows) && p.Defined; i++ {
		e := f.constraints[i].Differentiate(f.space, f.slopes[f.rows[i].At:])
		f.values[i] = e.Value
		f.record(p, i, e.Value, e.Defined)
		f.space.Work += f.constraints[i].Projections // a gradient takes two sweeps
	}
}

func (f *functions) load(x []float64) {
	for v := range x {
		f.space.Box[v] = interval.Point(x[v])
	}
	if f.space.Box[len(x)] = interval.Point(0); f.space.Logic != nil {
		f.space.Logic.Choose()
	}
}

func (f *functions) evaluateInLanes(points []local.Point) {
	if f.batch == nil {
		f.batch = lanes.NewGradients(*f.vector, f.system, f.space, f.constraints, 0)
	}
	b := f.batch
	for lane := range points {
		for v, x := range points[lane].X {
			b.Cells[v].NegLo[lane], b.Cells[v].Hi[lane] = -x, x
		}
		points[lane].Defined = true
	}
	b.Frame.Alive = lanes.Mask(1<<len(points) - 1)
	b.Update()
	for i := range b.Rows {
		for lane := range points {
			f.record(&points[lane], i, b.Get(lane, b.Rows[i].Cell), b.Rows[i].Defined>>lane&1 != 0)
		}
	}
}

// record sets a row's value in p.
func (f *functions) record(p *local.Point, i int, x interval.Interval, defined bool) {
	value := x.Hi()
	switch relation := f.constraints[i].Relation; {
	case f.rows[i].Equation:
		value = x.Lo()/2 + x.Hi()/2
	case relation == kernel.Defined:
		value = -1
	case relation == kernel.GreaterEqual:
		value = -x.Lo()
	case relation == kernel.Greater:
		value = math.SmallestNonzeroFloat64 - x.Lo()
	case relation == kernel.Less:
		value += math.SmallestNonzeroFloat64
	}
	p.Values[i], p.Defined = value, p.Defined && defined && math.Abs(value) <= math.MaxFloat64
}

func (f *functions) Differentiate(p *local.Point, lane int) {
	for i, row := range f.rows {
		value, slopes := f.values[i], f.slopes[row.At:][:len(row.Variables)]
		if f.inLanes {
			value = f.batch.Get(lane, f.batch.Rows[i].Cell)
			for k := range slopes {
				slopes[k] = f.batch.Slope(lane, i, k)
			}
		}
		if p.Noise[i] = (value.Hi() - value.Lo()) / 2; !f.takeSlopes(p, i) {
			f.differentiateBeside(p, i)
		}
	}
	f.Spend(4 * len(f.slopes))
}

// takeSlopes sets a row's slopes in p, and reports whether all were known. Others are set to zero.
func (f *functions) takeSlopes(p *local.Point, i int) bool {
	const steepest = 1e150
	row, half, known := &f.rows[i], 0.5, true
	if relation := f.constraints[i].Relation; relation == kernel.GreaterEqual || relation == kernel.Greater {
		half = -half
	}
	for k, x := range f.slopes[row.At:][:len(row.Variables)] {
		slope := half*x.Lo() + half*x.Hi()
		if size := math.Abs(slope); !(size <= math.MaxFloat64) {
			slope, known = 0, false
		} else if size > steepest {
			slope = math.Copysign(steepest, slope)
		}
		p.Slopes[row.At+k] = slope
	}
	return known
}

// differentiateBeside takes a row's slopes from a point nearby, as for a root of zero.
func (f *functions) differentiateBeside(p *local.Point, i int) {
	for _, shift := range [...]float64{1e-10, -1e-10} {
		for k, v := range f.constraints[i].Variables {
			if f.space.Box[v] = interval.Point(0); int(v) < len(p.X) {
				f.space.Box[v] = interval.Point(p.X[v] + shift*(1+float64(k%5)/4)*min(1+math.Abs(p.X[v]), 1e100))
			}
		}
		if f.constraints[i].Differentiate(f.space, f.slopes[f.rows[i].At:]).Smooth && f.takeSlopes(p, i) {
			return
		}
	}
}
