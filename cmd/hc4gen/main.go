// Hc4gen compiles systems of nonlinear constraints to Go, and solves them.
// Run "hc4gen -h" for its usage.
package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/amplsolver"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/build"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/input"
	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/command"
)

func main() {
	delayFirstCollection()
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	subcommands := map[string]func([]string) int{"solve": solve, "optimize": optimize, "explain": explain, "bench": benchmark, "plot": plot, "merge": mergeParts}
	if len(args) > 0 && subcommands[args[0]] != nil && !slices.Contains(args, amplsolver.ClientFlag) {
		return subcommands[args[0]](args[1:])
	}
	if amplsolver.IsCall(args) {
		return solveForAMPL(args)
	}
	if len(args) == 1 && args[0] == build.BuilderCommand {
		return build.Builder()
	}
	if len(args) > 0 && args[0] == "help" {
		return run(append(args[1:], "-h"))
	}
	if len(args) > 0 && !strings.ContainsAny(args[0], `-./\`) {
		if _, err := os.Stat(args[0]); err != nil {
			return command.UsageError(os.Stderr, "hc4gen", fmt.Errorf("%q is neither a file nor one of %v", args[0], slices.Sorted(maps.Keys(subcommands))))
		}
	}
	return generate(args)
}

// A subcommand is a set of flags with its help.
type subcommand struct {
	*flag.FlagSet
	usage string
}

func newSubcommand(name, usage string) subcommand {
	return subcommand{flag.NewFlagSet(strings.TrimSpace("hc4gen "+name), flag.ContinueOnError), usage}
}

func (c subcommand) parse(args []string) (rest []string, code int, ok bool) {
	return command.Parse(c.FlagSet, args, c.usage, os.Stdout, os.Stderr)
}

// parseOne is parse for a subcommand that takes exactly one file. check, if not
// nil, judges the flags.
func (c subcommand) parseOne(args []string, check func() error) (file input.File, code int, ok bool) {
	rest, code, ok := c.parse(args)
	if !ok {
		return file, code, false
	}
	if len(rest) != 1 {
		return file, c.misused(fmt.Errorf("want one file, got %d", len(rest))), false
	}
	if check != nil {
		if err := check(); err != nil {
			return file, c.misused(err), false
		}
	}
	files, err := input.Open(rest)
	if err != nil {
		return file, c.misused(err), false
	}
	return files[0], 0, true
}

func (c subcommand) misused(err error) int { return command.UsageError(os.Stderr, c.Name(), err) }

func (c subcommand) failed(err error) int {
	fmt.Fprintf(os.Stderr, "%s: %v\n", c.Name(), err)
	return command.ExitFailure
}

// specFlags are the flags of every subcommand that reads a spec.
type specFlags struct {
	defines   map[string]string
	rewrite   bool
	functions []string // only to generate
}

func (f *specFlags) register(c subcommand) {
	f.defines = map[string]string{}
	c.BoolVar(&f.rewrite, "rewrite", true, "factor and complete squares for the methods auto and bc4")
	c.Func("D", "override a constant, as `name=value`; may be repeated", func(text string) error {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return errors.New("want name=value")
		}
		f.defines[name] = value
		return nil
	})
}

// args returns the flags, for another hc4gen process.
func (f *specFlags) args() []string {
	args := []string{fmt.Sprint("-rewrite=", f.rewrite)}
	for name, value := range f.defines {
		args = append(args, "-D", name+"="+value)
	}
	return args
}

// load prints the spec's warnings, or its errors and returns nil.
func (f *specFlags) load(file input.File) *gen.Spec {
	return diagnosed(file.Spec(gen.LoadOptions{Defines: f.defines, Functions: f.functions}))
}

// diagnosed is load for a spec that has been read.
func diagnosed(spec *gen.Spec, err error) *gen.Spec {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return nil
	}
	for _, warning := range spec.Warnings() {
		fmt.Fprintln(os.Stderr, warning)
	}
	return spec
}
