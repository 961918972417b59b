package elaborate

import (
	"maps"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
)

// otherSpellings are names from RealPaver and from other languages.
var otherSpellings = map[string]string{
	"sgn": "sign", "arcsin": "asin", "arccos": "acos", "arctan": "atan",
}

// specialForms are the built-in functions that are no operator.
var specialForms = []string{"inf", "mid", "sup", "diff", "log", "sec", "csc", "normcdf", "norm", "sum", "prod", "rows"}

func operator(name string) (expr.Op, bool) {
	name = strings.ToLower(name)
	if plain, ok := otherSpellings[name]; ok {
		name = plain
	}
	return expr.Named(name)
}

func isBuiltin(name string) bool {
	_, ok := operator(name)
	return ok || slices.Contains(specialForms, strings.ToLower(name))
}

func builtinNames() []string {
	names := slices.AppendSeq(slices.Clone(specialForms), maps.Keys(otherSpellings))
	for op := range expr.NumOps {
		if name := op.Operator().Name; name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (e *elaborator) builtin(callee *syntax.Node, args []*syntax.Node) array {
	pos := callee.Pos
	op, isOperator := operator(callee.Text)
	switch {
	case strings.EqualFold(callee.Text, "diff"):
		return e.diff(callee, args)
	case strings.EqualFold(callee.Text, "rows"):
		return scalar(e.rowCount(callee, args))
	case !isOperator && !slices.Contains([]string{"inf", "mid", "sup"}, strings.ToLower(callee.Text)), op == expr.Hypot, op == expr.Mod:
		return e.composed(callee, args)
	case !isOperator:
		e.checkArity(callee, len(args), 1)
		return e.pointOf(callee, e.evaluate(args[0]))
	case op == expr.Min || op == expr.Max:
		var terms []*expr.Node
		for _, arg := range args {
			terms = append(terms, e.evaluate(arg).elements...)
		}
		e.spend(pos, len(terms))
		return scalar(e.join(pos, op, terms))
	}
	e.checkArity(callee, len(args), op.Operator().Arity)
	operands := make([]array, len(args))
	for i, arg := range args {
		if op == expr.Chi && i == 1 {
			e.guarded++ // a branch that is not taken may be undefined
			defer func() { e.guarded-- }()
		}
		operands[i] = e.evaluate(arg)
	}
	return e.elementwise(pos, op, operands...)
}
