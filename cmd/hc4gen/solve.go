package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/build"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/internal/command/relay"
	"github.com/hc4gen/hc4gen/runtime"
)

const solveUsage = `Usage: hc4gen solve [flags] SPEC

Finds all solutions of SPEC. The search starts at once, on the interpreter, and moves to
generated code if it outlasts the build. That code is cached.
An objective is ignored; "hc4gen optimize" finds its best value.
A SPEC of - is standard input.
` + command.ExitCodes + `
Examples:
  hc4gen solve -D n=10 specs/feigenbaum.mbx
  hc4gen solve -method hc4 -eps 1e-6 -timeout 30s -json model.rp
  hc4gen solve -set target=1,0.5 examples/arm/arm.mbx
  hc4gen solve -set readings=@decay.csv examples/fit/fit.mbx
  hc4gen solve -checkpoint job model.mbx
`

func solve(args []string) int {
	c := newSubcommand("solve", solveUsage)
	var flags command.Flags
	flags.Register(c.FlagSet)
	return launch{subcommand: c, argv: []string{c.Name()}}.search(&flags, args)
}

// search reads a command line whose flags are registered, and fills in and runs the launch.
func (l launch) search(flags *command.Flags, args []string) int {
	c := l.subcommand
	var reader specFlags
	flags.Data = command.Tables{}
	forwarded := map[string]bool{}
	c.VisitAll(func(f *flag.Flag) { forwarded[f.Name] = true })
	reader.register(c)
	file, code, ok := c.parseOne(args, func() error { return flags.Settle(c.FlagSet) })
	if !ok {
		return code
	}
	if err := checkEngine(flags.Engine); err != nil {
		return c.misused(err)
	}
	order, err := file.Order(reader.defines, build.Options(flags.Method, flags.Engine, reader.rewrite))
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return command.ExitUsage
	}
	l.order, l.engine, l.workers = order, flags.Engine, flags.Workers
	l.buildFirst = flags.Split > 0 // the parts must not depend on when a build ends
	l.interpret = func(model *runtime.Model, successor relay.Successor) int {
		return command.Run(c.Name(), model, successor, flags, os.Stdout, os.Stderr)
	}
	c.Visit(func(f *flag.Flag) {
		if forwarded[f.Name] {
			l.argv = append(l.argv, "-"+f.Name+"="+f.Value.String())
		}
	})
	return l.run()
}
