package runtime

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/auto"
	"github.com/hc4gen/hc4gen/runtime/internal/contract"
	"github.com/hc4gen/hc4gen/runtime/internal/prove"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/internal/unroll"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// NewExtendedModel is called by generated code, for a spec with tables, alternatives or "exists".
// It is apart from [NewModel] so that other programs link none of that.
func NewExtendedModel(compiled *kernel.Model) *Model {
	m, x := NewModel(compiled), compiled.Extension
	if x == nil {
		return m
	}
	for _, run := range x.Hidden {
		m.hidden = append(m.hidden, slices.Repeat([]kernel.Domain{run.Domain}, len(run.Names))...)
	}
	templates := map[*kernel.Formulas]func() *system.System{}
	for _, f := range [...]*kernel.Formulas{x.Written, x.Rewritten, x.Objective} {
		templates[f] = sync.OnceValue(func() *system.System { return system.New(compiled, f.Templates, len(m.names)) })
	}
	m.extend = func(s *Solver) (extender, error) {
		e := &extension{solver: s, templates: templates}
		for _, table := range m.Tables() {
			e.staged.tables = append(e.staged.tables, table.Cells)
		}
		e.tables = make([][]interval.Interval, len(e.staged.tables))
		e.staged.parameters = m.Defaults()
		if err := e.commit(); err != nil {
			return nil, fmt.Errorf("the defaults of %s do not suit it: %w", m.Name(), err)
		}
		return e, nil
	}
	return m
}

// An extender is the part of a solver that only an extended model needs.
type extender interface {
	// stage returns the room for new data, with the present tables in it if it is to keep them.
	stage(keep bool) *staging
	// commit takes what was staged. If it fails, it changes nothing.
	commit() error
	// objective returns the same pointer for as long as only the constants change.
	objective() (*objectiveSystem, error)
}

// An extension unrolls a solver's model whenever a table's length changes.
type extension struct {
	solver    *Solver
	templates map[*kernel.Formulas]func() *system.System
	tables    [][]interval.Interval // the present ones
	staged    staging

	searched, optimized *unroll.Program // nil until needed
	summed              *objectiveSystem
}

func (e *extension) stage(keep bool) *staging {
	for i := 0; keep && i < len(e.tables); i++ {
		e.staged.tables[i] = append(e.staged.tables[i][:0], e.tables[i]...)
	}
	return &e.staged
}

func (e *extension) commit() error {
	s, parameters := e.solver, e.staged.parameters
	if s.system == nil { // the tool wants it only to optimise
		copy(s.problem.Constants, parameters)
		e.tables, e.staged.tables = e.staged.tables, e.tables
		return nil
	}
	p := e.searched
	if p == nil || !p.Fits(s.model.kernel.Extension, e.staged.tables) {
		fixed, formulas := s.model.rewritten(), s.model.kernel.Extension.Rewritten
		if method := s.options.Method; method == HC4 || method == HC4SB {
			fixed, formulas = s.model.written(), s.model.kernel.Extension.Written
		}
		source, engine, err := e.source(fixed, formulas)
		if err != nil {
			return err
		}
		s.engine, source.Auto = engine, s.problem.Auto
		if p, err = unroll.New(source, e.staged.tables); err != nil {
			return err
		}
	}
	if err := p.Fill(parameters, e.staged.tables); err != nil {
		return err
	}
	e.tables, e.staged.tables = e.staged.tables, e.tables
	renewed := p != e.searched
	if renewed {
		e.install(p)
	}
	s.noteConstants(p.Constants, renewed)
	return nil
}

func (e *extension) source(fixed *system.System, formulas *kernel.Formulas) (source unroll.Source, engine Engine, err error) {
	m := e.solver.model
	source = unroll.Source{Model: m.kernel, Fixed: fixed, Formulas: formulas, Templates: e.templates[formulas](), Hidden: m.hidden}
	both := &system.System{Constraints: slices.Concat(fixed.Constraints, source.Templates.Constraints)}
	engine, source.Engine, err = m.engine(cmp.Or(e.solver.options.Engine, Fastest), both)
	return source, engine, err
}

// install gives the solver's problem a new program.
func (e *extension) install(p *unroll.Program) {
	s, problem := e.solver, &e.solver.problem
	e.searched, s.system, s.joined = p, p.System, nil
	problem.System, problem.Constants, problem.Lines, problem.Vector, problem.NewBrancher = p.System, p.Constants, p.Lines, p.Vector, nil
	if p.Branches {
		problem.NewBrancher = func(n *contract.Node) auto.Brancher { return prove.NewBrancher(n) }
	}
}

func (e *extension) objective() (*objectiveSystem, error) {
	m := e.solver.model
	x, variables := m.kernel.Extension, len(m.names)+len(m.hidden)
	if e.optimized == nil || !e.optimized.Fits(x, e.tables) {
		source, engine, err := e.source(system.New(m.kernel, m.kernel.Objective.Program, variables), x.Objective)
		if err != nil {
			return nil, err
		}
		p, err := unroll.New(source, e.tables)
		if err != nil {
			return nil, err
		}
		e.optimized, e.summed = p, &objectiveSystem{
			parts: system.Summands(m.kernel, p.System), engine: engine, vector: p.Vector,
			constants: p.Constants, settable: len(p.Constants), loosened: source.Templates.Uses(len(m.kernel.Parameters)),
		}
	}
	return e.summed, e.optimized.Fill(e.solver.problem.Constants[:len(m.kernel.Parameters)], e.tables)
}
