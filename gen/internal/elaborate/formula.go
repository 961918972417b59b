package elaborate

import (
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/internal/numeric/round"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A formula is a [kernel.Formula] whose constraints and counts are still expressions.
type formula struct {
	kind    kernel.FormulaKind
	n       int
	atom    expr.Constraint // of a quorum, its left side is the count
	members []*formula
}

// add puts a formula in the block that is being read.
func (e *elaborator) add(f *formula) { e.block.members = append(e.block.members, f) }

// within runs body with f for the block.
func (e *elaborator) within(f *formula, body func()) {
	defer func(outer *formula) { e.block = outer }(e.block)
	e.block = f
	body()
}

// formula reads one constraint statement.
func (e *elaborator) formula(s *syntax.Node) *formula {
	f := &formula{kind: kernel.All}
	if s.Kind == syntax.Or {
		f.kind, f.n = kernel.Some, 1
		e.guarded++ // a branch that is undefined is false
		defer func() { e.guarded-- }()
	}
	if s.Kind == syntax.Or || s.Kind == syntax.And {
		for _, arg := range s.Args {
			if member := e.formula(arg); member.kind == f.kind && member.n == f.n {
				f.members = append(f.members, member.members...)
			} else {
				f.members = append(f.members, member)
			}
		}
		return f
	}
	for _, c := range e.constraints(s) {
		e.use(c.Left, c.Right)
		e.hold(s.Pos, 2)
		f.members = append(f.members, &formula{atom: e.admitConstraint(s.Pos, c)})
	}
	if len(f.members) == 1 {
		return f.members[0]
	}
	return f
}

// atLeast reads a block of which some statements must hold.
func (e *elaborator) atLeast(s *syntax.Node) {
	count := e.scalar(s.Args[0])
	if !count.Fixed {
		e.log.Failf(s.Args[0].Pos, "the count of atleast must be constant, but this depends on a variable")
	}
	f := &formula{kind: kernel.Quorum}
	if least, most := round.Counts(count.Value.Range.Lo(), count.Value.Range.Hi()); count.Op == expr.Const && least == most {
		f.kind, f.n = kernel.Some, least
	} else {
		f.atom = e.admitConstraint(s.Pos, expr.Constraint{Left: count, Right: expr.Literal(0)})
	}
	e.guarded++
	defer func() { e.guarded-- }()
	e.scopes = append(e.scopes, map[string]*binding{})
	e.within(f, func() { e.body(s.Args[1:]) })
	e.scopes = e.scopes[:len(e.scopes)-1]
	e.warnOfHighCount(s.Pos, f)
	e.add(f)
}

func (e *elaborator) warnOfHighCount(pos source.Pos, f *formula) {
	for _, member := range f.members {
		if member.kind == kernel.Each {
			return
		}
	}
	if f.n > len(f.members) {
		e.log.Warnf(pos, "this never holds, as it has only %d constraint(s); a statement counts once, even if it compares arrays", len(f.members))
	}
}
