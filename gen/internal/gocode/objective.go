package gocode

import (
	"github.com/dave/jennifer/jen"

	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// objective emits the programs of an optimisation problem, and returns it.
func (e *emitter) objective(o *kernel.Objective) jen.Code {
	e.program(namedProgram{"Objective", "the constraints for optimisation, and the objective's parts", o.Program})
	fields := []jen.Code{field("Program", jen.Op("&").Id(e.private("Objective"))), field("Parts", table(jen.Int32(), o.Parts, decimalText))}
	if o.Maximum {
		fields = append(fields, field("Maximum", jen.True()))
	}
	if o.Convex {
		fields = append(fields, field("Convex", jen.True()))
	}
	if o.Integers > 0 {
		fields = append(fields, field("Integers", jen.Lit(o.Integers)))
	}
	if o.Limits != nil {
		fields = append(fields, field("Limits", jen.Index().Qual(kernelPath, "Limit").CustomFunc(lines, func(g *jen.Group) {
			for _, l := range o.Limits {
				g.Values(field("Variable", jen.Lit(int(l.Variable))), field("Domain", domain(l.Domain)))
			}
		})))
	}
	if o.Memberships != nil {
		fields = append(fields, memberships(o.Memberships))
	}
	if o.Sublevels != nil {
		fields = append(fields, field("Sublevels", jen.Index().Qual(kernelPath, "Sublevel").CustomFunc(lines, func(g *jen.Group) {
			for _, l := range o.Sublevels {
				g.Custom(lines, field("Part", jen.Lit(int(l.Part))), field("Level", float(l.Level)), field("Slack", float(l.Slack)), field("Box", confinement(&l.Box)))
			}
		})))
	}
	if o.Start != nil {
		fields = append(fields, field("Start", jen.Index().Float64().CustomFunc(lines, func(g *jen.Group) {
			for _, x := range o.Start {
				g.Add(float(x))
			}
		})))
	}
	if o.Relaxation != nil {
		fields = append(fields, field("Relaxation", e.relaxation(o.Relaxation, "ObjectiveFunctions")))
	}
	return jen.Op("&").Qual(kernelPath, "Objective").Custom(lines, fields...)
}
