package runtime

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
)

// A Contractor is your own code in the propagation queue. What it removes is not
// searched. The labels of the boxes that remain speak of the spec's constraints alone.
type Contractor struct {
	// Variables names those that it reads and narrows, such as "x(2)", or "x" for
	// a whole array. It runs whenever one of them shrinks. Nil means all.
	Variables []string
	// Contract narrows those variables in box, which has the model's order, or
	// returns false to discard the box. Workers call it concurrently.
	Contract func(box []interval.Interval) bool
}

// scope returns the indices of c's variables.
func (c Contractor) scope(m *Model) (scope []int32, err error) {
	if c.Contract == nil {
		return nil, errors.New("a contractor has no function")
	}
	matched := make([]bool, len(c.Variables))
	for variable, name := range m.names {
		wanted := c.Variables == nil
		for i, given := range c.Variables {
			if name == given || strings.HasPrefix(name, given+"(") {
				wanted, matched[i] = true, true
			}
		}
		if wanted {
			scope = append(scope, int32(variable))
		}
	}
	if i := slices.Index(matched, false); i >= 0 {
		return nil, fmt.Errorf("a contractor names %q, which is no variable of %s", c.Variables[i], m.Name())
	}
	return scope, nil
}

// A guest is a contractor in one worker's queue. It works on a copy of the box, so
// that it cannot widen anything or touch other variables.
type guest struct {
	contract func([]interval.Interval) bool
	scope    []int32
	box      []interval.Interval
}

func (g *guest) Scope() []int32   { return g.scope }
func (g *guest) Idempotent() bool { return false }

func (g *guest) Contract(s *system.Space) bool {
	s.Revisions++
	for _, v := range g.scope {
		g.box[v] = s.Box[v]
	}
	if !g.contract(g.box) {
		return false
	}
	for _, v := range g.scope {
		if s.Box[v] = interval.Intersect(s.Box[v], g.box[v]); s.Box[v].IsEmpty() {
			return false
		}
	}
	return true
}
