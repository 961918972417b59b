package command

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/runtime"
)

// Main is a standalone program that only solves, and so links no optimiser. It returns the exit code.
func Main(model *runtime.Model, data Data, args []string, stdout, stderr io.Writer) int {
	return solving(model, data, args, "", stdout, stderr)
}

// MainWithOptimize is [Main] with the subcommand optimize.
func MainWithOptimize(model *runtime.Model, data Data, args []string, stdout, stderr io.Writer) int {
	program := filepath.Base(args[0]) + " " + optimizeTask
	switch {
	case slices.Equal(args[1:], []string{relay.Flag, optimizeTask}):
		return serve(&descent{setup: setup{model: model, data: data}}, stdout)
	case len(args) > 1 && args[1] == optimizeTask:
		purpose := fmt.Sprintf("Encloses the best value of the objective of %s, which is compiled into this program.\n", model.Name())
		return standalone(program, purpose, "", (*Flags).RegisterOptimize, model, data, args[2:], stdout, stderr)
	}
	return solving(model, data, args, program, stdout, stderr)
}

// solving is a program's default command. optimizer is its command for an objective, if it has one.
func solving(model *runtime.Model, data Data, args []string, optimizer string, stdout, stderr io.Writer) int {
	if slices.Equal(args[1:], []string{relay.Flag, searchTask}) {
		return serve(&search{setup: setup{model: model, data: data}}, stdout)
	}
	program := filepath.Base(args[0])
	if len(args) > 1 && args[1] == optimizeTask {
		return UsageError(stderr, program, cmp.Or(CheckObjective(model), errors.New("to optimise, this program must call cli.MainWithOptimize")))
	}
	purpose, warning := fmt.Sprintf("Solves %s, which is compiled into this program.\n", model.Name()), ""
	if model.Goal() != "" {
		optimizer = cmp.Or(optimizer, "hc4gen optimize")
		purpose += fmt.Sprintf("For the %s of its objective, see \"%s -h\".\n", model.Goal(), optimizer)
		warning = "the objective is ignored; only the constraints are solved. For its best value, run " + optimizer
	}
	return standalone(program, purpose, warning, (*Flags).Register, model, data, args[1:], stdout, stderr)
}

func standalone(program, purpose, warning string, register func(*Flags, *flag.FlagSet), model *runtime.Model, data Data, args []string, stdout, stderr io.Writer) int {
	set := flag.NewFlagSet(program, flag.ContinueOnError)
	flags := Flags{Data: data}
	register(&flags, set)
	rest, code, ok := Parse(set, args, fmt.Sprintf("Usage: %s [flags]\n\n%s%s", program, purpose, ExitCodes), stdout, stderr)
	if !ok {
		return code
	}
	if len(rest) > 0 {
		return UsageError(stderr, program, fmt.Errorf("unexpected argument %q: the model is built in", rest[0]))
	}
	if err := flags.Settle(set); err != nil {
		return UsageError(stderr, program, err)
	}
	if warning != "" {
		fmt.Fprintf(stderr, "%s: warning: %s\n", program, warning)
	}
	return Run(program, model, nil, &flags, stdout, stderr)
}

// serve takes a task over from an interpreter, which tells the user of any failure.
func serve[R, S any](task relay.Task[R, S], stdout io.Writer) int {
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer release()
	if relay.Serve(ctx, task, os.Stdin, stdout) != nil {
		return ExitFailure
	}
	return ExitDone
}

// A runner is a solve or an optimisation.
type runner interface {
	split(ctx context.Context, stdout io.Writer) error
	solve(ctx context.Context, stdout, stderr io.Writer) (code int, err error)
}

// Run solves or optimises model, as the flags were registered, prints the result, and returns the exit
// code. successor, if not nil, is a program for the same model that takes the search over once it is ready.
func Run(program string, model *runtime.Model, successor relay.Successor, flags *Flags, stdout, stderr io.Writer) int {
	var j runner
	var err error
	if flags.optimizes() {
		j, err = flags.newOptimization(model, successor, flags, func(text string) { fmt.Fprintf(stderr, "%s: %s\n", program, text) })
	} else {
		j, err = newJob(model, successor, flags)
	}
	if err != nil {
		fmt.Fprintf(stderr, "%s: %v\n", program, err)
		return ExitUsage
	}
	ctx, release := flags.Limits()
	defer release()
	code := ExitDone
	if flags.Split > 0 {
		err = j.split(ctx, stdout)
	} else {
		code, err = j.solve(ctx, stdout, stderr)
	}
	if err != nil {
		fmt.Fprintf(stderr, "%s: %v\n", program, err)
		return ExitFailure
	}
	return code
}

// Limits returns a context that ends with a signal, or at the timeout.
func (t *Tuning) Limits() (context.Context, context.CancelFunc) {
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, release) // a second signal kills
	if t.Timeout == 0 {
		return ctx, release
	}
	ctx, cancel := context.WithTimeout(ctx, t.Timeout)
	return ctx, func() { cancel(); release() }
}
