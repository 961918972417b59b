package explain

import (
	"fmt"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/passes"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// extension prints the formulas as an outline, with each atom as written and as rewritten.
func extension(text *strings.Builder, s *passes.State) {
	x := s.Model.Extension
	if x.Root == nil {
		return
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	text.WriteString("Formulas, which the runtime builds from these compiled constraints\n")
	printer := expr.Printer{Model: s.Model.TemplateModel(), Limit: longestExpression}
	var outline func(indent string, formulas []kernel.Formula)
	outline = func(indent string, formulas []kernel.Formula) {
		for _, f := range formulas {
			if f.Kind != kernel.Atom {
				fmt.Fprintf(text, "%s%s\n", indent, heading(printer.Model, len(s.Model.Variables), f))
				outline(indent+"  ", f.Members)
				continue
			}
			t := x.Templates[f.N]
			fmt.Fprintf(text, "%sline %d: %s\n", indent, t.Line, printer.Constraint(t.Constraint))
			if tight := printer.Constraint(passes.TemplateForms(t, !s.Targets.NoRewrite)[0]); tight != printer.Constraint(t.Constraint) {
				fmt.Fprintf(text, "%s  rewritten for -method auto: %s\n", indent, tight)
			}
		}
	}
	outline("  ", x.Root)
}

// heading says how a formula's members count. The model's first so many variables are not hidden.
func heading(model *expr.Model, own int, f kernel.Formula) string {
	switch f.Kind {
	case kernel.Some:
		return fmt.Sprintf("at least %d of", f.N)
	case kernel.Quorum:
		return "at least " + model.Extension.DataNames[f.N] + " of"
	case kernel.Each:
		return "for " + model.Extension.LoopText(int(f.N))
	case kernel.Exists:
		var names []string
		for _, v := range f.Variables {
			if int(v) >= own && len(names) < mostListed {
				names = append(names, model.Variables[v].Name)
			}
		}
		return "for some " + strings.Join(names, ", ")
	}
	return "all of"
}
