package command

import (
	"sync/atomic"

	"github.com/hc4gen/hc4gen/internal/handover"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A setup is the solver of a task, which either process can make.
type setup struct {
	model      *runtime.Model // of the process that it is in
	data       Data           // likewise
	options    runtime.Options
	parameters []interval.Interval // as data lists them

	solver atomic.Pointer[runtime.Solver] // made when first needed
}

func (s *setup) prepare() (*runtime.Solver, error) {
	if solver := s.solver.Load(); solver != nil {
		return solver, nil
	}
	solver, err := runtime.NewSolver(s.model, s.options)
	if err != nil {
		return nil, err
	}
	if err := s.data.give(solver, s.model, s.parameters); err != nil {
		return nil, err
	}
	s.solver.Store(solver)
	return solver, nil
}

func (s *setup) Status() runtime.Stats {
	if solver := s.solver.Load(); solver != nil {
		return solver.Stats()
	}
	return runtime.Stats{}
}

// Transfer leaves out the engine, so the program takes its fastest.
func (s *setup) Transfer(c *handover.Codec) {
	o := &s.options
	handover.String(c, &o.Method)
	c.Floats(&o.Eps, &o.Ratio, &o.Gap, &o.AbsGap, &o.Slack)
	handover.Ints(c, &o.Workers)
	handover.Ints(c, &o.MaxSolutions, &o.MaxNodes)
	c.Intervals(&s.parameters)
}

func (*setup) TransferStatus(c *handover.Codec, s *runtime.Stats) {
	handover.String(c, &s.Engine)
	handover.Ints(c, &s.Elapsed)
	handover.Ints(c, &s.Nodes, &s.Revisions, &s.Projections, &s.Solutions)
	c.Floats(&s.Explored, &s.Eps)
	c.Interval(&s.Optimum)
}
