package newton

import (
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Subsystem proves roots of square systems that change from call to call.
type Subsystem struct {
	operator  Operator
	isolation []interval.Interval
}

// NewSubsystem makes room for so many unknowns.
func NewSubsystem(space *system.Space, most int) *Subsystem {
	s := &Subsystem{operator: Operator{space: space}, isolation: make([]interval.Interval, len(space.Box))}
	s.operator.allocate(most)
	return s
}

// Of returns the operator for as many equations as unknowns, which are ascending. The next call changes it.
func (s *Subsystem) Of(equations []*system.Row, unknowns []int) *Operator {
	o := &s.operator
	o.equations, o.unknowns = equations, unknowns
	o.link()
	return o
}

// Prove takes what [Subsystem.Of] does. On success the space's box, which
// was near a root, holds one for each value of the constants and of the other variables.
func (s *Subsystem) Prove(equations []*system.Row, unknowns []int) bool {
	o := s.Of(equations, unknowns)
	if !o.Inflate(s.isolation) {
		return false
	}
	o.Refine()
	return true
}

// ProveSpread is Prove for roots that wide values of the other variables spread out. It
// gives up sooner, and does not narrow the box that it finds.
func (s *Subsystem) ProveSpread(equations []*system.Row, unknowns []int) bool {
	m := margins[0]
	m.ofWidth = 1.0 / 8
	return s.Of(equations, unknowns).inflate(s.isolation, m, false)
}
