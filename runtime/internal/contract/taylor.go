package contract

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// taylorPlanes are Taylor forms at opposite corners of the box, as in the X-Newton of
// Araya, Trombettoni and Neveu. At a corner each x - c has one sign, so a bound of the
// slope gives a plane.
type taylorPlanes struct {
	corners uint64 // the state of a generator that picks them
	slopes  []float64
}

// fill adds the planes of all constraints, and returns false if one excludes the box.
func (t *taylorPlanes) fill(n *Node, p *polytope, covered []bool) bool {
	for i := range n.Jacobian {
		p.source = i
		if row := &n.Jacobian[i]; !covered[i] && isUsable(n, row) && !t.add(n, p, row) {
			return false
		}
	}
	p.source = noSource
	for i, forced := 0, n.Forced(); i < len(forced); i++ {
		if row := &forced[i]; isUsable(n, row) && !t.add(n, p, row) {
			return false
		}
	}
	return true
}

func isUsable(n *Node, row *system.Row) bool {
	for k, v := range row.Variables {
		if !(row.Slopes[k].Mag() < Huge && n.Box[v].Mag() < Huge) {
			return false
		}
	}
	return row.Smooth && row.Narrows(row.Evaluation) && len(row.Variables) > 0
}

// add returns false if the constraint alone excludes the box.
func (t *taylorPlanes) add(n *Node, p *polytope, row *system.Row) bool {
	t.corners = t.corners*6364136223846793005 + 1442695040888963407
	isLow := func(k, corner int) bool { return int(t.corners>>(63-k%40)&1) == corner }
	var values [2]interval.Interval
	for corner := range values {
		for k, v := range row.Variables {
			n.Box[v] = interval.Point(pick(isLow(k, corner), p.columns[v].Lo(), p.columns[v].Hi()))
		}
		e := row.Evaluate(n.Space)
		if values[corner] = e.Value; !e.Defined {
			values[corner] = interval.Entire()
		}
	}
	straight := true
	for k, v := range row.Variables {
		n.Box[v] = p.columns[v]
		straight = straight && row.Slopes[k].Width() <= 1e-12*row.Slopes[k].Mag()
	}
	// With these slopes the plane is below f through one corner, and above it
	// through the other.
	for corner := range values {
		t.slopes = t.slopes[:0]
		below, above := interval.Sub(row.Target(), values[corner]), interval.Sub(row.Target(), values[1-corner])
		for k, v := range row.Variables {
			slope := pick(isLow(k, corner), row.Slopes[k].Lo(), row.Slopes[k].Hi())
			t.slopes = append(t.slopes, slope)
			if across := p.across(v, slope); isLow(k, corner) {
				above = interval.Add(above, across)
			} else {
				below = interval.Add(below, across)
			}
		}
		n.Work += 6 * int64(len(row.Variables))
		if !p.addRow(row.Variables, t.slopes, interval.New(above.Lo(), below.Hi())) {
			return false
		}
		if straight {
			break
		}
	}
	return true
}

func pick(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}
