package gocode

import (
	"fmt"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// shapes emits every kernel, and returns the table that lists them.
func (e *emitter) shapes() jen.Code {
	var entries []jen.Code
	for i, shape := range e.plan.Shapes {
		fields := []jen.Code{jen.Id("Slots").Op(":").Lit(shape.Slots), jen.Id("Constants").Op(":").Lit(shape.Constants)}
		emit := func(field, role, purpose string, steps []schedule.Step) {
			name := e.private(role + strconv.Itoa(i))
			e.kernel(name, purpose, shape, steps)
			fields = append(fields, jen.Id(field).Op(":").Id(name))
		}
		if shape.IsRoot() {
			emit("Backward", "Revise", "is HC4revise for", shape.BackwardSteps())
		} else {
			emit("Forward", "Forward", "evaluates a part of", shape.ForwardSteps())
			emit("Backward", "Backward", "projects a part of", shape.BackwardSteps())
		}
		if shape.Gradient {
			emit("Adjoint", "Adjoint", "differentiates", shape.AdjointSteps())
		}
		entries = append(entries, jen.Values(fields...))
	}
	return jen.Index().Qual(kernelPath, "Shape").Custom(lines, entries...)
}

func (e *emitter) kernel(name, purpose string, shape *schedule.Shape, steps []schedule.Step) {
	const longestConstraint = 160
	c := shape.Example
	text := expr.Printer{Model: e.plan.Model, Limit: longestConstraint}.Constraint(c)
	e.comment("%s %s", name, purpose)
	e.comment("")
	e.file.Comment("//\t" + source.Printable(text))
	e.comment("")
	e.comment("Source: %s:%d:%d. Uses of this shape: %d. Operations: %d.", e.plan.Model.File, c.Line, c.Col, shape.Uses, operations(steps))

	k := kernelWriter{shape, map[schedule.Value]bool{}}
	schedule.Reads(steps, func(v schedule.Value) { k.read[v] = true })
	body := append(append(k.operands(), k.steps(steps)...), jen.Return(jen.True()))
	e.file.Func().Id(name).Params(jen.Id("f").Op("*").Qual(kernelPath, "Frame"), jen.Id("row").Index().Int32()).Bool().Block(body...)
	e.file.Line()
}

// comment writes one line. A spec's text cannot end it or make it a directive.
func (e *emitter) comment(format string, args ...any) {
	e.file.Comment("// " + source.Printable(fmt.Sprintf(format, args...)))
}

func operations(steps []schedule.Step) (count int) {
	for _, step := range steps {
		if step.Kind == schedule.Evaluate || step.Kind == schedule.Project || step.Kind == schedule.Relate {
			count++
		}
		count += operations(step.Then)
	}
	return count
}

// A kernelWriter turns one kernel's steps into statements.
type kernelWriter struct {
	shape *schedule.Shape
	read  map[schedule.Value]bool
}

func frame(field string) *jen.Statement { return jen.Id("f").Dot(field) }
func operand(i int) *jen.Statement      { return jen.Id("row").Index(jen.Lit(i)) }

func (k kernelWriter) base() *jen.Statement { return operand(k.shape.Slots + k.shape.Constants) }

func (k kernelWriter) scratch(offset int) *jen.Statement {
	if offset == 0 {
		return frame("Slots").Index(k.base())
	}
	return frame("Slots").Index(k.base().Op("+").Lit(offset))
}

func (k kernelWriter) operands() (statements []jen.Code) {
	for i := range k.shape.Slots + k.shape.Constants {
		switch v := schedule.Value(i); {
		case !k.read[v]:
		case i < k.shape.Slots:
			statements = append(statements, jen.Id(k.name(v)).Op(":=").Op("&").Add(frame("Slots")).Index(operand(i)))
		default:
			statements = append(statements, jen.Id(k.name(v)).Op(":=").Op("&").Add(frame("Constants")).Index(operand(i)))
		}
	}
	return statements
}

func (k kernelWriter) name(v schedule.Value) string {
	switch i := int(v); {
	case i < k.shape.Slots:
		return "x" + strconv.Itoa(i)
	case i < k.shape.Slots+k.shape.Constants:
		return "c" + strconv.Itoa(i-k.shape.Slots)
	default:
		return "a" + strconv.Itoa(i-k.shape.Slots-k.shape.Constants+1)
	}
}

func (k kernelWriter) isOperand(v schedule.Value) bool {
	return int(v) < k.shape.Slots+k.shape.Constants
}

func (k kernelWriter) value(v schedule.Value) *jen.Statement {
	if k.isOperand(v) {
		return jen.Op("*").Id(k.name(v))
	}
	return jen.Id(k.name(v))
}

// assign gives the step's result its value.
func (k kernelWriter) assign(step schedule.Step) *jen.Statement {
	if k.isOperand(step.Result) {
		return k.value(step.Result).Op("=")
	}
	return k.value(step.Result).Op(":=")
}

func (k kernelWriter) call(path, function string, step schedule.Step, values ...schedule.Value) jen.Code {
	var args []jen.Code
	for _, v := range values {
		args = append(args, k.value(v))
	}
	if step.Op == expr.PowInt {
		args = append(args, jen.Lit(step.N))
	}
	return jen.Qual(path, function).Call(args...)
}

func (k kernelWriter) failIfEmpty(v schedule.Value) jen.Code {
	return jen.If(jen.Id(k.name(v)).Dot("IsEmpty").Call()).Block(jen.Return(jen.False()))
}

func (k kernelWriter) steps(steps []schedule.Step) (statements []jen.Code) {
	for _, step := range steps {
		statements = append(statements, k.step(step)...)
	}
	return statements
}

func (k kernelWriter) step(step schedule.Step) []jen.Code {
	switch step.Kind {
	case schedule.Evaluate:
		return []jen.Code{k.assign(step).Add(k.call(intervalPath, step.Op.Operator().GoName, step, step.Args...))}
	case schedule.Project:
		return []jen.Code{k.assign(step).Add(k.reverse(step)), k.failIfEmpty(step.Result)}
	case schedule.Relate:
		return []jen.Code{k.assign(step).Add(k.relate(step)), k.failIfEmpty(step.Result)}
	case schedule.IfNarrowed:
		return []jen.Code{jen.If(k.value(step.Args[0]).Op("!=").Add(k.value(step.Args[1]))).Block(k.steps(step.Then)...)}
	case schedule.Save:
		return []jen.Code{k.scratch(step.N).Op("=").Add(k.value(step.Args[0]))}
	case schedule.Restore:
		return []jen.Code{k.assign(step).Add(k.scratch(step.N))}
	case schedule.Literal:
		return []jen.Code{k.assign(step).Qual(intervalPath, "Point").Call(float(step.Number))}
	case schedule.NonEmpty:
		return []jen.Code{k.failIfEmpty(step.Args[0])}
	case schedule.Require:
		return []jen.Code{jen.If(k.violated(step)).Block(jen.Return(jen.False()))}
	case schedule.RequireSteady:
		return []jen.Code{jen.If(k.violated(step)).Block(frame("Jump").Op("=").True())}
	case schedule.SetValue:
		return []jen.Code{frame("Value").Op("=").Add(k.value(step.Args[0]))}
	case schedule.StopIfValueOnly:
		return []jen.Code{jen.If(frame("ValueOnly")).Block(jen.Return(jen.True()))}
	case schedule.TakeSlope:
		reset := frame("Slopes").Index(k.base()).Op("=").Qual(intervalPath, "Interval").Values()
		if !k.read[step.Result] {
			return []jen.Code{reset}
		}
		return []jen.Code{k.assign(step).Add(frame("Slopes").Index(k.base())), reset}
	default: // AddSlope
		slope := frame("Slopes").Index(operand(step.N))
		return []jen.Code{jen.Add(slope).Op("=").Qual(intervalPath, "Add").Call(slope, k.value(step.Args[0]))}
	}
}

func (k kernelWriter) reverse(step schedule.Step) jen.Code {
	operator := step.Op.Operator()
	function, args := operator.GoName+"Rev", append([]schedule.Value{step.Z}, step.Args...)
	if operator.Numbered {
		function += strconv.Itoa(step.Arg + 1)
	} else if step.Arg == 1 {
		args[1], args[2] = args[2], args[1]
	}
	return k.call(intervalPath, function, step, args...)
}

func (k kernelWriter) relate(step schedule.Step) jen.Code {
	switch step.Relation {
	case kernel.LessEqual:
		return k.call(kernelPath, "AtMost", step, step.Args...)
	case kernel.GreaterEqual:
		return k.call(kernelPath, "AtLeast", step, step.Args...)
	}
	return k.call(intervalPath, "Intersect", step, step.Args...)
}

// violated is negated so that an empty interval counts as a violation.
func (k kernelWriter) violated(step schedule.Step) jen.Code {
	comparison := ">="
	if step.Strict {
		comparison = ">"
	}
	return jen.Op("!").Parens(jen.Id(k.name(step.Args[0])).Dot("Lo").Call().Op(comparison).Lit(0))
}
