package auto

import (
	"github.com/hc4gen/hc4gen/runtime/internal/lanemath"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/prove"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
)

// again is the gain of a Newton step after which the plain strategy takes another, in place of a split.
const again = 0.1

// The plain strategy is propagation, Newton's step and a split. It needs many more nodes than
// the full one, but on a small system they can be cheaper still.

// HasPlain reports whether the plain strategy suits the present search.
func (j *Judge) HasPlain() bool {
	return j.square != nil && len(j.square.Unknowns()) <= lanemath.MaxUnknowns && j.components == nil && !j.node.Thick && j.node.Logic == nil
}

// Sift takes the node's box by the plain strategy, until a step gains little. last is as for Decide.
func (j *Judge) Sift(last int) (Fate, prove.Verdict) {
	n, before := j.node, j.scheduler.before
	if !j.propagate(last) {
		return Refuted, prove.Verdict{}
	}
	for gaining := true; gaining && !n.Interrupted(); gaining = n.Gain(before) > again {
		if n.Splitter.RoundRobin(n.Box, split.None) == split.None {
			return Referred, prove.Verdict{}
		}
		n.Differentiate()
		if copy(before, n.Box); j.square.Step().Empty || !n.PropagateChanges(before) {
			return Refuted, prove.Verdict{}
		}
	}
	return j.plainCut(j.chooser.choose(last))
}

func (j *Judge) plainCut(cut prove.Verdict, wide bool) (Fate, prove.Verdict) {
	if !wide || j.isFine(cut.Variable) {
		return Referred, prove.Verdict{}
	}
	return Cut, cut
}

// isFine reports whether a variable is so narrow that a split of it hints at a multiple root, or a continuum.
func (j *Judge) isFine(variable int) bool {
	x := j.node.Box[variable]
	return x.Hi()-x.Lo() < max(4*j.node.Splitter.Eps, 1e-6*x.Mag())
}

// A Fate is what a sifter makes of a box.
type Fate uint8

// The fates.
const (
	Refuted  Fate = iota
	Cut           // it has a split
	Narrowed      // it is worth propagating again
	Referred      // it is for the judge
)

// A Sifter is the plain strategy for propagated boxes, one in each lane. It proves nothing.
type Sifter struct {
	*lanemath.System
	judge   *Judge
	rough   lanes.Mask
	lane    int // being taken
	smearIn smears
}

// NewSifter returns nil unless the engine has lanes for a judge that has a plain strategy.
func (j *Judge) NewSifter() *Sifter {
	n := j.node
	if n.Vector == nil {
		return nil
	}
	s := &Sifter{judge: j, System: lanemath.New(*n.Vector, n.System, n.Space, n.Jacobian, j.square.Unknowns())}
	if s.System == nil {
		return nil
	}
	s.smearIn = func(row, k int) float64 { return s.Smear(s.lane, row, k) }
	return s
}

// Sift narrows the boxes that were loaded.
func (s *Sifter) Sift() {
	s.rough = s.Differentiate()
	s.Step(s.rough)
	s.Score(s.judge.node.Splitter.Eps)
}

// Take frees a lane, and puts its sifted box in the node unless that is refuted.
func (s *Sifter) Take(lane, last int) (Fate, prove.Verdict) {
	n, c := s.judge.node, &s.judge.chooser
	if *s.Alive()>>lane&1 == 0 {
		return Refuted, prove.Verdict{}
	}
	*s.Alive() &^= 1 << lane
	if s.Unload(lane, n.Box); s.rough>>lane&1 != 0 {
		return Referred, prove.Verdict{}
	}
	if s.Gain(lane) > again {
		return Narrowed, prove.Verdict{}
	}
	s.Scores(lane, c.scores)
	for variable, x := range n.Own(n.Box) {
		if !n.Splitter.Splittable(variable, x) {
			c.scores[variable] = 0
		}
	}
	s.lane = lane
	return s.judge.plainCut(c.pick(last, s.smearIn))
}
