package gen

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/runtime"
)

var positioned = regexp.MustCompile(`^t\.\w+:(\d+:\d+| byte \d+): `)

// fuzz demands that any text gives a positioned error, or a model that compiles and runs.
func fuzz(f *testing.F, name string) {
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := Parse(name, []byte(text), LoadOptions{})
		if err != nil {
			if !positioned.MatchString(err.Error()) {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		if len(spec.model.Variables) > 50 || len(spec.model.Constraints) > 50 || spec.model.Extension != nil && len(spec.model.Extension.Templates) > 50 {
			return
		}
		checkGenerated(t, spec)
		spec.Explain(Options{})
		model := spec.Interpret(Options{})
		solver, err := runtime.NewSolver(model, runtime.Options{MaxNodes: 5, Workers: 1, Ratio: 0.1})
		if err != nil && strings.HasPrefix(err.Error(), "the defaults of") { // as for a row beyond a table
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if solver.Solve(t.Context()); model.Goal() != "" {
			solver.Optimize(t.Context()) // which may meet such a row too
			ignored, _ := Parse(name, []byte(text), LoadOptions{IgnoreObjective: true})
			ignored.Interpret(Options{})
		}
	})
}

func FuzzMinibex(f *testing.F) {
	for text := range minibexCases {
		f.Add(prelude + text + "\nend")
	}
	for text, want := range errorCases {
		if len(text) < 200 && !regexp.MustCompile("limit").MatchString(want) {
			f.Add(text)
		}
	}
	for text := range extensionCases {
		f.Add(text)
	}
	for text := range extensionErrors {
		f.Add(text)
	}
	fuzz(f, "t.mbx")
}

func FuzzRealPaver(f *testing.F) {
	for _, cases := range []map[string]string{realPaverCases, realPaverErrorCases} {
		for text := range cases {
			f.Add(text)
		}
	}
	fuzz(f, "t.rp")
}

func FuzzNL(f *testing.F) {
	samples, _ := filepath.Glob("internal/nl/testdata/*.nl")
	for _, path := range samples {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(data))
	}
	for _, body := range []string{"o5 v0 v1", "o35 o21 o22 v0 v1 o24 v1 n1 o43 v0 o4 v0 v1", "o64 2 n-1 n0 n2 v0", "o57 o55 v0 v1 n1"} {
		f.Add("g3 1 1 0\n2 1 0\n1 0\n0 0\n2 0 0\n0 0\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\nC0\n" + strings.ReplaceAll(body, " ", "\n") + "\nr\n4 1\nb\n0 -2 2\n3\n")
	}
	fuzz(f, "t.nl")
}
