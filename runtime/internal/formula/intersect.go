package formula

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
)

// The q-relaxed intersection of some boxes is the set of the points that lie in enough of them. Its
// hull is hard to find in many dimensions. A sweep along each variable encloses it, and for a small
// group a search then makes it exact.
const (
	mostOverlaid, mostAxes = 64, 8
	overlaySteps           = 1 << 14 // bound that search
)

// intersect narrows the box to the points that need of so many survivors keep, given their cuts.
func (w *walker) intersect(cuts []cut, survivors, need int) bool {
	o, box := &w.overlay, w.space.Box
	o.axes = o.axes[:0]
	for i := range cuts {
		c := &cuts[i]
		if c.previous, w.lastCut[c.variable] = w.lastCut[c.variable], int32(i+1); c.previous == 0 {
			o.axes = append(o.axes, c.variable)
		}
	}
	w.space.Work += int64(len(cuts))
	feasible := true
	for _, v := range o.axes {
		o.lows, o.highs = o.lows[:0], o.highs[:0]
		for i := w.lastCut[v]; i != 0; i = cuts[i-1].previous {
			o.lows, o.highs = append(o.lows, cuts[i-1].Lo()), append(o.highs, cuts[i-1].Hi())
		}
		if depth := need - (survivors - len(o.lows)); depth > 0 { // the others keep all of this variable
			box[v] = deepPart(o.lows, o.highs, depth)
			feasible = feasible && !box[v].IsEmpty()
		}
		w.lastCut[v] = 0
	}
	if !feasible || need == 1 || len(o.axes) < 2 || len(o.axes) > mostAxes || survivors > mostOverlaid {
		return feasible
	}
	o.lay(box, cuts, survivors, need)
	feasible = o.narrow(box)
	w.space.Work += int64(o.steps / 8)
	return feasible
}

// deepPart returns the hull of the numbers that lie in so many of some intervals. It reorders their ends.
func deepPart(lows, highs []float64, depth int) interval.Interval {
	if depth == 1 {
		return interval.New(slices.Min(lows), slices.Max(highs))
	}
	slices.Sort(lows)
	slices.Sort(highs)
	last := len(lows) - 1
	for begun, ended := depth-1, 0; begun <= last; begun++ {
		for highs[ended] < lows[begun] {
			ended++
		}
		if begun+1-ended < depth {
			continue
		}
		for k, after := last-(depth-1), last; ; k-- { // the same from above, which must now succeed
			for lows[after] > highs[k] {
				after--
			}
			if after+1-k >= depth {
				return interval.New(lows[begun], highs[k])
			}
		}
	}
	return interval.Empty()
}

// An overlay is the boxes of a few survivors, over the variables that any of them narrows.
type overlay struct {
	axes        []int32
	lows, highs []float64 // for deepPart
	sides       [mostAxes][mostOverlaid]interval.Interval
	all         uint64 // a bit for each box that meets the present one
	need, steps int
}

func (o *overlay) lay(box []interval.Interval, cuts []cut, survivors, need int) {
	o.all, o.need, o.steps = math.MaxUint64>>(64-survivors), need, len(cuts)
	for axis, v := range o.axes {
		for i := range survivors {
			o.sides[axis][i] = box[v]
		}
	}
	for _, c := range cuts {
		side := &o.sides[slices.Index(o.axes, c.variable)][c.survivor]
		if *side = interval.Intersect(*side, c.Interval); side.IsEmpty() {
			o.all &^= 1 << c.survivor
		}
	}
}

// narrow moves each bound inward, from one end of a box to the next, until enough boxes meet there.
func (o *overlay) narrow(box []interval.Interval) bool {
	for axis, v := range o.axes {
		lo, hi := box[v].Lo(), box[v].Hi()
		for lo <= hi && !o.meet(o.holding(o.all, axis, lo), 0, axis) {
			lo = o.next(axis, lo, interval.Interval.Lo)
		}
		for lo <= hi && !o.meet(o.holding(o.all, axis, hi), 0, axis) {
			hi = -o.next(axis, -hi, func(x interval.Interval) float64 { return -x.Hi() })
		}
		if box[v] = interval.New(lo, hi); box[v].IsEmpty() {
			return false
		}
	}
	return true
}

// next returns the least end above x, or NaN.
func (o *overlay) next(axis int, x float64, end func(interval.Interval) float64) float64 {
	least := math.NaN()
	for rest := o.all; rest != 0; rest &= rest - 1 {
		if e := end(o.sides[axis][bits.TrailingZeros64(rest)]); e > x && !(e >= least) {
			least = e
		}
	}
	return least
}

// holding returns those of some boxes that hold x on an axis.
func (o *overlay) holding(boxes uint64, axis int, x float64) (holding uint64) {
	o.steps += bits.OnesCount64(boxes)
	for ; boxes != 0; boxes &= boxes - 1 {
		if side := o.sides[axis][bits.TrailingZeros64(boxes)]; side.Lo() <= x && x <= side.Hi() {
			holding |= boxes & -boxes
		}
	}
	return holding
}

// meet reports whether enough of some boxes may share a point on the axes from this one on, but for
// one. If they do, the greatest of their lower bounds is such a point.
func (o *overlay) meet(boxes uint64, axis, done int) bool {
	if axis == done {
		axis++
	}
	if enough := bits.OnesCount64(boxes) >= o.need; !enough || axis == len(o.axes) || o.steps > overlaySteps {
		return enough
	}
	for rest := boxes; rest != 0; rest &= rest - 1 {
		if o.meet(o.holding(boxes, axis, o.sides[axis][bits.TrailingZeros64(rest)].Lo()), axis+1, done) {
			return true
		}
	}
	return false
}
