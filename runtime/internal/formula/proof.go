package formula

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// holds is a witness's proof, and all of it that bears on soundness. The node has the outer box, and
// a point of the hidden variables. The unknowns are widened until they hold a root of their equations
// for each point of that box, and the other constraints must be true on all of it.
func (w *witness) holds() bool {
	n := w.node
	switch slices.Sort(w.unknowns); {
	case len(w.unknowns) == 1 && !w.changesSign(w.equations[0], w.unknowns[0]):
		return false
	case len(w.unknowns) > 1 && !w.newton.ProveSpread(w.equations, w.unknowns):
		return false
	}
	for _, v := range w.unknowns {
		if !n.Box[v].Subset(split.Certain(&n.Splitter.Domains[v])) {
			return false
		}
	}
	return w.othersHold()
}

// changesSign proves a root of one equation by the intermediate value theorem. Unlike Newton's
// test, that needs no bound on a slope.
func (w *witness) changesSign(row *system.Row, unknown int) bool {
	const tries = 4
	box, root := w.node.Box, w.node.Box[unknown].Lo()
	k, _ := slices.BinarySearch(row.Variables, int32(unknown))
	slope, spread := row.Slopes[k].Mid(), w.enclose(row)
	if !spread.Defined {
		return false
	}
	var ends [2]interval.Interval
	for side, sign := range [...]float64{-1, 1} {
		step, crossed := sign*(spread.Value.Mag()+0x1p-50*w.scale(unknown)*max(slope, -slope))/slope, false
		for try := 0; try < tries && !crossed; try++ {
			if step *= 1.25 + float64(try)/2; !w.move(unknown, root+step) {
				return false
			}
			e := w.enclose(row)
			crossed = e.Defined && min(sign*e.Value.Lo(), sign*e.Value.Hi()) >= 0
		}
		if ends[side] = box[unknown]; !crossed {
			return false
		}
	}
	box[unknown] = interval.Hull(ends[0], ends[1])
	return row.Evaluate(w.node.Space).Smooth
}

// othersHold reports whether all that has no unknown is true on the node's box.
func (w *witness) othersHold() bool {
	solved := w.equations
	for i := range w.rows {
		if row := &w.rows[i]; len(solved) > 0 && solved[0] == row {
			solved = solved[1:]
		} else if !row.Entailed(row.Evaluate(w.node.Space)) && (row.Idempotent() || !row.Entailed(w.enclose(row))) {
			return false
		}
	}
	return true
}

// enclose evaluates a row on the node's box, and by the mean value form too if a variable repeats.
func (w *witness) enclose(row *system.Row) system.Evaluation {
	n := w.node
	e := row.Differentiate(n.Space, row.Slopes)
	if !e.Smooth || row.Idempotent() {
		return e
	}
	var rise interval.Interval
	for k, v := range row.Variables {
		w.saved[v], n.Box[v] = n.Box[v], interval.Point(n.Box[v].Mid())
		rise = interval.Add(rise, interval.Mul(row.Slopes[k], interval.Sub(w.saved[v], n.Box[v])))
	}
	if centre := row.Evaluate(n.Space); centre.Defined {
		e.Value = interval.Intersect(e.Value, interval.Add(centre.Value, rise))
	}
	for _, v := range row.Variables {
		n.Box[v] = w.saved[v]
	}
	return e
}
