package gocode

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// longTable is the number of entries beyond which nobody reads a table's
// operands, so only its constraints are labelled.
const longTable = 4000

// headerLength is the number of entries before a constraint's first row.
const headerLength = 5

// A namedProgram is a program with its field of [kernel.Model].
type namedProgram struct {
	field, purpose string
	*kernel.Program
}

// programs emits each distinct program, and returns the model's fields for them.
func (e *emitter) programs() (fields []jen.Code) {
	k := &e.plan.Kernel
	var emitted []namedProgram
	for _, p := range []namedProgram{
		{"Written", "the constraints as written", k.Written},
		{"Primitives", "the primitives, for HC3", k.Primitives},
		{"Rewritten", "the constraints for the automatic method", k.Rewritten},
	} {
		if p.Program == nil {
			continue
		}
		equal := slices.IndexFunc(emitted, func(q namedProgram) bool {
			return p.Fresh == q.Fresh && p.Scratch == q.Scratch && slices.Equal(p.Table, q.Table)
		})
		if equal < 0 {
			equal, emitted = len(emitted), append(emitted, p)
			e.program(p)
		}
		fields = append(fields, field(p.field, jen.Op("&").Id(e.private(emitted[equal].field))))
	}
	if k.Relaxation != nil {
		fields = append(fields, field("Relaxation", e.relaxation(k.Relaxation, "Functions")))
	}
	if k.Objective != nil {
		fields = append(fields, field("Objective", e.objective(k.Objective)))
	}
	if k.Extension != nil {
		fields = append(fields, field("Extension", e.extension(k.Extension)))
	}
	return fields
}

func (e *emitter) relaxation(r *kernel.Relaxation, functions string) jen.Code {
	fields := []jen.Code{
		field("Terms", table(jen.Int32(), r.Terms, decimalText)),
		field("Rows", table(jen.Int32(), r.Rows, decimalText)),
		field("Numbers", floats(r.Numbers)),
	}
	if r.Functions != nil {
		e.program(namedProgram{functions, "the functions in the relaxation's terms", r.Functions})
		fields = append(fields, field("Functions", jen.Op("&").Id(e.private(functions))))
	}
	return jen.Op("&").Qual(kernelPath, "Relaxation").Custom(lines, fields...)
}

func (e *emitter) program(p namedProgram) {
	e.comment("%s holds %s.", e.private(p.field), p.purpose)
	e.comment("Each has a header (relation, source, steps of ω_C, 1 if idempotent, parts), then")
	e.comment("a row for each part (shape, operands and, but for the last, its result's slot).")
	var fields []jen.Code
	if p.Fresh > 0 {
		fields = append(fields, field("Fresh", jen.Lit(p.Fresh)))
	}
	if p.Scratch > 0 {
		fields = append(fields, field("Scratch", jen.Lit(p.Scratch)))
	}
	fields = append(fields, field("Table", verbatim(jen.Int32(), e.table(p.Program))))
	e.file.Var().Id(e.private(p.field)).Op("=").Qual(kernelPath, "Program").Custom(lines, fields...)
	e.file.Line()
}

// verbatim returns a slice literal whose lines are already written.
func verbatim(elementType jen.Code, body string) jen.Code {
	return jen.Index().Add(elementType).Id("{\n" + body + "}")
}

// tableIndent is that of a table's lines, within a field of a variable.
const tableIndent = "\t\t"

func tableMark(i int) string { return fmt.Sprintf("// long table\t%d\n", i) } // no name in a comment has a tab

// table returns a program's rows or, if they are long, a mark that render replaces. Their
// format is plain, and gofmt would spend a fifth of the generation on it.
func (e *emitter) table(program *kernel.Program) string {
	rows := e.rows(program)
	if len(program.Table) <= longTable {
		return rows
	}
	var table []byte
	for line := range strings.Lines(rows) {
		table = fmt.Appendf(table, "%s%s\n", tableIndent, strings.TrimSpace(line))
	}
	e.longTables = append(e.longTables, table)
	return tableMark(len(e.longTables) - 1)
}

// rows returns a program's table, with a label above each constraint.
func (e *emitter) rows(program *kernel.Program) string {
	var text strings.Builder
	model := *e.plan.Model
	model.Variables = slices.Concat(model.Variables, e.plan.Forms[program].Named)
	table, long := program.Table, len(program.Table) > longTable
	for _, c := range e.plan.Forms[program].Constraints {
		text.WriteString(commentText(label(&model, c)) + "\n")
		parts := table[headerLength-1]
		writeNumbers(&text, table[:headerLength])
		table = table[headerLength:]
		for width := 0; parts > 0; parts-- {
			shape := e.plan.Shapes[table[0]]
			length := 1 + len(shape.Common)
			if !shape.IsRoot() {
				length++
			}
			if width -= length; !long || width < 0 {
				text.WriteByte('\n')
				width = 20 - length
			}
			if writeNumbers(&text, table[:length]); !long {
				text.WriteString(commentText(e.call(&model, shape, table[:length], e.plan.Forms[program].Hidden+program.Fresh)))
			}
			table = table[length:]
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func writeNumbers(text *strings.Builder, numbers []int32) {
	for _, n := range numbers {
		text.WriteString(decimalText(n))
		text.WriteString(", ")
	}
}

// label returns a constraint's line, and its text or the start of that.
func label(model *expr.Model, c schedule.Constraint) string {
	const longestSide = 80
	printer := expr.Printer{Model: model, Limit: longestSide}
	text := printer.Constraint(c.Constraint)
	if c.Rootless {
		text = printer.Node(c.Left)
	} else if c.Relation == kernel.Defined {
		text += " is defined"
	}
	return fmt.Sprintf("Line %d: %s", c.Line, text)
}

// call spells a row as a call of its shape's kernel.
func (e *emitter) call(model *expr.Model, shape *schedule.Shape, row []int32, fresh int) string {
	printer := expr.Printer{Model: model}
	slot := func(n int32) string {
		if int(n) >= len(e.plan.Model.Variables)+fresh {
			return "slot " + decimalText(n)
		}
		return printer.Node(expr.Variable(int(n)))
	}
	operands := make([]string, len(shape.Common))
	for i := range operands {
		if i < shape.Slots {
			operands[i] = slot(row[1+i])
		} else {
			operands[i] = printer.Node(e.plan.Constant(row[1+i]))
		}
	}
	call := fmt.Sprintf("%d(%s)", row[0], strings.Join(operands, ", "))
	if shape.IsRoot() {
		return "Revise" + call
	}
	return slot(row[len(row)-1]) + " = Forward" + call
}
