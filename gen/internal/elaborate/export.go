package elaborate

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/source"
)

// export adds the named function to the model, as one to generate in Go.
func (e *elaborator) export(name string) {
	b := e.lookup(name)
	if b == nil || b.function == nil {
		known := e.declaredNames(func(b *binding) bool { return b.function != nil })
		e.log.Errorf(0, "-func %s: the spec has no function of that name%s", name, source.Suggest(name, slices.Values(known)))
		return
	}
	f, line := b.function, int(e.line(b.pos))
	exported := expr.Function{Array: expr.Array{Name: name, Dims: f.result.dims()}, Inputs: f.declared, Line: line}
	if expr.UsesTables(f.result.elements...) {
		e.log.Errorf(b.pos, "-func %s: a Go function cannot use a table; pass it one row as an argument", name)
		return
	}
	stray := ""
	number := expr.Mapper(func(n *expr.Node, args []*expr.Node) *expr.Node {
		if n.Op != expr.Var {
			return n.With(args)
		}
		if n.N >= 0 {
			stray = e.model.Variables[n.N].Name
		}
		return expr.Variable(-n.N - 1)
	})
	for _, value := range f.result.elements {
		exported.Values = append(exported.Values, number(value))
	}
	if stray != "" {
		e.log.Errorf(b.pos, "-func %s: a Go function cannot use the variable %s; make that an argument", name, stray)
	}
	e.model.Functions = append(e.model.Functions, exported)
}

// dims returns the dimensions that a Go type for a needs.
func (a array) dims() []int {
	return slices.DeleteFunc(a.shape[:], func(size int) bool { return size == 1 })
}
