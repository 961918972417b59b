package command

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/hc4gen/hc4gen/runtime"
)

// Main is a standalone program. It returns the exit code.
func Main(model *runtime.Model, args []string, stdout, stderr io.Writer) int {
	program := filepath.Base(args[0])
	set := flag.NewFlagSet(program, flag.ContinueOnError)
	var flags Flags
	flags.Register(set)
	usage := fmt.Sprintf("Usage: %s [flags]\n\nSolves %s, which is compiled into this program.\n", program, model.Name())
	rest, code, ok := Parse(set, args[1:], usage, stdout, stderr)
	if !ok {
		return code
	}
	err := flags.Check()
	if len(rest) > 0 {
		err = fmt.Errorf("unexpected argument %q: the model is built in", rest[0])
	}
	if err != nil {
		return UsageError(stderr, program, err)
	}
	return Run(program, model, &flags, stdout, stderr)
}

// Run solves model, prints the result, and returns the exit code.
func Run(program string, model *runtime.Model, flags *Flags, stdout, stderr io.Writer) int {
	options := flags.Options(flags.Method, flags.Engine)
	options.MaxSolutions = flags.MaxSolutions
	solver, err := runtime.NewSolver(model, options)
	if err != nil {
		fmt.Fprintf(stderr, "%s: %v\n", program, err)
		return ExitUsage
	}
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer release()
	if flags.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, flags.Timeout)
		defer cancel()
	}
	printer := NewPrinter(stdout, flags.Format, model.Variables())
	for box := range solver.Boxes(ctx) {
		if printer.Add(box) != nil {
			break
		}
	}
	return printer.Finish(program, solver.Stats(), stderr)
}
