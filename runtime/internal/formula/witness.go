package formula

import (
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/linear"
	"github.com/hc4gen/hc4gen/runtime/internal/newton"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

const (
	// A proof through equations starts from so many cells at most. Without any, it tries them all.
	mostStarts = 6
	// mostEntries bounds the matrix of the equations by the hidden variables.
	mostEntries = 1 << 20
	newtonSteps = 8
	mostPieces  = 24 // of one box, each with a proof of its own
)

// A witness proves that each point of an outer box has hidden values that solve the inner system.
// Newton's method in floats finds such values for the box's middle. Each equation then gets
// one hidden variable for an unknown, and the others stay as they are. If interval Newton, with the
// outer box for a parameter, maps a box of the unknowns into itself, it holds a root for each point.
// The other constraints must be true on all of that. That is in proof.go.
type witness struct {
	node   *contract.Node
	outer  int // so many of its variables
	last   []interval.Interval
	known  bool // last has values that suited some point
	pieces int  // that may still be tried
	scores []float64

	atoms     []*system.Constraint
	rows      system.Jacobian
	equations []*system.Row // those that have an unknown
	unknowns  []int
	echelon   linear.Echelon // has a row for each of those, with its residual last
	steps     []float64
	saved     []interval.Interval
	newton    *newton.Subsystem
}

func (w *witness) init(n *contract.Node, outer int) {
	hidden := len(n.Box) - outer
	*w = witness{node: n, outer: outer, last: n.NewBox(), saved: n.NewBox(), scores: make([]float64, outer), steps: make([]float64, hidden), newton: newton.NewSubsystem(n.Space, hidden)}
}

// A finding is where in a box hidden values were found. Only everywhere is a proof.
type finding uint8

const (
	nothing finding = iota
	middle
	everywhere
)

// search tries the values that served last, and then the middles of some cells.
func (w *witness) search(box, cells []interval.Interval) (found finding) {
	size, starts := len(w.node.Box), 0
	w.pieces = mostPieces
	if w.known {
		found = w.try(box, w.last)
	}
	count := len(cells) / size
	// Neighbours in the list lie close together, so a stride spreads the starts.
	stride := max(count/mostStarts, 1)
	for i := 0; i < count && found != everywhere && starts < mostStarts && w.pieces > 0 && !w.node.Interrupted(); i++ {
		cell := cells[(i*stride+i*stride/(count-count%stride))%count*size:][:size]
		if slices.EqualFunc(box, cell[:w.outer], func(x, around interval.Interval) bool { return around.Contains(x.Mid()) }) {
			if found = max(found, w.try(box, cell)); len(w.unknowns) > 0 {
				starts++
			}
		}
	}
	return found
}

// try looks for values at the box's middle, from those of start, and then for a proof. Newton's test
// needs a narrow box, so if it fails the halves are tried, each from the values that were just found.
func (w *witness) try(box, start []interval.Interval) finding {
	n := w.node
	for v, x := range box {
		n.Box[v] = interval.Point(x.Mid())
	}
	if !w.suits(start) {
		return nothing
	}
	copy(w.last, n.Box)
	w.known = true
	if copy(n.Box, box); w.holds() {
		return everywhere
	}
	v := w.steepest(box)
	if v == split.None || w.pieces < 2 || w.pieces == mostPieces && !w.reachesCorners(box) {
		w.pieces = min(w.pieces, 1)
		return middle
	}
	w.pieces -= 2
	whole, found := box[v], everywhere
	lower, upper, _ := whole.Split(0.5)
	for _, half := range [...]interval.Interval{lower, upper} {
		if box[v] = half; found == everywhere && w.try(box, w.last) != everywhere {
			found, w.pieces = middle, 0
		}
	}
	box[v] = whole
	return found
}

// suits reports whether it finds hidden values for the node's point, from the middle of start.
func (w *witness) suits(start []interval.Interval) bool {
	for v := w.outer; v < len(start); v++ {
		if !w.move(v, start[v].Mid()) {
			return false
		}
	}
	return w.choose() && w.solve() && w.othersHold()
}

// reachesCorners reports whether some corners of the box have values near the last. If not, its pieces are not worth a try.
func (w *witness) reachesCorners(box []interval.Interval) bool {
	const mostAxes = 3
	for corner := range 1 << min(len(box), mostAxes) {
		for v, x := range box {
			w.node.Box[v] = interval.Point([...]float64{x.Lo(), x.Hi()}[corner>>(v%mostAxes)&1])
		}
		if slices.ContainsFunc(w.node.Box[:w.outer], interval.Interval.IsEmpty) || !w.suits(w.last) {
			return false
		}
	}
	return true
}

// steepest returns the outer variable with the largest share in the smears of the equations, or split.None.
func (w *witness) steepest(box []interval.Interval) int {
	clear(w.scores)
	for _, row := range w.equations {
		for k, v := range row.Variables {
			if int(v) < w.outer && !row.Slopes[k].IsEmpty() {
				w.scores[v] += float64(width(box[v]) * min(row.Slopes[k].Mag(), contract.Huge))
			}
		}
	}
	best, highest := split.None, 0.0
	for v, score := range w.scores {
		if _, _, ok := box[v].Split(0.5); ok && score > highest {
			best, highest = v, score
		}
	}
	return best
}

// move puts a hidden variable at the point of its domain that is nearest x, if there is one.
func (w *witness) move(v int, x float64) bool {
	d := &w.node.Splitter.Domains[v]
	certain := split.Certain(d)
	if d.Integer {
		x, certain = math.Round(x), interval.Integers(certain)
	}
	w.node.Box[v] = interval.Point(min(max(x, certain.Lo()), certain.Hi()))
	return !w.node.Box[v].IsEmpty()
}

// choose takes the plain constraints, and of each compound the atoms that suit the point.
func (w *witness) choose() (possible bool) {
	w.atoms, w.unknowns, possible = w.atoms[:0], w.unknowns[:0], true
	for i := 0; i < len(w.node.Jacobian) && possible; i++ {
		if c := w.node.Jacobian[i].Constraint; c.IsCompound() {
			inner := w.node.Logic.(*walker)
			w.atoms, possible = inner.choose(w.atoms, &inner.roots[c.Compound-1])
		} else {
			w.atoms = append(w.atoms, c)
		}
	}
	w.rows = w.rows.Of(w.atoms)
	return possible
}

// solve moves the point towards a root of the equations, and reports whether it came near one.
func (w *witness) solve() bool {
	box := w.node.Box
	for range newtonSteps {
		if !w.eliminate() {
			return false
		}
		clear(w.steps)
		settled := true
		for i, v := range slices.Backward(w.unknowns) {
			row, step := w.echelon.Row(i), 0.0
			for j, other := range w.steps {
				step -= float64(row[j] * other)
			}
			w.steps[v-w.outer] = step - row[len(w.steps)]
			x, change := box[v].Lo(), float64(w.steps[v-w.outer]*w.scale(v))
			if settled = settled && math.Abs(change) <= 1e-4*w.scale(v); !w.move(v, x+change) {
				return false
			}
		}
		if settled {
			return true
		}
	}
	return false
}

// scale returns how far a hidden variable may typically move.
func (w *witness) scale(v int) float64 {
	if d := &w.node.Splitter.Domains[v]; !d.Integer {
		return min(d.Hi-d.Lo, 1+w.node.Box[v].Mag())
	}
	return 0
}

// eliminate gives each equation the unknown with the largest pivot, unless it depends on those before it.
func (w *witness) eliminate() bool {
	hidden := len(w.steps)
	w.equations, w.unknowns = w.equations[:0], w.unknowns[:0]
	w.echelon.Reset(hidden + 1)
	for i := range w.rows {
		row := &w.rows[i]
		if row.Relation != kernel.Equal {
			continue
		}
		if row.Evaluation = row.Differentiate(w.node.Space, row.Slopes); !row.Defined || w.echelon.Entries() > mostEntries {
			return false
		}
		entries := w.echelon.Next()
		for k, v := range row.Variables {
			if j := int(v) - w.outer; j >= 0 && row.Smooth {
				entries[j] = row.Slopes[k].Mid() * w.scale(int(v))
			}
		}
		entries[hidden] = row.Value.Mid()
		pivot, subtracted := w.echelon.Keep(hidden)
		if w.node.Work += int64(subtracted * (1 + len(entries)/10)); pivot >= 0 {
			w.equations, w.unknowns = append(w.equations, row), append(w.unknowns, w.outer+pivot)
		}
	}
	return true
}
