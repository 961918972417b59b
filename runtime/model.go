// Package runtime solves the models that hc4gen compiles. It narrows boxes by
// propagation, splits them on all cores, and never loses a solution: the boxes
// that it reports always cover every real solution in the domain.
package runtime

import (
	"context"
	"slices"
	"sync"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Model is a compiled system of constraints. It is safe for concurrent use.
type Model struct {
	kernel                         *kernel.Model
	names                          []string
	domains                        []kernel.Domain
	written, primitives, rewritten func() *system.System
	objective                      func() (*system.System, []system.Summand)

	hidden []kernel.Domain                 // of the variables of "exists"
	extend func(*Solver) (extender, error) // nil unless the model is extended
}

// NewModel is called by generated code.
func NewModel(compiled *kernel.Model) *Model {
	m := &Model{kernel: compiled}
	for _, run := range compiled.Variables {
		m.names = append(m.names, run.Names...)
		for range run.Names {
			m.domains = append(m.domains, run.Domain)
		}
	}
	decoder := func(program *kernel.Program) func() *system.System {
		return sync.OnceValue(func() *system.System {
			if program == nil {
				return nil
			}
			return system.New(compiled, program, len(m.names))
		})
	}
	m.written, m.primitives, m.rewritten = decoder(compiled.Written), decoder(compiled.Primitives), decoder(compiled.Rewritten)
	m.objective = sync.OnceValues(func() (*system.System, []system.Summand) {
		whole := system.New(compiled, compiled.Objective.Program, len(m.names))
		return whole, system.Summands(compiled, whole)
	})
	return m
}

// Name returns the base name of the spec's file.
func (m *Model) Name() string { return m.kernel.Name }

// Fingerprint identifies the spec and its -D values. Comments, layout, the
// engine and the release of hc4gen do not change it.
func (m *Model) Fingerprint() string { return m.kernel.Fingerprint }

// Variables returns the names of the scalar variables, such as "x(2)", in the
// order of their declaration, which is the order of every box. Those of "exists" are not among them.
func (m *Model) Variables() []string { return slices.Clone(m.names) }

// Parameters returns the names of the scalar constants that can be set at run time.
func (m *Model) Parameters() []string { return slices.Clone(m.kernel.Parameters) }

// Defaults returns the values that the spec gives to [Model.Parameters].
func (m *Model) Defaults() []interval.Interval {
	return pairs(m.kernel.Constants[:2*len(m.kernel.Parameters)])
}

// pairs reads a list of lower and upper bounds.
func pairs(bounds []float64) []interval.Interval {
	list := make([]interval.Interval, len(bounds)/2)
	for i := range list {
		list[i] = pair(bounds, i)
	}
	return list
}

// pair returns entry i of a list of lower and upper bounds.
func pair(bounds []float64, i int) interval.Interval { return interval.New(bounds[2*i], bounds[2*i+1]) }

// Domain returns the box in which solutions are sought.
func (m *Model) Domain() []interval.Interval {
	box := make([]interval.Interval, len(m.domains))
	for i, d := range m.domains {
		box[i] = interval.New(d.Lo, d.Hi)
	}
	return box
}

// Solve searches the whole domain once. It fails only if the options are invalid.
func (m *Model) Solve(ctx context.Context, options Options) (Result, error) {
	solver, err := NewSolver(m, options)
	if err != nil {
		return Result{}, err
	}
	return solver.Solve(ctx), nil
}
