package gen

import (
	"regexp"
	"testing"

	"github.com/hc4gen/hc4gen/runtime"
)

var positioned = regexp.MustCompile(`^t\.\w+:\d+:\d+: `)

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
		if len(spec.model.Variables) > 50 || len(spec.model.Constraints) > 50 {
			return
		}
		checkGenerated(t, spec)
		spec.Explain(Options{})
		if _, err := spec.Interpret(Options{}).Solve(t.Context(), runtime.Options{MaxNodes: 5, Workers: 1, Ratio: 0.1}); err != nil {
			t.Fatal(err)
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
