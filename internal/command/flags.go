// Package command is what "hc4gen solve", "hc4gen optimize" and standalone programs share: flags,
// the run itself, output and exit codes.
package command

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"time"

	"github.com/hc4gen/hc4gen/internal/command/checkpoint"
	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/runtime"
)

// Exit codes.
const (
	ExitDone    = 0
	ExitFailure = 1
	ExitUsage   = 2
	ExitStopped = 3
)

// ExitCodes describes them for a help text.
const ExitCodes = "Exit code: 0 done, 1 failure, 2 bad usage or input, 3 stopped early.\n"

// Compiled is the value of -engine for the fastest generated code, with no interpreter
// before it. To a compiled model that is [runtime.Fastest].
const Compiled runtime.Engine = "compiled"

// Methods and Engines list the values of -method and -engine.
var (
	Methods = []runtime.Method{runtime.Auto, runtime.HC3, runtime.HC3SB, runtime.HC4, runtime.HC4SB, runtime.BC4}
	Engines = []runtime.Engine{runtime.Fastest, Compiled, runtime.Interpreter, runtime.Go, runtime.AVX2, runtime.AVX512, runtime.NEON}
)

// Tuning holds the flags that steer a search, whatever its method and engine.
type Tuning struct {
	Eps     Width
	Ratio   float64
	Workers int
	Timeout time.Duration
}

// Register adds the flags to set. Workers and Timeout keep their values as defaults.
func (t *Tuning) Register(set *flag.FlagSet) {
	set.Var(&t.Eps, "eps", "boxes narrower than this `width` are not split (default 1e-8, or for a curve or a region what some thousands of boxes allow)")
	t.registerShared(set)
}

// registerShared leaves out the width, which an optimisation does not have.
func (t *Tuning) registerShared(set *flag.FlagSet) {
	set.Float64Var(&t.Ratio, "ratio", 0.01, "least `share` of its width that a variable must lose to wake constraints")
	set.IntVar(&t.Workers, "workers", t.Workers, "`number` of cores to use; 0 is all")
	DurationVar(set, &t.Timeout, "timeout", t.Timeout, "stop a search after this `time`, such as 30s")
}

// Check reports a value that is out of range.
func (t *Tuning) Check() error {
	const maxWorkers = 4096
	switch {
	case !(t.Eps.Value >= 0):
		return errors.New("-eps must not be negative")
	case !(t.Ratio >= 0 && t.Ratio < 1):
		return errors.New("-ratio must be at least 0 and below 1")
	case t.Workers < 0 || t.Workers > maxWorkers:
		return fmt.Errorf("-workers must be between 0 and %d", maxWorkers)
	case t.Timeout < 0:
		return errors.New("-timeout must not be negative")
	}
	return nil
}

// explicit makes zero mean zero: in Options, it asks for the default.
func explicit(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	return x
}

// Options returns the options that the flags stand for.
func (t *Tuning) Options(method runtime.Method, engine runtime.Engine) runtime.Options {
	if engine == Compiled {
		engine = runtime.Fastest
	}
	options := runtime.Options{Method: method, Engine: engine, Ratio: explicit(t.Ratio), Workers: t.Workers}
	if t.Eps.Given {
		options.Eps = explicit(t.Eps.Value)
	}
	return options
}

// Flags holds the flags of a solve or of an optimisation.
type Flags struct {
	Tuning
	Method       runtime.Method
	Engine       runtime.Engine
	MaxSolutions int64
	Format
	Settings Settings
	Data     Data // nil means Scalars

	Checkpoint, Resume string
	CheckpointEvery    time.Duration
	Split              int

	// newOptimization is nil for a solve. As a value, it keeps the optimiser out of programs that only solve.
	newOptimization    func(*runtime.Model, relay.Successor, *Flags, func(string)) (runner, error)
	Gap, AbsGap, Slack float64
}

func (f *Flags) data() Data {
	if f.Data == nil {
		return Scalars{}
	}
	return f.Data
}

func (f *Flags) optimizes() bool { return f.newOptimization != nil }

// Register adds the flags of a solve to set.
func (f *Flags) Register(set *flag.FlagSet) {
	f.Tuning.Register(set)
	f.Format.Register(set)
	set.StringVar((*string)(&f.Method), "method", string(runtime.Auto), fmt.Sprint("`name`, one of ", Methods))
	set.Int64Var(&f.MaxSolutions, "max-solutions", 0, "stop after this `number` of boxes")
	f.registerShared(set, "-method, -eps")
}

// RegisterOptimize adds the flags of an optimisation to set.
func (f *Flags) RegisterOptimize(set *flag.FlagSet) {
	f.newOptimization, f.Method = newOptimization, frontier.Method
	f.Tuning.registerShared(set)
	f.registerJSON(set)
	toleranceVar(set, &f.Gap, "gap", 1e-3, "end once the enclosure's width is at most this `share` of the optimum")
	toleranceVar(set, &f.AbsGap, "abs-gap", 1e-7, "end once the enclosure has at most this `width`; either gap is enough")
	toleranceVar(set, &f.Slack, "slack", 1e-8, "an equation may be missed by this `distance`; with 0 it is met exactly")
	f.registerShared(set, "gaps, -slack")
}

// registerShared names in its help the flags that a checkpoint keeps.
func (f *Flags) registerShared(set *flag.FlagSet, kept string) {
	set.StringVar((*string)(&f.Engine), "engine", string(runtime.Fastest), fmt.Sprint("`name`, one of ", Engines))
	set.Var(&f.Settings, "set", "give a starred constant a number, an interval or a list, as `name=value`, or a table the rows of name=@FILE; may be repeated")
	set.StringVar(&f.Checkpoint, "checkpoint", "", "save the search in this `file`, at intervals and when it stops")
	DurationVar(set, &f.CheckpointEvery, "checkpoint-every", 10*time.Second, "least `time` between saves")
	set.StringVar(&f.Resume, "resume", "", "go on from this checkpoint or part `file`, with its "+kept+" and -set")
	set.IntVar(&f.Split, "split", 0, "write this `number` of independent parts, named as -checkpoint or the spec, and stop")
}

// Settle takes from the checkpoint to resume the flags that were not given. It
// reports a value that is out of range, or flags that do not go together.
func (f *Flags) Settle(set *flag.FlagSet) error {
	if f.Resume != "" {
		header, err := checkpoint.Read(f.Resume, nil)
		if f.Resume == "-" && errors.Is(err, fs.ErrNotExist) {
			return errors.New("-resume reads its checkpoint more than once, so it needs a file and not standard input")
		} else if err != nil {
			return err
		}
		if (header.Optimum != nil) != f.optimizes() {
			return fmt.Errorf("%s is a checkpoint of %s, and only that command can go on from it", f.Resume, header.Command())
		}
		inherited := map[string]string{"method": string(header.Method), "eps": header.Eps}
		if o := header.Optimum; o != nil {
			inherited = map[string]string{"gap": fmt.Sprint(o.Gap), "abs-gap": fmt.Sprint(o.AbsGap), "slack": fmt.Sprint(o.Slack)}
		}
		set.Visit(func(given *flag.Flag) { delete(inherited, given.Name) })
		for name, value := range inherited {
			if err := set.Set(name, value); err != nil {
				return fmt.Errorf("%s: %s: %w", f.Resume, name, err)
			}
		}
	}
	switch {
	case f.Split < 0 || f.Split > checkpoint.MaxParts:
		return fmt.Errorf("-split must be between 1 and %d", checkpoint.MaxParts)
	case f.CheckpointEvery <= 0:
		return errors.New("-checkpoint-every must be above zero")
	case !f.optimizes() && !slices.Contains(Methods, f.Method):
		return fmt.Errorf("-method %s: want one of %v", f.Method, Methods)
	case !slices.Contains(Engines, f.Engine):
		return fmt.Errorf("-engine %s: want one of %v", f.Engine, Engines)
	case f.MaxSolutions < 0:
		return errors.New("-max-solutions must not be negative")
	}
	return errors.Join(f.Tuning.Check(), f.Format.Check())
}

// Parse parses flags that may come before or after other arguments, and returns
// those others. If ok is false, it has printed help or an error, and the program
// should exit with the code.
func Parse(set *flag.FlagSet, args []string, usage string, stdout, stderr io.Writer) (rest []string, code int, ok bool) {
	set.SetOutput(io.Discard)
	for len(args) > 0 {
		switch err := set.Parse(args); {
		case errors.Is(err, flag.ErrHelp):
			fmt.Fprintf(stdout, "%s\nFlags:\n", usage)
			set.SetOutput(stdout)
			set.PrintDefaults()
			return nil, ExitDone, false
		case err != nil:
			return nil, UsageError(stderr, set.Name(), err), false
		}
		if taken := len(args) - set.NArg(); set.NArg() == 0 || taken > 0 && args[taken-1] == "--" {
			return append(rest, set.Args()...), 0, true
		}
		rest, args = append(rest, set.Arg(0)), set.Args()[1:]
	}
	return rest, 0, true
}

// UsageError prints err and returns the exit code for bad usage.
func UsageError(stderr io.Writer, program string, err error) int {
	fmt.Fprintf(stderr, "%s: %v\nRun \"%[1]s -h\" for help.\n", program, err)
	return ExitUsage
}
