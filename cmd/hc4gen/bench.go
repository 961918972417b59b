package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/bench"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/build"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/chart"
	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/runtime"
)

const benchUsage = `Usage: hc4gen bench [flags] SPEC

Checks that engines and methods agree on SPEC, and then times them. One -D value
may be a sweep, from:to:step. Each figure is the median run's.

Examples:
  hc4gen bench specs/feigenbaum.mbx
  hc4gen bench -D n=4:20:4 -method hc3,hc4 -engine go -plot times.svg specs/bratu.mbx
  hc4gen bench -format go -runs 10 specs/bratu.mbx | benchstat -col /engine -
`

var benchFormats = map[string]func(bench.Report, io.Writer) error{
	"table": bench.Report.Table, "csv": bench.Report.CSV, "go": bench.Report.GoBench,
}

func benchmark(args []string) int {
	c := newSubcommand("bench", benchUsage)
	plan := bench.Plan{Tuning: command.Tuning{Workers: 1, Timeout: 10 * time.Second}, Methods: command.Methods, Engines: build.Engines()}
	plan.Notef = func(format string, args ...any) { fmt.Fprintf(os.Stderr, c.Name()+": "+format+"\n", args...) }
	var reader specFlags
	reader.register(c)
	plan.Tuning.Register(c.FlagSet)
	c.Func("method", "`names`, with commas between (default all)", listFlag(&plan.Methods, command.Methods))
	c.Func("engine", "`names`, with commas between (default all that can run)", listFlag(&plan.Engines, command.Engines))
	c.Var(&plan.Settings, "set", "give a starred constant a value, as `name=value`; may be repeated")
	c.IntVar(&plan.Runs, "runs", 5, "`number` of timed runs")
	format := c.String("format", "table", "`name`: table, csv, or go for benchstat")
	picture := c.String("plot", "", "also draw the times in this SVG or PNG `file`")
	file, code, ok := c.parseOne(args, func() (err error) {
		switch {
		case plan.Runs < 1:
			return errors.New("-runs must be at least 1")
		case benchFormats[*format] == nil:
			return fmt.Errorf("-format %s: want table, csv or go", *format)
		case *picture != "" && chart.CheckPath(*picture) != nil:
			return chart.CheckPath(*picture)
		}
		plan.Sweep, err = bench.NewSweep(reader.defines)
		return errors.Join(err, plan.Check())
	})
	if !ok {
		return code
	}
	spec := diagnosed(file.Spec(gen.LoadOptions{Defines: plan.Sweep.Sizes[0].Defines, IgnoreObjective: true}))
	if spec == nil {
		return command.ExitUsage
	}
	if others := slices.DeleteFunc(slices.Clone(plan.Methods), needsPrimitives); len(others) < len(plan.Methods) {
		if _, err := runtime.NewSolver(spec.Interpret(gen.Options{Methods: []runtime.Method{runtime.HC3}}), runtime.Options{Method: runtime.HC3}); err != nil && len(others) == 0 {
			return c.misused(err)
		} else if err != nil {
			plan.Notef("%v", err)
			plan.Methods = others
		}
	}
	plan.Spec, plan.NoRewrite = file, !reader.rewrite
	if err := runBench(plan, benchFormats[*format], *picture); err != nil {
		return c.failed(err)
	}
	return command.ExitDone
}

func needsPrimitives(m runtime.Method) bool { return m == runtime.HC3 || m == runtime.HC3SB }

func runBench(plan bench.Plan, write func(bench.Report, io.Writer) error, picture string) (err error) {
	if plan.Tool, err = os.Executable(); err != nil {
		return err
	}
	report := bench.Report{Swept: plan.Sweep.Name}
	if report.Rows, err = plan.Run(); err != nil {
		return err
	}
	if err := write(report, os.Stdout); err != nil || picture == "" {
		return err
	}
	plot, err := report.Plot()
	if err != nil {
		return err
	}
	return chart.Save(plot, picture)
}

// listFlag parses names with commas between them.
func listFlag[T ~string](list *[]T, allowed []T) func(string) error {
	return func(text string) error {
		*list = nil
		for name := range strings.SplitSeq(text, ",") {
			if !slices.Contains(allowed, T(name)) {
				return fmt.Errorf("want some of %v", allowed)
			}
			*list = append(*list, T(name))
		}
		return nil
	}
}
