package gocode

import (
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// functionNames returns the Go names of one of the spec's functions, and of its gradient.
func (o Options) functionNames(f expr.Function) []string {
	name := o.Name + ExportedName(f.Name, "F")
	return []string{name, name + "Gradient"}
}

// A signature names what a function is given, and what its gradient returns.
type signature struct {
	expr.Function
	arguments, slopes []string
	usesParameters    bool
}

func newSignature(f expr.Function) signature {
	s := signature{Function: f}
	taken := []string{"params", "value", "smooth", "true", "false"}
	for _, importPath := range importPaths {
		taken = append(taken, path.Base(importPath), aliasPrefix+path.Base(importPath))
	}
	claim := func(name string) string {
		if !token.IsIdentifier(name) && !token.IsKeyword(name) || name == "_" || strings.HasPrefix(name, "α") {
			name = "x"
		}
		for slices.Contains(taken, name) || token.IsKeyword(name) {
			name += "_"
		}
		taken = append(taken, name)
		return name
	}
	for _, input := range f.Inputs {
		s.arguments = append(s.arguments, claim(input.Name))
	}
	for _, input := range f.Inputs {
		s.slopes = append(s.slopes, claim("by"+ExportedName(input.Name, "X")))
	}
	expr.Walk(func(n *expr.Node) { s.usesParameters = s.usesParameters || n.Op == expr.Param }, f.Values...)
	return s
}

func size(dims []int) int {
	size := 1
	for _, dim := range dims {
		size *= dim
	}
	return size
}

// indexed returns an element of an array with these dimensions, counting row by row.
func indexed(array *jen.Statement, dims []int, element int) *jen.Statement {
	for i, dim := range dims {
		array.Index(jen.Lit(element / size(dims[i+1:]) % dim))
	}
	return array
}

// locate finds a scalar among the elements of some arrays.
func locate(arrays []expr.Array, scalar int) (array, element int) {
	for ; scalar >= size(arrays[array].Dims); array++ {
		scalar -= size(arrays[array].Dims)
	}
	return array, scalar
}

// function emits one of the spec's functions, and its gradient.
func (e *emitter) function(f expr.Function) {
	s, names, model := newSignature(f), e.functionNames(f), e.plan.Model
	var given []jen.Code
	if s.usesParameters {
		given = append(given, jen.Id("params").Op("*").Id(e.Name+"Params").Types(intervalType()))
	}
	value := jen.Id("value").Add(arrayType(f.Dims, intervalType()))
	results := []jen.Code{value}
	for i, input := range f.Inputs {
		given = append(given, jen.Id(s.arguments[i]).Add(arrayType(input.Dims, intervalType())))
		results = append(results, jen.Id(s.slopes[i]).Add(arrayType(slices.Concat(f.Dims, input.Dims), intervalType())))
	}
	fields := fieldNames(model.ParameterArrays, "Set")
	leaf := func(n *expr.Node) jen.Code {
		if n.Op == expr.Param {
			array, element := locate(model.ParameterArrays, n.N)
			return indexed(jen.Id("params").Dot(fields[array]), model.ParameterArrays[array].Dims, element)
		}
		array, element := locate(f.Inputs, n.N)
		return indexed(jen.Id(s.arguments[array]), f.Inputs[array].Dims, element)
	}

	e.comment("%s encloses the function %s of %s:%d, at the points of its", names[0], f.Name, model.File, f.Line)
	e.comment("arguments where that is defined. Indices count from 0.")
	e.file.Func().Id(names[0]).Params(given...).Params(value).BlockFunc(func(g *jen.Group) {
		s.writeValues(g, newFormulaWriter(leaf), new(0))
		g.Return(jen.Id("value"))
	})
	e.file.Line()
	e.comment("%s is %s with the derivatives by each argument. At a kink they cover", names[1], names[0])
	e.comment("both sides. Unless it is smooth, which is to say defined and continuous at all the")
	e.comment("points, they are the whole line.")
	e.file.Func().Id(names[1]).Params(given...).Params(append(results, jen.Id("smooth").Bool())...).BlockFunc(func(g *jen.Group) {
		s.writeGradient(g, newFormulaWriter(leaf))
	})
	e.file.Line()
}

// writeValues returns the conditions for them to be smooth.
func (s signature) writeValues(g *jen.Group, w *formulaWriter, names *int) (all []expr.Condition) {
	for i, root := range s.Values {
		value, conditions := w.evaluate(root)
		code := w.write(g, value, names)
		indexed(g.Id("value"), s.Dims, i).Op("=").Add(code)
		all = append(all, conditions...)
	}
	return all
}

func (s signature) writeGradient(g *jen.Group, w *formulaWriter) {
	names := 0
	conditions := s.writeValues(g, w, &names)
	g.Line().Id("smooth").Op("=").True()
	demanded := map[expr.Condition]bool{}
	for _, c := range conditions {
		if comparison := map[bool]string{false: ">=", true: ">"}[c.Strict]; !demanded[c] {
			code := w.write(g, c.Term, &names)
			g.Id("smooth").Op("=").Id("smooth").Op("&&").Add(code).Dot("Lo").Call().Op(comparison).Lit(0)
		}
		demanded[c] = true
	}
	g.Line().Comment(commentText(derivatives))
	for i, root := range s.Values {
		slopes := w.differentiate(root)
		for _, scalar := range slices.Sorted(maps.Keys(slopes)) {
			array, element := locate(s.Inputs, scalar)
			code := w.write(g, slopes[scalar], &names)
			indexed(indexed(g.Id(s.slopes[array]), s.Dims, i), s.Inputs[array].Dims, element).Op("=").Add(code)
		}
	}
	flat := func(name string) jen.Code {
		return jen.Qual(kernelPath, "Slice").Types(intervalType()).Call(jen.Op("&").Id(name))
	}
	arguments, results := []jen.Code{jen.Id("smooth"), flat("value")}, []jen.Code{jen.Id("value")}
	for _, name := range s.slopes {
		arguments, results = append(arguments, flat(name)), append(results, jen.Id(name))
	}
	g.Id("smooth").Op("=").Qual(kernelPath, "Vouch").Call(arguments...)
	g.Return(append(results, jen.Id("smooth"))...)
}
