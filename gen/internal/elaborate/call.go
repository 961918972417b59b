package elaborate

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
)

// A function is a user's function, evaluated once on stand-ins for its inputs.
type function struct {
	inputs   []array
	declared []expr.Array // likewise
	result   array
	older    int // the unknowns that were there before its body
}

// call evaluates a call or an indexing, which are written alike.
func (e *elaborator) call(n *syntax.Node) array {
	callee, args := n.Args[0], n.Args[1:]
	if callee.Kind == syntax.Name {
		switch b := e.lookup(callee.Text); {
		case b == nil && isBuiltin(callee.Text):
			return e.builtin(callee, args)
		case b == nil && e.predefined(callee.Text) == nil:
			e.log.Failf(callee.Pos, "%s is not declared%s", callee.Text, e.suggestFunction(callee.Text))
		case b != nil && b.table > 0:
			return e.tableRow(n, b.table-1)
		case b != nil && b.function != nil:
			return e.expand(callee, b.function, args)
		}
	}
	return e.index(n, e.evaluate(callee), 1)
}

func (e *elaborator) checkArity(callee *syntax.Node, got, want int) {
	if got != want {
		e.log.Failf(callee.Pos, "%s takes %d argument(s), not %d", callee.Text, want, got)
	}
}

func (e *elaborator) declareFunction(s *syntax.Node) {
	e.scopes, e.pool = append(e.scopes, map[string]*binding{}), expr.Pool{}
	f, standIns := &function{older: len(e.unknowns)}, 0
	for _, input := range s.Args[0].Args {
		a, dims := e.declaredShape(input)
		f.declared = append(f.declared, expr.Array{Name: input.Text, Dims: dims})
		f.inputs = append(f.inputs, a.set(func(_, _, _ int) *expr.Node {
			standIns++
			return e.pool.Intern(expr.Variable(-standIns))
		}))
		e.bind(input, &binding{value: a})
	}
	for _, local := range s.Args[1].Args {
		value := e.evaluate(local.Args[0])
		e.scopes[len(e.scopes)-1][local.Text] = &binding{pos: local.Pos, value: value}
		e.named = len(e.unknowns)
	}
	f.result = e.evaluate(s.Args[2])
	e.scopes, e.pool = e.scopes[:len(e.scopes)-1], nil
	e.bind(s, &binding{function: f})
}

// expand puts the arguments in place of a function's stand-ins.
func (e *elaborator) expand(callee *syntax.Node, f *function, args []*syntax.Node) array {
	e.checkArity(callee, len(args), len(f.inputs))
	var actual []*expr.Node
	for i, arg := range args {
		value := e.evaluate(arg)
		if value.shape != f.inputs[i].shape && !(value.isVector() && value.turned().shape == f.inputs[i].shape) {
			e.log.Failf(arg.Pos, "%s takes %s here, not %s", callee.Text, f.inputs[i], value)
		}
		e.spend(arg.Pos, len(value.elements))
		actual = append(actual, value.elements...)
	}
	renew := e.renewer(callee.Pos, f.older)
	partial := slices.ContainsFunc(actual, func(n *expr.Node) bool { return !n.Total })
	substitute := e.mapper(callee.Pos, func(n *expr.Node, args []*expr.Node) *expr.Node {
		switch {
		case n.Op == expr.Var && n.N < 0:
			return actual[-n.N-1]
		case n.Op == expr.Const:
			return renew(n)
		case n.Op == expr.Chi && partial: // an argument may be undefined where its branch is not taken
			e.model.Corrected = e.model.Corrected || !args[1].Total && n.Args[1].Total || !args[2].Total && n.Args[2].Total
			e.guardBranches(callee.Pos, args)
		}
		return n
	})
	result := e.newArray(callee.Pos, f.result.shape)
	result.pliable = f.result.pliable
	return result.set(func(page, row, column int) *expr.Node { return substitute(f.result.at(page, row, column)) })
}

// mapper is [expr.Mapper] within the limits. edit returns a leaf's replacement,
// and may change an operator's arguments in place.
func (e *elaborator) mapper(pos source.Pos, edit func(*expr.Node, []*expr.Node) *expr.Node) func(*expr.Node) *expr.Node {
	return expr.Mapper(func(n *expr.Node, args []*expr.Node) *expr.Node {
		e.spend(pos, 2)
		edited := edit(n, args)
		if n.Op == expr.Pow {
			e.checkPower(pos, args[0], args[1])
		}
		if !n.Op.IsLeaf() {
			edited = n.With(args)
		}
		return e.admit(pos, edited, args)
	})
}
