package runtime_test

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/command/datafile"
	"github.com/hc4gen/hc4gen/runtime"
)

// An answer is what must hold of a model in testdata; see its README.
type answer struct {
	Roots, Inner, Outside [][]float64
	MaxBoxes              int         `json:"max_boxes"`
	NotInner              [][]float64 `json:"not_inner"`
	AllRoots              bool        `json:"all_roots"`
	NoUnique              bool        `json:"no_unique"`
	Unique                int
	Slack, Within         float64
	Flags, Error          string
}

func TestKnownAnswers(t *testing.T) {
	for _, dir := range []string{"../testdata/cases", "../testdata/estimation", "../testdata/everyday", "../testdata/speed"} {
		text, err := os.ReadFile(filepath.Join(dir, "answers.json"))
		if err != nil {
			t.Fatal(err)
		}
		var answers map[string]answer
		if err := json.Unmarshal(text, &answers); err != nil || len(answers) == 0 {
			t.Fatalf("%s: %v", dir, err)
		}
		for name, want := range answers {
			t.Run(name, func(t *testing.T) {
				if want.MaxBoxes > 1000 {
					long(t)
				}
				checkAnswer(t, filepath.Join(dir, name), want)
			})
		}
	}
}

func checkAnswer(t *testing.T, path string, want answer) {
	spec, err := gen.Load(path, gen.LoadOptions{})
	if want.Error != "" {
		if err == nil || !regexp.MustCompile(want.Error).MatchString(err.Error()) {
			t.Errorf("got %v, want %s", err, want.Error)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	width, table, _ := strings.Cut(strings.TrimPrefix(want.Flags, "-eps "), " -set ")
	eps, _ := strconv.ParseFloat(width, 64)
	model := spec.Interpret(gen.Options{})
	solver := newSolver(t, model, runtime.Options{Eps: eps, MaxNodes: 1e6})
	if _, name, isGiven := strings.Cut(table, "@{dir}/"); isGiven {
		cells, err := datafile.Read(filepath.Join(filepath.Dir(path), name), model.Tables()[0].Columns)
		if err := errors.Join(err, runtime.SetData(solver, model, model.Defaults(), cells)); err != nil {
			t.Fatal(err)
		}
	}
	result := solver.Solve(t.Context())
	holds := func(b runtime.Box, point []float64) bool {
		for i, x := range b.Bounds {
			if slack := want.Slack * (1 + math.Abs(point[i])); point[i] < x.Lo()-slack || point[i] > x.Hi()+slack {
				return false
			}
		}
		return true
	}
	for _, root := range want.Roots {
		if !slices.ContainsFunc(result.Boxes, func(b runtime.Box) bool { return holds(b, root) }) {
			t.Errorf("lost %v", root)
		}
	}
	for _, point := range want.Inner {
		if !slices.ContainsFunc(result.Boxes, func(b runtime.Box) bool { return b.Status == runtime.Inner && holds(b, point) }) {
			t.Errorf("no inner box holds %v", point)
		}
	}
	if want.MaxBoxes > 0 && len(result.Boxes) > want.MaxBoxes {
		t.Errorf("%d boxes, want at most %d", len(result.Boxes), want.MaxBoxes)
	}
	for _, b := range result.Boxes {
		holdsSome := func(points [][]float64) bool {
			return slices.ContainsFunc(points, func(p []float64) bool { return holds(b, p) })
		}
		if b.Status == runtime.Inner && holdsSome(want.NotInner) ||
			b.Status == runtime.Unique && (want.NoUnique || want.AllRoots && !holdsSome(want.Roots)) {
			t.Errorf("false proof: %+v", b)
		}
		if holdsSome(want.Outside) {
			t.Errorf("%v holds a point that is far from the solutions", b.Bounds)
		}
		if want.Within > 0 && !slices.ContainsFunc(want.Roots, func(root []float64) bool {
			for i, x := range b.Bounds {
				if math.Abs(x.Lo()-root[i]) > want.Within || math.Abs(x.Hi()-root[i]) > want.Within {
					return false
				}
			}
			return true
		}) {
			t.Errorf("far from any solution: %v", b.Bounds)
		}
	}
	if proved := count(result.Boxes, runtime.Unique); !result.Complete || proved < want.Unique || want.AllRoots && proved > len(want.Roots) {
		t.Errorf("complete %v with %d proofs, want %d", result.Complete, proved, want.Unique)
	}
}
