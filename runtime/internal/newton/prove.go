package newton

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
)

// margins are tried in turn as the least inflation, relative and absolute. A
// generous one lets two proofs of one root be recognised as such; a root with a
// close neighbour, or near the edge of an operator's domain, needs a slim one.
var margins = [...]struct{ relative, absolute float64 }{{1e-10, 1e-12}, {0x1p-50, 1e-30}, {0x1p-50, 1e-290}}

const (
	inflations  = 4
	refinements = 20
)

// Settled reports whether every variable that is no unknown has one value, as a
// proof of one solution needs.
func (o *Operator) Settled() bool {
	if len(o.unknowns) == len(o.space.Box) {
		return true
	}
	for variable, x := range o.space.Box {
		if _, isUnknown := slices.BinarySearch(o.unknowns, variable); !isUnknown && x.Lo() != x.Hi() {
			return false
		}
	}
	return true
}

// Inflate looks for a box around the space's that holds exactly one root. On
// success it leaves that box in isolation and an enclosure of the root in the
// space, which need not meet the box that was there. On failure the box is as it
// was. Either way the Jacobian is no longer that box's.
func (o *Operator) Inflate(isolation []interval.Interval) bool {
	box := o.space.Box
	for j, variable := range o.unknowns {
		o.start[j] = box[variable]
	}
	for _, margin := range margins {
		copy(o.image, o.start)
		for range inflations {
			for j, variable := range o.unknowns {
				x := interval.Hull(o.start[j], o.image[j])
				box[variable] = interval.Add(x, ball(0, x.Width()/2+float64(margin.relative*x.Mag())+margin.absolute))
			}
			o.update()
			outcome := o.step(true)
			if outcome.Unique {
				copy(isolation, box)
				o.restore(o.image)
				return true
			}
			if !outcome.Applied || outcome.Best >= 1 {
				break
			}
		}
	}
	o.restore(o.start)
	return false
}

// Refine narrows a box that is known to hold one root, until it stops paying.
func (o *Operator) Refine() {
	for range refinements {
		o.update()
		if !o.Step().Applied {
			return
		}
		gained := false
		for j, variable := range o.unknowns {
			x := o.space.Box[variable]
			gained = gained || x.Width() < 0.9*o.saved[j].Width() && x.Width() > 0x1p-47*x.Mag()+1e-25
		}
		if !gained {
			return
		}
	}
}

func (o *Operator) update() {
	for _, row := range o.equations {
		row.Evaluation = row.Differentiate(o.space, row.Slopes)
	}
}

// Unknowns returns the variables that the operator solves for.
func (o *Operator) Unknowns() []int { return o.unknowns }
