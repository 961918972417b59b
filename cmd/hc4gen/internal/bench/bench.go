// Package bench times engines and methods side by side.
package bench

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/build"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/input"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/resultfile"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/internal/command/checkpoint"
	"github.com/hc4gen/hc4gen/internal/numeric/decimal"
	"github.com/hc4gen/hc4gen/runtime"
)

// A Plan says what to measure.
type Plan struct {
	command.Tuning
	// Tool is the hc4gen binary. It runs the interpreter, so that every run of
	// every engine starts in a new process.
	Tool      string
	Spec      input.File
	Sweep     Sweep
	Settings  command.Settings
	Methods   []runtime.Method
	Engines   []runtime.Engine
	Runs      int
	NoRewrite bool
	// Notef is told what is skipped or doubtful.
	Notef func(format string, args ...any)
}

// A Row is the measurements of one method and engine at one size.
type Row struct {
	Model  string
	Size   Size
	Method runtime.Method
	Engine runtime.Engine
	// Runs holds the statistics of each run, fastest first.
	Runs     []checkpoint.Totals
	Complete bool    // false if the time limit stopped it
	Speedup  float64 // over the interpreter; 0 if unknown
}

// Median returns the middle run.
func (r Row) Median() checkpoint.Totals { return r.Runs[len(r.Runs)/2] }

// NanosPerRevision returns the median run's whole time over its revisions.
func (r Row) NanosPerRevision() float64 {
	return 1e9 * r.Median().Seconds / float64(max(r.Median().Revisions, 1))
}

// A contestant is a method on an engine.
type contestant struct {
	method runtime.Method
	engine runtime.Engine
}

type entry struct {
	contestant
	// run solves the model once, to a width.
	run    func(command.Width) (resultfile.Result, error)
	eps    command.Width // of result
	result resultfile.Result
}

// Run measures the plan. A contestant that reaches the time limit is left out
// at later sizes.
func (p Plan) Run() (rows []Row, err error) {
	retired := map[contestant]bool{}
	for _, size := range p.Sweep.Sizes {
		entries, err := p.qualify(size, retired)
		if err == nil {
			err = p.checkAgreement(entries)
		}
		if err != nil {
			return nil, err
		}
		timed, err := p.time(size, entries)
		if err != nil {
			return nil, err
		}
		for _, row := range timed {
			retired[contestant{row.Method, row.Engine}] = !row.Complete
		}
		rows = append(rows, timed...)
	}
	return rows, nil
}

// qualify builds each contestant, and runs it once.
func (p Plan) qualify(size Size, retired map[contestant]bool) (entries []entry, err error) {
	for _, method := range p.Methods {
		for _, engine := range p.Engines {
			e := entry{contestant: contestant{method, engine}, eps: p.Eps}
			if retired[e.contestant] {
				continue
			}
			if e.run, err = p.runner(size, e.contestant); err != nil {
				return nil, err
			}
			if e.result, err = e.run(e.eps); err != nil {
				return nil, err
			}
			entries = append(entries, e)
		}
	}
	return entries, p.levelWidths(entries)
}

// levelWidths runs all entries again if any chose its own width for a continuum, as
// results and times compare only at one width. It takes the widest, which all can reach.
func (p Plan) levelWidths(entries []entry) (err error) {
	var widest command.Width
	unbounded := false
	for _, e := range entries {
		if stats := e.result.Stats; stats.Coarsened {
			widest = command.Width{Value: max(widest.Value, float64(stats.Eps)), Given: true}
		}
		unbounded = unbounded || slices.ContainsFunc(e.result.Boxes, func(b runtime.Box) bool { return b.Doubt.Cause == runtime.Distant })
	}
	if !widest.Given {
		return nil
	}
	if unbounded { // at a given width the search would never end
		p.Notef("the boxes form a curve or a region with no bound, so each run chooses its own width; bound the variables to compare like work")
		return nil
	}
	if err := widest.Set(decimal.Up(widest.Value, 2)); err != nil {
		return err
	}
	p.Notef("the boxes form a curve or a region, so every run has -eps %v; give -eps for another width", widest)
	for i := range entries {
		e := &entries[i]
		e.eps = widest
		if e.result, err = e.run(e.eps); err != nil {
			return err
		}
	}
	return nil
}

func (p Plan) runner(size Size, c contestant) (func(command.Width) (resultfile.Result, error), error) {
	flags := func(eps command.Width) []string {
		flags := []string{
			"-method=" + string(c.method), "-engine=" + string(c.engine), fmt.Sprint("-eps=", eps),
			fmt.Sprint("-ratio=", p.Ratio), fmt.Sprint("-workers=", p.Workers), fmt.Sprint("-timeout=", p.Timeout),
		}
		for _, setting := range p.Settings {
			flags = append(flags, "-set="+setting)
		}
		return flags
	}
	if c.engine != runtime.Interpreter {
		order, err := p.Spec.Order(size.Defines, build.Options(c.method, c.engine, !p.NoRewrite))
		if err != nil {
			return nil, err
		}
		program, err := order.Program()
		return func(eps command.Width) (resultfile.Result, error) {
			return resultfile.Run(append([]string{program, "-json"}, flags(eps)...))
		}, err
	}
	reading := []string{fmt.Sprint("-rewrite=", !p.NoRewrite)}
	for name, value := range size.Defines {
		reading = append(reading, "-D", name+"="+value)
	}
	return func(eps command.Width) (resultfile.Result, error) {
		return p.Spec.Solve(p.Tool, append(flags(eps), reading...))
	}, nil
}

// time takes the runs in turns, so that a drift in the machine's speed is shared.
func (p Plan) time(size Size, entries []entry) ([]Row, error) {
	rows := make([]Row, len(entries))
	for run := range p.Runs {
		for i, e := range entries {
			if run == 0 {
				rows[i] = Row{Model: p.Spec.Stem(), Size: size, Method: e.method, Engine: e.engine, Complete: e.result.Complete}
			}
			if !rows[i].Complete {
				if run == 0 {
					rows[i].Runs = []checkpoint.Totals{e.result.Stats}
				}
				continue
			}
			result, err := e.run(e.eps)
			if err != nil {
				return nil, err
			}
			rows[i].Runs, rows[i].Complete = append(rows[i].Runs, result.Stats), result.Complete
			slices.SortFunc(rows[i].Runs, func(a, b checkpoint.Totals) int { return cmp.Compare(a.Seconds, b.Seconds) })
		}
	}
	for i, row := range rows {
		for _, base := range rows {
			if base.Engine == runtime.Interpreter && base.Method == row.Method && base.Complete && row.Complete {
				rows[i].Speedup = base.Median().Seconds / max(row.Median().Seconds, 1e-9)
			}
		}
	}
	return rows, nil
}
