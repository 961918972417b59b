package passes

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/rewrite"
)

// compiled returns a function that is wanted in Go, factored unless that could cancel, and with equal subexpressions shared.
func (s *State) compiled(f expr.Function) expr.Function {
	same := expr.Interner()
	f.Values = slices.Clone(f.Values)
	for i, value := range f.Values {
		if !s.Targets.NoRewrite {
			value = rewrite.Factor(expr.Constraint{Left: value, Right: expr.Literal(0)}).Accurate.Left
		}
		f.Values[i] = same(value)
	}
	return f
}
