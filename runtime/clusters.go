package runtime

import (
	"cmp"
	"math"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
)

// maxHeld bounds the intervals that wait to be merged. More than that are not the
// blur around a few singular points.
const maxHeld = 1 << 17

// A clusterer holds undecided boxes until the search ends, and merges each small
// group of touching ones for the reader.
type clusterer struct {
	enabled, overflowed bool
	eps                 float64
	held, merged        boxList
	members             []member
	hull                []interval.Interval
}

// A member is a held box, with its place on a line and its link in a union-find forest.
type member struct {
	Box
	line   interval.Interval
	leader int
}

func (c *clusterer) reset() {
	c.held.reset()
	c.overflowed = false
}

// hold returns false if b should be reported at once.
func (c *clusterer) hold(b Box) bool {
	if !c.enabled || b.Status != Undecided {
		return false
	}
	if c.overflowed = c.held.used >= maxHeld; !c.overflowed {
		c.held.add(b)
	}
	return !c.overflowed
}

// release reports what is held.
func (c *clusterer) release(report func(Box)) {
	// Rounding refutes some boxes of a blur and not others, so "touching" allows
	// small gaps. Then each blur takes in the specks within its own width of it.
	const gapInEps = 16
	widest := 0.0
	c.merged.reset()
	c.merge(c.held.boxes, gapInEps*min(c.eps, 1e-6), func(b Box, size int) {
		c.merged.add(b)
		for _, x := range b.Bounds {
			if size > 1 {
				widest = max(widest, x.Width())
			}
		}
	})
	c.merge(c.merged.boxes, min(widest, 1e-3), func(b Box, _ int) { report(b) })
}

// merge reports the hull and size of each point-like group, and other boxes singly.
func (c *clusterer) merge(boxes []Box, gap float64, report func(b Box, size int)) {
	c.link(boxes, gap)
	for rest := c.members; len(rest) > 0; {
		size := 1
		c.hull = append(c.hull[:0], rest[0].Bounds...)
		for ; size < len(rest) && rest[size].leader == rest[0].leader; size++ {
			for v, x := range rest[size].Bounds {
				c.hull[v] = interval.Hull(c.hull[v], x)
			}
		}
		if c.isPointLike(c.hull) {
			report(Box{Status: Undecided, Bounds: c.hull}, size)
		} else {
			for _, m := range rest[:size] {
				report(m.Box, 1)
			}
		}
		rest = rest[size:]
	}
}

// link sorts boxes into runs that have one leader.
func (c *clusterer) link(boxes []Box, gap float64) {
	const maxNeighbours = 256
	m := c.members[:0]
	for _, b := range boxes {
		m = append(m, member{Box: b, line: projection(b.Bounds)})
	}
	slices.SortFunc(m, func(a, b member) int { return cmp.Compare(a.line.Lo(), b.line.Lo()) })
	for i := range m {
		m[i].leader = i
	}
	find := func(i int) int {
		for m[i].leader != i {
			m[i].leader = m[m[i].leader].leader
			i = m[i].leader
		}
		return i
	}
	for i := range m {
		for j := i + 1; j < min(len(m), i+maxNeighbours) && m[j].line.Lo() <= m[i].line.Hi()+gap && !c.overflowed; j++ {
			if within(m[i].Bounds, m[j].Bounds, gap) {
				m[find(j)].leader = find(i)
			}
		}
	}
	for i := range m {
		m[i].leader = find(i)
	}
	slices.SortStableFunc(m, func(a, b member) int { return a.leader - b.leader })
	c.members = m
}

// isPointLike tells a blurred point from a piece of a curve, whose hull would mislead.
func (c *clusterer) isPointLike(hull []interval.Interval) bool {
	for _, x := range hull {
		if x.Width() > max(4*c.eps, 1e-4*(1+x.Mag())) || x.Mag() > math.MaxFloat64 {
			return false
		}
	}
	return true
}
