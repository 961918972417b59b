package gocode

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

var (
	datumKinds   = [...]string{kernel.Counter: "Counter", kernel.RowCount: "RowCount", kernel.TableCell: "TableCell", kernel.Computed: "Computed"}
	formulaKinds = [...]string{
		kernel.Atom: "Atom", kernel.All: "All", kernel.Some: "Some", kernel.Quorum: "Quorum", kernel.Each: "Each",
		kernel.Exists: "Exists", kernel.Definition: "Definition",
	}
)

// extension emits the programs of the templates, and returns the extension.
func (e *emitter) extension(x *kernel.Extension) jen.Code {
	names := e.plan.Model.Extension
	fields := slices.Concat(
		list("Tables", "Table", x.Tables, func(_ int, t kernel.Table) ([]jen.Code, string) {
			return []jen.Code{field("Name", jen.Lit(t.Name)), field("Columns", jen.Lit(t.Columns)), field("Cells", floats(t.Cells))}, ""
		}),
		list("Loops", "Loop", x.Loops, func(i int, l kernel.Loop) ([]jen.Code, string) {
			return []jen.Code{field("From", index(l.From)), field("To", index(l.To)), number("Line", l.Line)}, names.LoopText(i)
		}),
		list("Data", "Datum", x.Data, func(i int, d kernel.Datum) ([]jen.Code, string) {
			fields := []jen.Code{field("Kind", jen.Qual(kernelPath, datumKinds[d.Kind])), number("Of", d.Of)}
			if d.Kind == kernel.TableCell {
				fields = append(fields, field("Row", index(d.Row)), number("Column", d.Column))
			}
			return append(fields, closed(d.Closed), number("Line", d.Line)), "Operand " + strconv.Itoa(-2-i) + ": " + names.DataNames[i]
		}),
		list("Sums", "Sum", x.Sums, func(i int, s kernel.Sum) ([]jen.Code, string) {
			return []jen.Code{number("Loop", s.Loop), number("Start", s.Start), number("Step", s.Step), closed(s.Closed)}, names.SumNames[i]
		}))
	if x.Hidden != nil {
		fields = append(fields, field("Hidden", variableRuns(x.Hidden)))
	}
	fields = append(fields, field("Lines", table(jen.Int32(), x.Lines, decimalText)))
	for _, f := range []struct {
		name string
		*kernel.Formulas
	}{{"Written", x.Written}, {"Rewritten", x.Rewritten}, {"Objective", x.Objective}} {
		if f.Formulas == nil {
			continue
		}
		variable := e.private(f.name + "Formulas")
		if f.name == "Rewritten" && reflect.DeepEqual(f.Formulas, x.Written) {
			variable = e.private("WrittenFormulas")
		} else {
			e.program(namedProgram{f.name + "Templates", "the constraints that the runtime copies or combines", f.Templates})
			e.file.Var().Id(variable).Op("=").Qual(kernelPath, "Formulas").Custom(lines,
				field("Templates", jen.Op("&").Id(e.private(f.name+"Templates"))),
				field("Scratch", table(jen.Int32(), f.Scratch, decimalText)), field("Root", formulas(f.Root)))
			e.file.Line()
		}
		fields = append(fields, field(f.name, jen.Op("&").Id(variable)))
	}
	return jen.Op("&").Qual(kernelPath, "Extension").Custom(lines, fields...)
}

// list returns a field with a struct for each element, below its comment if it has one. It is nil without elements.
func list[T any](name, elementType string, elements []T, describe func(int, T) ([]jen.Code, string)) []jen.Code {
	if elements == nil {
		return nil
	}
	return []jen.Code{field(name, jen.Index().Qual(kernelPath, elementType).BlockFunc(func(g *jen.Group) {
		for i, element := range elements {
			fields, comment := describe(i, element)
			if comment != "" {
				g.Comment(commentText(comment))
			}
			g.Values(fields...).Op(",")
		}
	}))}
}

func number(name string, n int32) jen.Code { return field(name, jen.Lit(int(n))) }

func closed(is bool) jen.Code {
	if !is {
		return jen.Null()
	}
	return field("Closed", jen.True())
}

func numbers(list []int32) (literals []jen.Code) {
	for _, n := range list {
		literals = append(literals, jen.Lit(int(n)))
	}
	return literals
}

func index(i kernel.Index) jen.Code { return jen.Qual(kernelPath, "Index").Values(numbers(i)...) }

func formulas(list []kernel.Formula) jen.Code {
	return jen.Index().Qual(kernelPath, "Formula").CustomFunc(lines, func(g *jen.Group) {
		for _, f := range list {
			fields := []jen.Code{field("Kind", jen.Qual(kernelPath, formulaKinds[f.Kind]))}
			if f.Kind == kernel.Exists {
				fields = append(fields, field("Variables", jen.Index().Int32().Values(numbers(f.Variables)...)))
			} else if f.Kind != kernel.All {
				fields = append(fields, number("N", f.N))
			}
			if f.Members != nil {
				fields = append(fields, field("Members", formulas(f.Members)))
			}
			g.Values(fields...)
		}
	})
}
