package gen

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/amd64"
	"github.com/hc4gen/hc4gen/gen/internal/arm64"
	"github.com/hc4gen/hc4gen/gen/internal/assembly"
	"github.com/hc4gen/hc4gen/gen/internal/gocode"
	"github.com/hc4gen/hc4gen/gen/internal/interp"
	"github.com/hc4gen/hc4gen/gen/internal/passes"
	"github.com/hc4gen/hc4gen/gen/internal/schedule"
	"github.com/hc4gen/hc4gen/internal/handover/frontier"
	"github.com/hc4gen/hc4gen/runtime"
)

// Options steers compilation. The zero value is the best default.
type Options struct {
	// Package names the Go package. The default is the model's name in lower
	// case, or main if Main is set.
	Package string
	// Name is the model's exported Go name. The default comes from the spec's
	// file: broyden-banded.mbx gives BroydenBanded.
	Name string
	// Reserved lists the names that the package already declares. Imports are
	// renamed to avoid them, and a clash with the model's own names is an error.
	Reserved []string
	// Main adds a main function with the flags of "hc4gen solve".
	Main bool
	// Methods lists the methods to compile for. The default is all but HC3 and HC3SB.
	Methods []runtime.Method
	// Engines lists the engines to compile for. Go is always one, so a list of Go
	// alone means no assembly. The default is all.
	Engines []runtime.Engine
	// NoRewrite keeps the constraints as written for Auto and BC4 too.
	NoRewrite bool
}

// A File is a generated file.
type File struct {
	Name    string // without a directory
	Content []byte
}

// GoName returns the default of [Options.Name].
func (s *Spec) GoName() string {
	return gocode.ExportedName(strings.TrimSuffix(s.model.File, filepath.Ext(s.model.File)), "Model")
}

// Generate returns the model's source files. Equal input gives equal output.
func (s *Spec) Generate(options Options) ([]File, error) {
	name := cmp.Or(options.Name, s.GoName())
	pkg := options.Package
	if pkg == "" {
		if pkg = strings.ToLower(name); options.Main {
			pkg = "main"
		} else if token.IsKeyword(pkg) || pkg == "main" || pkg == "init" {
			pkg += "model"
		}
	}
	switch {
	case !token.IsIdentifier(name) || !token.IsExported(name):
		return nil, fmt.Errorf("the model's name, %q, is not an exported Go name", name)
	case !token.IsIdentifier(pkg) || pkg == "_":
		return nil, fmt.Errorf("%q is not a Go package name", pkg)
	case options.Main && pkg != "main":
		return nil, fmt.Errorf("a main function needs package main, not %s", pkg)
	}
	target := gocode.Options{Package: pkg, Name: name, Main: options.Main, InstructionSets: options.instructionSets(), Reserved: options.Reserved}
	if len(s.model.Variables) == 0 { // it has only functions
		if target.InstructionSets = nil; options.Main {
			return nil, errors.New("a main function needs a spec with variables")
		}
	}
	names := target.Declares(s.model)
	for i, declared := range names {
		if slices.Contains(names[:i], declared) {
			return nil, fmt.Errorf("two things would be named %s in Go; rename a function in the spec", declared)
		}
		if slices.Contains(options.Reserved, declared) {
			return nil, fmt.Errorf("package %s already declares %s; choose another name or directory", pkg, declared)
		}
	}
	plan, stem := s.plan(options), strings.ToLower(name)+"_hc4"
	plan.LaneAdjoints = plan.Kernel.Objective != nil || len(options.Methods) == 0 || slices.Contains(options.Methods, runtime.Auto) || slices.Contains(options.Methods, "")
	code, err := gocode.File(plan, target)
	files := []File{{stem + ".go", code}}
	if err != nil || target.InstructionSets == nil {
		return files, err
	}
	laneFiles, err := gocode.LaneFiles(plan, target)
	for _, file := range laneFiles {
		files = append(files, File{stem + file.Suffix, file.Content})
	}
	return files, err
}

func (o Options) instructionSets() (sets []*assembly.ISA) {
	if len(o.Engines) == 0 || slices.Contains(o.Engines, runtime.AVX2) {
		sets = append(sets, amd64.AVX2)
	}
	if len(o.Engines) == 0 || slices.Contains(o.Engines, runtime.AVX512) {
		sets = append(sets, amd64.AVX512)
	}
	if len(o.Engines) == 0 || slices.Contains(o.Engines, runtime.NEON) {
		sets = append(sets, arm64.NEON)
	}
	return sets
}

// Interpret returns a model that needs no Go compiler. It computes the bounds
// that generated code computes, more slowly.
func (s *Spec) Interpret(options Options) *runtime.Model {
	return runtime.NewExtendedModel(interp.Model(s.plan(options)))
}

// plan runs the passes between the model and the back ends.
func (s *Spec) plan(options Options) *schedule.Plan { return s.start(options).Finish().Plan }

// start returns the model before the first pass.
func (s *Spec) start(options Options) *passes.State {
	methods := options.Methods
	if len(methods) == 0 {
		methods = []runtime.Method{runtime.Auto, runtime.HC4}
	}
	wanted := func(candidates ...runtime.Method) bool {
		return slices.ContainsFunc(methods, func(m runtime.Method) bool { return slices.Contains(candidates, cmp.Or(m, runtime.Auto)) })
	}
	return &passes.State{Model: s.model, Targets: passes.Targets{
		Written:    wanted(runtime.HC4, runtime.HC4SB),
		Primitives: wanted(runtime.HC3, runtime.HC3SB),
		Auto:       wanted(runtime.Auto, runtime.BC4),
		Objective:  s.model.Objective != nil && wanted(runtime.Auto, frontier.Method),
		NoRewrite:  options.NoRewrite,
	}}
}
