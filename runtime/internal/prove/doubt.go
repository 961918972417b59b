package prove

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Cause is what stands in the way of deciding a box, other than its width.
type Cause uint8

// The causes.
const (
	BeyondFloats Cause = iota + 1
	Pole
	Redundant
)

// A Doubt is a cause with its details.
type Doubt struct {
	Cause    Cause
	Source   int     // the constraint with the Pole
	Residual float64 // of the Redundant equations
}

const (
	// faint is the size below which values have lost digits to underflow, even if
	// they were scaled up afterwards.
	faint = 1e-290
	// noisy is a width that the value at a point has only if its digits are lost.
	noisy = 1e-4
)

// A Diagnoser looks for the cause of a doubt. It leaves the node's box as it was,
// and spoils its Jacobian.
type Diagnoser struct {
	node          *contract.Node
	rows          []*system.Row // the conditions but for compounds, whose values say nothing of floats
	saved, around []interval.Interval
}

// NewDiagnoser returns a diagnoser for a node.
func NewDiagnoser(n *contract.Node) *Diagnoser {
	d := &Diagnoser{n, make([]*system.Row, 0, len(n.Jacobian)), n.NewBox(), n.NewBox()}
	for i := range n.Conditions() {
		if row := &n.Jacobian[i]; !row.IsCompound() {
			d.rows = append(d.rows, row)
		}
	}
	return d
}

// Diagnose says why a narrow box could not be decided.
func (d *Diagnoser) Diagnose() Doubt {
	box := d.node.Box
	copy(d.saved, box)
	defer copy(box, d.saved)
	d.node.Define()
	suspect, overflows := false, false
	for _, row := range d.rows {
		row.Evaluation = row.Evaluate(d.node.Space)
		suspect = suspect || d.isOutOfRange(row, row.Evaluation)
		overflows = overflows || row.Defined && row.Value.Mag() > math.MaxFloat64 && !row.Entailed(row.Evaluation)
	}
	// Values also underflow right at a root, and overflow right at a pole. Floats
	// are to blame only if the same happens some way off.
	for _, side := range [...]float64{1, -1} {
		if d.stepAside(side*1e-6, 0); suspect && d.isPointOutOfRange() {
			return Doubt{Cause: BeyondFloats}
		}
		if d.stepAside(side*1e-3, 0); d.isPointDrowned() {
			return Doubt{Cause: BeyondFloats}
		}
	}
	for _, row := range d.rows {
		if !row.Entailed(row.Evaluation) && d.isNearPole(row) {
			return Doubt{Cause: Pole, Source: row.Source}
		}
	}
	if overflows {
		return Doubt{Cause: BeyondFloats}
	}
	return Doubt{}
}

// stepAside makes the box a point off the one that was saved, by a share of its magnitude
// and a multiple of its width.
func (d *Diagnoser) stepAside(share, widths float64) {
	for i, x := range d.node.Own(d.saved) {
		near := split.NearestZero(x)
		step := (float64(share*(1+math.Abs(near))) + float64(widths*min(x.Width(), contract.Huge))) * (1 + phase(i, 1))
		d.node.Box[i] = interval.Point(max(-math.MaxFloat64, min(near+float64(step), math.MaxFloat64)))
	}
	d.node.Define()
}

// isNearPole reports whether the box that was saved survives for a pole in or beside it.
// Beside one, cancellation makes the enclosure as large as the values farther off,
// which at a root it is not.
func (d *Diagnoser) isNearPole(row *system.Row) bool {
	if !row.Defined {
		return row.Value.Mag() > math.MaxFloat64
	}
	copy(d.around, d.saved)
	for _, side := range [...]float64{1, -1} {
		d.stepAside(side*1e-2, side*100)
		if e := row.Evaluate(d.node.Space); e.Defined && split.Least(e.Value) > 4*row.Value.Width() {
			return false
		}
		for i, x := range d.node.Box {
			d.around[i] = interval.Hull(d.around[i], x)
		}
	}
	copy(d.node.Box, d.around)
	d.node.Define()
	e := row.Evaluate(d.node.Space)
	return !d.node.Thick && row.Value.Width() > 1e-9 && !e.Defined && e.Value.Mag() > math.MaxFloat64
}

// FindPole looks for a constraint that may be undefined in the box, and is unbounded there.
func (d *Diagnoser) FindPole() Doubt {
	copy(d.around, d.node.Box)
	defer copy(d.node.Box, d.around)
	d.node.Define()
	for _, row := range d.rows {
		if e := row.Evaluate(d.node.Space); !e.Defined && !row.Entailed(e) && e.Value.Mag() > math.MaxFloat64 {
			return Doubt{Cause: Pole, Source: row.Source}
		}
	}
	return Doubt{}
}

// Blind reports whether floats fail at each of many points of the box, so that
// splitting it would decide nothing. It is a guess, and only ever keeps a box.
func (d *Diagnoser) Blind() bool {
	box, samples := d.node.Box, 64
	for _, x := range d.node.Own(box) {
		// At moderate magnitudes, functions change within a unit or so.
		if split.Least(x) < 1e9 {
			samples = max(samples, int(min(x.Width(), 4096)))
		}
	}
	copy(d.saved, box)
	defer copy(box, d.saved)
	for k := range samples {
		for i, x := range d.node.Own(d.saved) {
			box[i] = interval.Point(sample(x, i, k))
		}
		if !d.isPointOutOfRange() && !d.isPointDrowned() {
			return false
		}
	}
	return true
}

// MeetsTrouble reports whether the line through the box's centre, along one
// variable, crosses a pole or the edge of the range of floats.
func (d *Diagnoser) MeetsTrouble(variable int) bool {
	box := d.node.Box
	copy(d.saved, box)
	defer copy(box, d.saved)
	for i, x := range d.node.Own(d.saved) {
		box[i] = interval.Point(x.Mid())
	}
	centre, x := d.isPointOutOfRange(), d.saved[variable]
	for k := 1; k <= 2; k++ {
		if box[variable] = interval.Point(sample(x, variable, k)); d.isPointOutOfRange() != centre {
			return true
		}
	}
	box[variable] = x
	return !centre && d.FindPole().Cause == Pole
}

// sample returns coordinate i of point k: the three likeliest to be in range,
// and then an even spread.
func sample(x interval.Interval, i, k int) float64 {
	lo, hi := max(x.Lo(), -math.MaxFloat64), min(x.Hi(), math.MaxFloat64)
	if k < 3 {
		return [...]float64{split.NearestZero(x), lo, hi}[k]
	}
	t := phase(i, k)
	return max(lo, min(hi, float64(lo*(1-t))+float64(hi*t)))
}

// phase is a Kronecker sequence in k, with another irrational step for each i.
func phase(i, k int) float64 {
	_, fraction := math.Modf(float64(k) * math.Sqrt(float64(i*i+3*i+2)))
	return fraction
}

// isPointOutOfRange reports whether some constraint is out of range at the box, a
// point, and does not refute it.
func (d *Diagnoser) isPointOutOfRange() bool {
	d.node.Define()
	for _, row := range d.rows {
		if e := row.Evaluate(d.node.Space); d.isOutOfRange(row, e) && !interval.Intersect(e.Value, row.Target()).IsEmpty() {
			return true
		}
	}
	return false
}

// isPointDrowned reports whether rounding hides the sign of a constraint at the box,
// a point that was not chosen as a root. An identity, whose slopes vanish, does not count.
func (d *Diagnoser) isPointDrowned() bool {
	moves := func(slope interval.Interval) bool {
		return !slope.Contains(0) || 0 < slope.Mag() && slope.Mag() < faint
	}
	for i := 0; i < len(d.rows) && !d.node.Thick; i++ {
		row := d.rows[i]
		if e := row.Evaluate(d.node.Space); e.Defined && e.Value.Contains(0) && !row.Entailed(e) &&
			row.Differentiate(d.node.Space, row.Slopes).Smooth && slices.ContainsFunc(row.Slopes, moves) {
			return true
		}
	}
	return false
}

func (d *Diagnoser) isOutOfRange(row *system.Row, e system.Evaluation) bool {
	size := e.Value.Mag()
	return (size > math.MaxFloat64 || size < faint || !d.node.Thick && e.Value.Width() > noisy) && !row.Entailed(e)
}
