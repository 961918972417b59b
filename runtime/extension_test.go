package runtime_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

const differences = `constants *gap = 0; *a[] = (1; 2); *b[][2] = ((1, 1); (2, 2)); variables x in [-99, 99];
constraints x = gap + sum(i = 1:rows(a), ln(a(i))*0 + a(i) - b(i, 2)); end`

func TestDataIsCheckedWhole(t *testing.T) {
	model := interpret(t, differences)
	solver := newSolver(t, model, runtime.Options{})
	check := func(want float64) {
		t.Helper()
		if boxes := solver.Solve(t.Context()).Boxes; len(boxes) != 1 || !boxes[0].Bounds[0].Equal(interval.Point(want)) {
			t.Fatalf("got %v, want %v", boxes, want)
		}
	}
	check(0)
	if err := runtime.SetData(solver, model, []float64{1}, []float64{5, 6, 7}, []float64{0, 1, 0, 2, 0, 3}); err != nil {
		t.Fatal(err)
	}
	for want, tables := range map[string][][]float64{
		"b has 1 row(s), but line 2 of the spec needs row 2":    {{1, 2}, {0, 1}},
		"3 values do not make rows of 2 for b":                  {{1}, {0, 1, 2}},
		"a: row 2, column 1 is empty, infinite or not a number": {{1, math.Inf(1)}, {0, 1, 0, 1}},
		"a constant on line 2 of the spec may be undefined":     {{1, 2, -3}, {0, 1, 0, 1, 0, 1}},
		"1 tables for the 2 of test.mbx":                        {{1}},
		"a exceeds the limit of 1000000 rows":                   {make([]float64, 1_000_001), nil},
	} {
		if err := runtime.SetData(solver, model, []float64{9}, tables...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		check(13)
	}
	if err := solver.SetParameters(model, points(2)); err != nil {
		t.Fatal(err)
	}
	check(14)
	if err := runtime.SetData(solver, model, []float64{3}, nil, nil); err != nil {
		t.Fatal(err)
	}
	check(3)
}

func TestLoopsOverPairsOfRowsMeetTheirLimit(t *testing.T) {
	model := interpret(t, `constants *t[] = (1; 2); variables x;
		constraints for i = 1:rows(t); for j = 1:1000*rows(t); x >= t(i); end end end`)
	err := runtime.SetData(newSolver(t, model, runtime.Options{}), model, nil, make([]float64, 10_000))
	if err == nil || !strings.Contains(err.Error(), "the loops exceed the limit of 8000000 turns and parts, on line 2") {
		t.Error(err)
	}
}

func TestWhatCannotRunIsRefused(t *testing.T) {
	for _, c := range []struct {
		text   string
		method runtime.Method
		want   string
	}{
		{"constants *t[] = 1; variables x; constraints x = t(2); end", runtime.Auto, "the defaults of test.mbx do not suit it: t has 1 row(s)"},
		{"variables x; constraints x = 1 or x = 2; end", runtime.HC3, `method hc3 cannot decompose tables, "or"`},
	} {
		if _, err := runtime.NewSolver(interpret(t, c.text), runtime.Options{Method: c.method}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestRowsOfEquationsAreProved(t *testing.T) {
	model := interpret(t, `constants *p[][2] = (0, 0); variables c[2] in [-9, 9]; r in [0, 9];
		constraints for i = 1:rows(p); norm(c - p(i)') = r; end end`)
	solver := newSolver(t, model, runtime.Options{})
	if err := runtime.SetData(solver, model, nil, []float64{0, 0, 2, 0, 0, 3}); err != nil {
		t.Fatal(err)
	}
	boxes := solver.Solve(t.Context()).Boxes
	if len(boxes) != 1 || boxes[0].Status != runtime.Unique || !near(boxes[0].Bounds, points(1, 1.5, math.Sqrt(3.25)), 1e-15) {
		t.Error(boxes)
	}
}

func TestComplementarityIsProvedOnTheEdge(t *testing.T) {
	boxes := solve(t, short(t, "x[2] in [0, 9] | f = x(1)^3 + x(2) - 2; g = x(1) + x(2) + 1; x(1) = 0 and f >= 0 or f = 0; x(2) = 0 and g >= 0 or g = 0"), runtime.Options{}).Boxes
	if len(boxes) != 1 || boxes[0].Status != runtime.Unique || !near(boxes[0].Bounds, points(math.Cbrt(2), 0), 1e-15) {
		t.Error(boxes)
	}
}

func TestACountThatIsARangeCoversAllAndProvesEach(t *testing.T) {
	model := interpret(t, "constants *k = [1, 2]; variables x in [0, 9]; constraints atleast k; x <= 2; x <= 5; end end")
	boxes := solve(t, model, runtime.Options{Eps: 0.01}).Boxes
	inner := slices.DeleteFunc(slices.Clone(boxes), func(b runtime.Box) bool { return b.Status != runtime.Inner })
	if !covered(boxes, points(5), 0) || covered(boxes, points(5.1), 0) || !covered(inner, points(1.9), 0) || covered(inner, points(2.01), 0) {
		t.Error(boxes)
	}
}

func TestProjectionsHaveTheirAreas(t *testing.T) {
	for text, want := range map[string]float64{
		"exists z; constraints x^2 + y^2 + z^2 = 1":                                                      math.Pi,
		"exists z; constraints z^4 - 2*z^2 + x^2 + y^2 <= 0":                                             math.Pi,
		"exists z; constraints (x - z)^2 + y^2 <= 0.25; z^2 <= 0.25":                                     1 + math.Pi/4,
		"exists r in [0.5, 1]; a in [0, 3]; constraints x = r*cos(a); y = r*sin(a)":                      1.125,
		"exists u in [0, 1]; v in [0, 1]; constraints x = u or x = u - 2; y = v^2":                       2,
		"exists n in [-3, 3]; u in [0, 1]; constraints integer(n); x = n + u/2; abs(y) <= 0.5; n^2 <= 1": 1.5,
	} {
		inner, all := 0.0, 0.0
		for _, b := range solve(t, interpret(t, "variables x in [-2, 2]; y in [-2, 2];"+text+"; end"), runtime.Options{Eps: 0.02}).Boxes {
			area := b.Bounds[0].Width() * b.Bounds[1].Width()
			if all += area; b.Status == runtime.Inner {
				inner += area
			}
		}
		if !(0.9*want < inner && inner <= want+1e-9 && want <= all+1e-9 && all < 1.1*want) {
			t.Errorf("%s: the area is in [%v, %v], want %v", text, inner, all, want)
		}
	}
}

func TestOptimaWithExtensions(t *testing.T) {
	const head = "constants *t[][2] = ((0, 1); (1, 3); (2, 4); (3, 30)); variables a in [-50, 50]; b in [-50, 50];"
	for text, want := range map[string]float64{
		"minimize sum(i = 1:rows(t) - 1, (a*t(i, 1) + b - t(i, 2))^2);":                                                         1.0 / 6,
		"maximize rows(t) - sum(i = 1:2, (a - t(i, 2))^2) - b^2;":                                                               2,
		"exists e in [0, 99]; minimize e; constraints for i = 1:rows(t) - 1; abs(a*t(i, 1) + b - t(i, 2)) <= e; end end":        0.25,
		"maximize a; constraints atleast rows(t) - 1; for i = 1:rows(t); a*t(i, 1) + b - t(i, 2) in [-1, 1]; end end end":       2.5,
		"minimize (a - 1)^2 + (b - 2)^2; constraints a^2 + b^2 = 1.1 or a + b = 7 and a*b = 2.1; end":                           6.1 - 2*math.Sqrt(5.5),
		"exists u in [0, 1]; v in [1, 2]; maximize a + b; constraints a = cos(u) + v; b = sin(u) - v^2; v <= 1.5 or a = 0; end": math.Sqrt2,
	} {
		for _, slack := range []float64{0, -1} {
			least, err := newSolver(t, interpret(t, head+text), runtime.Options{Slack: slack, MaxNodes: 1e5}).Optimize(t.Context())
			if err != nil || !least.Complete || len(least.Best) != 2 || !near([]interval.Interval{least.Value}, points(want), 1e-7) {
				t.Errorf("%s: got %+v and %v, want %v", text, least, err, want)
			}
		}
	}
}

func TestAnOptimizerFollowsItsData(t *testing.T) {
	model := interpret(t, "constants *t[] = 0; variables m in [-9, 9]; minimize 1 + sum(i = 1:rows(t), (m - t(i))^2);")
	solver := newSolver(t, model, runtime.Options{Workers: 1})
	for _, c := range []struct {
		rows []float64
		want float64
	}{{[]float64{1, 3}, 3}, {[]float64{0, 4}, 9}, {[]float64{1, 2, 6}, 15}, {nil, 1}} {
		optimize := func() {
			err := runtime.SetData(solver, model, nil, c.rows)
			if least, _ := solver.Optimize(t.Context()); err != nil || !least.Complete || !least.Value.Contains(c.want) {
				t.Fatalf("%v gives %v and %v", c.rows, least.Value, err)
			}
		}
		optimize()
		if n := testing.AllocsPerRun(3, optimize); n != 0 {
			t.Errorf("%v: %v allocations", c.rows, n)
		}
	}
}

func TestWarmSearchesOfFormulasDoNotAllocate(t *testing.T) {
	for _, text := range []string{
		"variables x in [-9, 9]; y in [-9, 9]; constraints x^2 + y^2 = 23; x = 3 or y = 4 and x <= 0; end",
		"variables x in [0, 1]; y in [0, 1]; exists a in [0, 2]; r in [0, 1]; constraints x = r*cos(a); y = r*sin(a); a <= 1 or r <= 0.5; end",
	} {
		solver := newSolver(t, interpret(t, text), runtime.Options{Eps: 0.2, Workers: 1})
		first := solver.Solve(t.Context()).Clone()
		if n := testing.AllocsPerRun(2, func() { solver.Solve(t.Context()) }); n != 0 {
			t.Errorf("%s: %v allocations", text, n)
		}
		if again := solver.Solve(t.Context()); again.Stats.Revisions != first.Stats.Revisions || len(first.Boxes) < 3 {
			t.Errorf("%s: %+v, and then %+v", text, first.Stats, again.Stats)
		}
	}
}

// The rows are those of a cubic, but for residuals that no cubic explains.
func TestALinearFitClosesWithFewSplits(t *testing.T) {
	model := interpret(t, `constants *d[][2] = ((-2, -7); (-1, -5); (0, 6); (1, -3); (2, 9)); variables c[4] in [-100, 100];
		minimize sum(i = 1:rows(d), (sum(k = 1:4, c(k)*(d(i, 1) + 2)^(k - 1)) - d(i, 2))^2)/rows(d);`)
	least, err := newSolver(t, model, runtime.Options{Workers: 1, MaxNodes: 100}).Optimize(t.Context())
	if err != nil || !least.Complete || !least.Value.Contains(14) {
		t.Errorf("got %+v and %v", least, err)
	}
}

// Newton's box around either root reaches the other, which is of another branch.
func TestCloseRootsOfTwoBranchesAreBothKept(t *testing.T) {
	roots := []float64{math.Sqrt2, math.Sqrt(2.00000000001)}
	boxes := solve(t, short(t, "x in [0, 9] | x^2 = 2 or x^2 = 2.00000000001"), runtime.Options{Eps: 1e-14}).Boxes
	for _, root := range roots {
		if !covered(boxes, points(root), 1e-15) {
			t.Errorf("%v is lost: %v", root, boxes)
		}
	}
	for _, b := range boxes {
		if b.Isolation != nil && interval.New(roots[0], roots[1]).Subset(b.Isolation[0]) {
			t.Errorf("%v isolates nothing", b.Isolation)
		}
	}
}
