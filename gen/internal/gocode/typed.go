package gocode

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// Declares returns the package-level names that users' code could clash with.
func (o Options) Declares(model *expr.Model) []string {
	names := []string{o.Name, o.Name + "Vars", o.Name + "VarsOf"}
	if len(model.Parameters) > 0 || model.Tables() != nil {
		names = append(names, o.Name+"Params", o.Name+"Defaults")
	}
	for _, f := range model.Functions {
		names = append(names, o.functionNames(f)...)
	}
	if o.Main {
		names = append(names, "main")
	}
	return names
}

// fieldNames returns a distinct Go name for each array, none named as the method is.
func fieldNames(arrays []expr.Array, method string) (names []string) {
	uses := map[string]int{method: 1}
	for _, array := range arrays {
		name := ExportedName(array.Name, "X")
		if uses[name]++; uses[name] > 1 {
			name += "_" + strconv.Itoa(uses[name]) // no exported name has an underscore
		}
		names = append(names, name)
	}
	return names
}

// fields returns a struct field for each array. The last so many are tables.
func fields(arrays []expr.Array, tables int, element jen.Code, method string) (list []jen.Code) {
	for i, name := range fieldNames(arrays, method) {
		field := jen.Id(name)
		if i >= len(arrays)-tables {
			field.Index()
		}
		if field.Add(arrayType(arrays[i].Dims, element)); !strings.EqualFold(name, arrays[i].Name) {
			field.Comment(commentText(arrays[i].Name))
		}
		list = append(list, field)
	}
	return list
}

func arrayType(dims []int, element jen.Code) *jen.Statement {
	array := jen.Null()
	for _, dim := range dims {
		array.Index(jen.Lit(dim))
	}
	return array.Add(element)
}

func intervalType() *jen.Statement { return jen.Qual(intervalPath, "Interval") }

// variables emits the struct that names the intervals of a box.
func (e *emitter) variables() {
	vars, box := e.Name+"Vars", jen.Index().Add(intervalType())
	e.comment("%s is a box of %s, by name. Indices count from 0.", vars, e.Name)
	e.file.Type().Id(vars).Struct(fields(e.plan.Model.VariableArrays, 0, intervalType(), "Box")...)
	e.file.Line()
	e.comment("%sOf returns box by name. The two share their memory.", vars)
	e.file.Func().Id(vars + "Of").Params(jen.Id("box").Add(box)).Op("*").Id(vars).Block(
		jen.Return(jen.Qual(kernelPath, "Struct").Types(jen.Id(vars)).Call(jen.Id("box"))))
	e.file.Line()
	e.comment("Box returns v as a box. The two share their memory.")
	e.file.Func().Params(jen.Id("v").Op("*").Id(vars)).Id("Box").Params().Add(box).Block(
		jen.Return(jen.Qual(kernelPath, "Slice").Types(intervalType()).Call(jen.Id("v"))))
	e.file.Line()
}

// parameters emits the struct of the constants that are set at run time.
func (e *emitter) parameters() {
	model := e.plan.Model
	arrays, tables := slices.Concat(model.ParameterArrays, model.Tables()), len(model.Tables())
	if len(arrays) == 0 {
		return
	}
	e.comment("%sParams holds the starred constants of %[1]s, as numbers or as intervals.", e.Name)
	e.file.Type().Id(e.Name + "Params").Types(jen.Id("T").Qual(kernelPath, "Number")).Struct(fields(arrays, tables, jen.Id("T"), "Set")...)
	e.file.Line()
	e.comment("%sDefaults returns the values that the spec gives them.", e.Name)
	if tables == 0 {
		e.scalarAccess()
	} else {
		e.tableAccess(fieldNames(arrays, "Set")[len(arrays)-tables:])
	}
}

func (e *emitter) paramsOf(element jen.Code) *jen.Statement {
	return jen.Id(e.Name + "Params").Types(element)
}

func (e *emitter) setMethod(body ...jen.Code) {
	e.file.Func().Params(jen.Id("p").Add(e.paramsOf(jen.Id("T")))).Id("Set").Params(jen.Id("solver").Op("*").Qual(runtimePath, "Solver")).Error().Block(body...)
	e.file.Line()
}

// scalarAccess emits Defaults and Set for a struct without tables.
func (e *emitter) scalarAccess() {
	defaults := e.paramsOf(intervalType())
	e.file.Func().Id(e.Name + "Defaults").Params().Add(defaults).Block(
		jen.Return(jen.Op("*").Qual(kernelPath, "Struct").Types(defaults).Call(jen.Id(e.Name).Dot("Defaults").Call())))
	e.file.Line()
	e.comment("Set gives all these values to a solver of %s, for its searches from now on.", e.Name)
	e.setMethod(
		jen.Var().Id("values").Index(jen.Lit(len(e.plan.Model.Parameters))).Add(intervalType()),
		jen.Qual(kernelPath, "Enclose").Call(jen.Id("values").Index(jen.Op(":")), jen.Qual(kernelPath, "Slice").Types(jen.Id("T")).Call(jen.Op("&").Id("p"))),
		jen.Return(jen.Id("solver").Dot("SetParameters").Call(jen.Id(e.Name), jen.Id("values").Index(jen.Op(":")))))
}

// tableAccess emits them for one that ends with tables, in the fields with these names.
func (e *emitter) tableAccess(names []string) {
	count, tables := len(e.plan.Model.Parameters), e.plan.Model.Tables()
	values := func(element jen.Code) jen.Code {
		return jen.Qual(kernelPath, "Leading").Types(element).Call(jen.Op("&").Id("p"), jen.Lit(count))
	}
	e.file.Func().Id(e.Name + "Defaults").Params().Params(jen.Id("p").Add(e.paramsOf(intervalType()))).BlockFunc(func(g *jen.Group) {
		if count > 0 {
			g.Copy(values(intervalType()), jen.Id(e.Name).Dot("Defaults").Call())
		}
		g.Id("tables").Op(":=").Id(e.Name).Dot("Tables").Call()
		for i, name := range names {
			g.Id("p").Dot(name).Op("=").Qual(kernelPath, "Rows").Types(arrayType(tables[i].Dims, intervalType())).Call(jen.Id("tables").Index(jen.Lit(i)).Dot("Cells"))
		}
		g.Return(jen.Id("p"))
	})
	e.file.Line()

	arguments := []jen.Code{jen.Id("solver"), jen.Id(e.Name), jen.Nil()}
	if count > 0 {
		arguments[2] = values(jen.Id("T"))
	}
	for _, name := range names {
		arguments = append(arguments, jen.Qual(kernelPath, "Cells").Types(jen.Id("T")).Call(jen.Id("p").Dot(name)))
	}
	e.comment("Set copies all these values to a solver of %s, for its searches from now on.", e.Name)
	e.comment("It allocates only if a table's number of rows changes.")
	e.setMethod(jen.Return(jen.Qual(runtimePath, "SetData").Call(arguments...)))
}
