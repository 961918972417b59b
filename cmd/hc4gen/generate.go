package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	goruntime "runtime"
	"strings"

	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/input"
	"github.com/hc4gen/hc4gen/cmd/hc4gen/internal/output"
	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/runtime"
)

const mainUsage = `hc4gen compiles systems of nonlinear constraints to Go, and finds all their solutions.

Usage:
  hc4gen [flags] SPEC...         write Go; what go:generate runs
  hc4gen solve [flags] SPEC      generate, build and run
  hc4gen optimize [flags] SPEC   prove the minimum or maximum of its objective
  hc4gen plot [flags] FILE       draw a result or a spec
  hc4gen explain [flags] SPEC    show primitives, ω_C, admissibility and rewrites
  hc4gen bench [flags] SPEC      compare engines and methods
  hc4gen merge [flags] PART...   join the parts of a split search
  hc4gen STUB -AMPL [NAME=VALUE] solve STUB.nl for Pyomo, JuMP or AMPL; -= lists the options

Each has its own help, as in "hc4gen solve -h". A file named - is standard input.

Examples:
  //go:generate go tool hc4gen model.mbx
  hc4gen -check model.mbx
  hc4gen -func distance scene.mbx
  hc4gen -main -o cmd/bratu -D n=50 bratu.mbx
`

func generate(args []string) int {
	c := newSubcommand("", mainUsage)
	var reader specFlags
	var options gen.Options
	reader.register(c)
	dir := c.String("o", ".", "write into this `directory`")
	c.StringVar(&options.Package, "pkg", "", "the Go package's `name` (default that of the directory's code, or the model's)")
	c.StringVar(&options.Name, "name", "", "the model's exported Go `name` (default from the spec's)")
	c.BoolVar(&options.Main, "main", false, "write a standalone program with the flags of solve and optimize")
	c.Func("func", "also write the spec's functions with these `names` in Go, with their gradients; may be repeated", func(names string) error {
		reader.functions = append(reader.functions, strings.Split(names, ",")...)
		return nil
	})
	hc3 := c.Bool("hc3", false, "also write code for the methods hc3 and hc3sb")
	simd := c.Bool("simd", true, "also write assembly for AVX2, AVX-512 and NEON")
	check := c.Bool("check", false, "write nothing, and exit 1 if the generated files are stale")
	version := c.Bool("version", false, "print the version")
	paths, code, ok := c.parse(args)
	switch {
	case !ok:
		return code
	case *version:
		fmt.Println("hc4gen", moduleVersion(), goruntime.Version())
		return command.ExitDone
	case len(paths) == 0:
		return c.misused(errors.New("no spec is given"))
	case len(paths) > 1 && (options.Main || options.Name != "" || reader.functions != nil):
		return c.misused(errors.New("-func, -main and -name take one spec"))
	}
	if options.NoRewrite = !reader.rewrite; *hc3 {
		options.Methods = command.Methods
	}
	if !*simd {
		options.Engines = []runtime.Engine{runtime.Go}
	}
	specs, err := input.Open(paths)
	if err != nil {
		return c.misused(err)
	}
	directory, err := output.Open(*dir, paths)
	if err != nil {
		return c.failed(err)
	}
	for _, file := range specs {
		spec := reader.load(file)
		if spec == nil {
			return command.ExitUsage
		}
		pkg := directory.Package()
		if options.Package != "" && pkg.HandWritten && options.Package != pkg.Name {
			return c.misused(fmt.Errorf("-pkg %s: %s holds package %s", options.Package, *dir, pkg.Name))
		}
		files, err := spec.Generate(joining(pkg, spec, options))
		if err != nil {
			return c.misused(fmt.Errorf("%s: %w", file, err))
		}
		if err := directory.Add(file.Path, files); err != nil {
			return c.failed(err)
		}
	}
	if *check {
		return reportStale(directory)
	}
	removed, err := directory.Commit()
	if err != nil {
		return c.failed(err)
	}
	for _, path := range removed {
		fmt.Fprintf(os.Stderr, "hc4gen: removed %s, which is no longer needed\n", path)
	}
	return command.ExitDone
}

// joining fits the options to the package that the code will join.
func joining(pkg output.Package, spec *gen.Spec, options gen.Options) gen.Options {
	options.Package = cmp.Or(options.Package, pkg.Name)
	options.Reserved = pkg.Reserved(cmp.Or(options.Name, spec.GoName()))
	if pkg.Cgo && options.Engines == nil {
		fmt.Fprintln(os.Stderr, "hc4gen: a package that uses cgo cannot hold assembly; for SIMD, give the model its own package")
		options.Engines = []runtime.Engine{runtime.Go}
	}
	return options
}

func reportStale(directory *output.Directory) int {
	write, remove := directory.Changes()
	for _, file := range write {
		fmt.Fprintf(os.Stderr, "%s is stale or missing; run go generate\n", file.Name)
	}
	for _, path := range remove {
		fmt.Fprintf(os.Stderr, "%s is no longer needed; run go generate\n", path)
	}
	if len(write)+len(remove) > 0 {
		return command.ExitFailure
	}
	return command.ExitDone
}
