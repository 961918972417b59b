package prove

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/newton"
	"github.com/hc4gen/hc4gen/runtime/internal/split"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Brancher is Newton's method and its proofs for a system with equations in alternatives. Where a box
// leaves no choice, the equations of the branches that remain join the others, and may make a square system.
type Brancher struct {
	prover    *Prover
	subsystem *newton.Subsystem
	unknowns  []int

	atoms, again []*system.Constraint // the equations
	rows         system.Jacobian
	equations    []*system.Row
	saved        []interval.Interval
}

// NewBrancher returns one for a node that has compounds, and no added variables.
func NewBrancher(n *contract.Node) *Brancher {
	b := &Brancher{prover: New(n, nil, nil), subsystem: newton.NewSubsystem(n.Space, len(n.Box)), saved: n.NewBox()}
	for variable, d := range n.Splitter.Domains {
		if split.IsUnknown(&d) {
			b.unknowns = append(b.unknowns, variable)
		}
	}
	return b
}

// Decide narrows the box, and returns true if that decided it. The node's Jacobian stays good.
func (b *Brancher) Decide() (Verdict, bool) {
	const fairGain = 0.1
	p, n := b.prover, b.prover.node
	for gaining := true; gaining && !n.Interrupted() && b.gather(); {
		b.rows.Update(n.Space)
		copy(p.before, n.Box)
		outcome := p.newton.Step()
		switch {
		case outcome.Empty:
			return Verdict{}, true
		case outcome.Unique && p.newton.Settled():
			copy(p.isolation, p.before)
			return b.certify(), true
		case !n.PropagateChanges(p.before):
			return Verdict{}, true
		}
		gaining = n.Gain(p.before) > fairGain
		if !gaining && outcome.Applied && outcome.Worst < 0.5 || n.Splitter.RoundRobin(n.Box, split.None) == split.None {
			return b.inflate()
		}
	}
	return Verdict{}, false
}

// gather finds the equations, and reports whether they are as many as the unknowns. It looks a
// little beyond the box, as a branch that holds on all of a flat box would hide its equation.
func (b *Brancher) gather() bool {
	n := b.prover.node
	copy(b.saved, n.Box)
	for _, v := range b.unknowns {
		margin := float64(1e-13*min(n.Box[v].Mag(), contract.Huge)) + 1e-20
		n.Box[v] = interval.Add(n.Box[v], interval.New(-margin, margin))
	}
	b.atoms = b.forced(b.atoms[:0])
	if copy(n.Box, b.saved); len(b.atoms) != len(b.unknowns) || len(b.atoms) == 0 {
		return false
	}
	b.rows, b.equations = b.rows.Of(b.atoms), b.equations[:0]
	for i := range b.rows {
		b.equations = append(b.equations, &b.rows[i])
	}
	b.prover.newton = b.subsystem.Of(b.equations, b.unknowns)
	return true
}

// forced appends the equations that every solution in the box meets.
func (b *Brancher) forced(list []*system.Constraint) []*system.Constraint {
	n := b.prover.node
	for i := range n.Jacobian {
		if c := n.Jacobian[i].Constraint; c.IsCompound() {
			list = n.Logic.Forced(list, c)
		} else if c.Relation == kernel.Equal {
			list = append(list, c)
		}
	}
	return slices.DeleteFunc(list, func(c *system.Constraint) bool { return c.Relation != kernel.Equal })
}

// inflate tries inflation. The root is the only solution in the larger box if no other branch opens there.
func (b *Brancher) inflate() (Verdict, bool) {
	p, n := b.prover, b.prover.node
	copy(p.before, n.Box)
	if !p.newton.Settled() || !p.newton.Inflate(p.isolation) {
		return Verdict{}, false
	}
	copy(b.saved, n.Box)
	copy(n.Box, p.isolation)
	if b.again = b.forced(b.again[:0]); !slices.Equal(b.again, b.atoms) {
		copy(n.Box, p.before)
		return Verdict{}, false
	}
	copy(n.Box, b.saved)
	return b.certify(), true
}

// certify is [Prover.certify], with the equations true at their root.
func (b *Brancher) certify() Verdict {
	p, n := b.prover, b.prover.node
	if p.newton.Refine(); !p.meetsBefore() {
		return Verdict{}
	}
	atRoot := func(test func() bool) bool {
		n.Logic.Assume(b.atoms)
		defer n.Logic.Assume(nil)
		return test()
	}
	if !atRoot(func() bool { return p.holds(false) }) && !p.snap() && !atRoot(p.snapToFace) {
		return p.unproved(p.isolation)
	}
	if !n.PropagateAll() {
		return Verdict{} // a user's contractor refuses it
	}
	return p.unique()
}
