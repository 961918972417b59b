package incumbent

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/linear"
	"github.com/hc4gen/hc4gen/runtime/internal/newton"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// mostEntries bounds the memory of the elimination, to 32 MB.
const mostEntries = 1 << 22

// A square is a choice of equations, with an unknown for each.
type square struct {
	chosen   []*system.Row
	unknowns []int
	solved   []bool // by the verifier's constraints
	newton   *newton.Subsystem

	rows    []system.Row   // by the verifier's constraints; only equations have slopes
	room    []float64      // how far each variable may move
	echelon linear.Echelon // has a row for each unknown
}

func newSquare(c *verifier) *square {
	constraints, equations := c.constraints[:len(c.constraints)-1], 0
	s := &square{rows: make([]system.Row, len(constraints)), solved: make([]bool, len(constraints)), room: make([]float64, c.problem.Variables)}
	for i, constraint := range constraints {
		if s.rows[i].Constraint = constraint; constraint.Relation == kernel.Equal {
			s.rows[i].Slopes = make([]interval.Interval, len(constraint.Variables))
			equations++
		}
	}
	s.newton = newton.NewSubsystem(c.space, min(equations, len(s.room)))
	return s
}

// choose takes the equations that the box misses, and then the others if all is set. Elimination with
// pivoting gives each an unknown that has room to move, unless it depends on those before it.
func (s *square) choose(c *verifier, lo, hi []float64, all bool) bool {
	for v := range s.room {
		d, x := &c.problem.Domains[v], c.space.Box[v]
		if in := allowed(d); d.Integer || in.IsEmpty() || lo[v] == hi[v] {
			s.room[v] = 0
		} else {
			s.room[v] = min(x.Lo()-in.Lo(), in.Hi()-x.Hi(), max(x.Mag(), 1))
		}
	}
	s.pin(c)
	s.chosen, s.unknowns = s.chosen[:0], s.unknowns[:0]
	s.echelon.Reset(len(s.room))
	clear(s.solved)
	for _, met := range [...]bool{false, true} {
		for i := 0; i < len(s.rows) && (all || !met); i++ {
			row := &s.rows[i]
			if row.Relation != kernel.Equal || c.meets(row.Constraint) != met {
				continue
			}
			if s.echelon.Entries() > mostEntries || c.space.Interrupted() {
				return false
			}
			if s.solved[i] = row.Differentiate(c.space, row.Slopes).Smooth && s.eliminate(row, c.space); s.solved[i] {
				s.chosen = append(s.chosen, row)
			} else if !met && c.problem.Slack == 0 {
				return false
			}
		}
	}
	slices.Sort(s.unknowns)
	return len(s.unknowns) > 0
}

// pin holds each variable still that alone can move in an equation that is met exactly.
func (s *square) pin(c *verifier) {
	for pinned := true; pinned; {
		pinned = false
		for i := range s.rows {
			row, movable, count := &s.rows[i], 0, 0
			for k, v := range row.Variables {
				if s.room[v] > 0 {
					movable, count = k, count+1
				}
			}
			if count == 1 && row.Relation == kernel.Equal && row.Entailed(row.Differentiate(c.space, row.Slopes)) && !row.Slopes[movable].Contains(0) {
				s.room[row.Variables[movable]], pinned = 0, true
			}
		}
	}
}

// eliminate reports whether it found an unknown for the row.
func (s *square) eliminate(row *system.Row, space *system.Space) bool {
	entries := s.echelon.Next()
	for k, v := range row.Variables {
		entries[v] = row.Slopes[k].Mid() * s.room[v]
	}
	pivot, subtracted := s.echelon.Keep(len(entries))
	if space.Work += int64(subtracted * (1 + len(entries)/operationsPerCost)); pivot >= 0 {
		s.unknowns = append(s.unknowns, pivot)
	}
	return pivot >= 0
}
