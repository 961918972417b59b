package main

import (
	"errors"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/internal/output"
	"github.com/hc4gen/hc4gen/runtime"
)

const mainUsage = `Usage:
  hc4gen [flags] SPEC...         write Go; what go:generate runs
  hc4gen solve [flags] SPEC      generate, build and run
  hc4gen explain [flags] SPEC    show primitives, ω_C and admissibility
  hc4gen bench [flags] SPEC      compare engines and methods
`

func generate(args []string) int {
	c := newSubcommand("", mainUsage)
	var reader specFlags
	var options gen.Options
	reader.register(c)
	dir := c.String("o", ".", "write into this `directory`")
	c.StringVar(&options.Package, "pkg", "", "the Go package's `name`")
	c.BoolVar(&options.Main, "main", false, "write a standalone program with the flags of solve")
	hc3 := c.Bool("hc3", false, "also write code for the methods hc3 and hc3sb")
	simd := c.Bool("simd", true, "also write assembly for AVX2 and AVX-512")
	paths, code, ok := c.parse(args)
	if !ok {
		return code
	}
	if len(paths) == 0 {
		return c.misused(errors.New("no spec is given"))
	}
	options.NoRewrite = !reader.rewrite
	if !*simd {
		options.Engines = []runtime.Engine{runtime.Go}
	}
	if *hc3 {
		options.Methods = command.Methods
	}
	var files []gen.File
	for _, path := range paths {
		spec := reader.load(path)
		if spec == nil {
			return command.ExitUsage
		}
		generated, err := spec.Generate(options)
		if err != nil {
			return c.misused(err)
		}
		files = append(files, generated...)
	}
	if err := output.Write(*dir, files); err != nil {
		return c.failed(err)
	}
	return command.ExitDone
}
