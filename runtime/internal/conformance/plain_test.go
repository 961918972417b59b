package conformance

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/internal/lanemath"
	"github.com/hc4gen/hc4gen/runtime/internal/lanes"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/internal/systemtest"
)

// squares are small systems. The first, Noonburg's network, gets an added variable and suits the full strategy.
// The second suits the plain one. It has rows of each degree, a pole, an edge, an inequality and a fixed variable.
var squares = []string{
	`variables x[10] in [-10, 10]; constraints
	for i = 1:10; x(i)*(sum(j = 1:10, x(j)^2) - x(i)^2) - 1.1*x(i) + 1 = 0; end end`,
	`variables a in [-9, 9]; b in [-9, 9]; c in [-9, 9]; d in [-9, 9]; e in [-9, 9]; f in [-9, 9]; k in [2, 2]; constraints
	a*b - c*d + e*f - a*a = k; a*b*c - d*e + f = 1; a*a*b*c - d^4 + e*f*b = -3; a^5/9 - b*c*d*e*f = 0.5;
	sin(a + b) + c/(d - 1) + sqrt(e + 5) = 2; a + 2*b - c + d - 3*e + f = 1; a + b <= 3; end`,
}

func loadSquare(t testing.TB, i int) *gen.Spec {
	spec, err := gen.Parse("square.mbx", []byte(squares[i]), gen.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func newSolver(t *testing.T, model *runtime.Model, options runtime.Options) *runtime.Solver {
	solver, err := runtime.NewSolver(model, options)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// forEachSquare gives test the roots that the Go engine proves.
func forEachSquare(t *testing.T, test func(*testing.T, *runtime.Model, runtime.Engine, lanes.Engine, []runtime.Box)) {
	compiled(t)
	for _, model := range CompiledSquares {
		roots := newSolver(t, model, runtime.Options{Engine: runtime.Go, Workers: 1}).Solve(t.Context()).Boxes
		if len(roots) < 5 || slices.ContainsFunc(roots, func(b runtime.Box) bool { return b.Status != runtime.Unique }) {
			t.Fatalf("%s has the boxes %v", model.Name(), roots)
		}
		forEachEngineOf(t, model, func(t *testing.T, name runtime.Engine, vector lanes.Engine) { test(t, model, name, vector, roots) })
	}
}

func meets(a, b []interval.Interval) bool {
	return slices.EqualFunc(a, b, func(x, y interval.Interval) bool { return !interval.Intersect(x, y).IsEmpty() })
}

// A root anywhere in a box of any size must survive a step, and a small box must shrink fast.
func TestCompiledLaneNewtonKeepsRootsAndConverges(t *testing.T) {
	forEachSquare(t, func(t *testing.T, model *runtime.Model, _ runtime.Engine, vector lanes.Engine, roots []runtime.Box) {
		p, s := systemtest.Of(model, systemtest.Rewritten), randspec.New(11)
		node := p.Node()
		var unknowns []int
		for v, d := range node.Domains() {
			if d.Lo != d.Hi {
				unknowns = append(unknowns, v)
			}
		}
		stepper, source := lanemath.New(vector, p.System, p.Space, system.NewJacobian(p.System), unknowns), lanes.NewBatch(vector, p.System, p.Space)
		for range 3000 {
			held, size := make([][]interval.Interval, vector.Width), randspec.Pick(s, 0, 1e-14, 1e-6, 1e-3, 0.01, 0.03, 0.1, 0.3, 3, 1e200, math.Inf(1))
			for lane := range held {
				copy(node.Box, roots[s.IntN(len(roots))].Bounds)
				node.Define()
				held[lane] = slices.Clone(node.Box)
				for _, v := range unknowns {
					reach := func() float64 { return randspec.Pick(s, 0, size, size*(0.1+s.Float64())) }
					node.Box[v] = interval.Add(node.Box[v], interval.New(-reach(), reach()))
				}
				source.Load(lane, node.Box)
				stepper.Load(lane, source, lane)
			}
			stepper.Step(stepper.Differentiate())
			stepper.Score(1e-8)
			for lane, root := range held {
				stepper.Unload(lane, node.Box)
				if *stepper.Alive()>>lane&1 == 0 || !meets(node.Box, root) {
					t.Fatalf("size %g: %v is lost, and %v left", size, root, node.Box)
				}
				if size == 1e-6 && slices.ContainsFunc(node.Box, func(x interval.Interval) bool { return x.Width() > 1e-8 }) {
					t.Fatalf("a small box is left as %v", node.Box)
				}
			}
		}
	})
}

func checkEachOnce(t *testing.T, how string, found, roots []runtime.Box) {
	t.Helper()
	for _, root := range roots {
		if !slices.ContainsFunc(found, func(b runtime.Box) bool { return b.Status == runtime.Unique && meets(b.Bounds, root.Bounds) }) {
			t.Errorf("%s: %v is not proved", how, root.Bounds)
		}
	}
	if len(found) != len(roots) {
		t.Errorf("%s: %d boxes for %d roots", how, len(found), len(roots))
	}
}

func panicAtBox(t *testing.T, solver *runtime.Solver, last int) {
	defer func() { _ = recover() }()
	for range solver.Boxes(t.Context()) {
		if last--; last < 0 {
			panic("in the loop's body")
		}
	}
}

func TestCompiledPlainSearchFindsEachRootOnce(t *testing.T) {
	forEachSquare(t, func(t *testing.T, model *runtime.Model, engine runtime.Engine, vector lanes.Engine, roots []runtime.Box) {
		solver := newSolver(t, model, runtime.Options{Engine: engine, Workers: 1})
		first := solver.Solve(t.Context()).Clone()
		checkEachOnce(t, "alone", first.Boxes, roots)
		if math.Abs(first.Stats.Explored-1) > 1e-9 {
			t.Errorf("%v of the tree is explored", first.Stats.Explored)
		}
		// The full strategy's shaving takes far more. With only two slices it suits neither system.
		if each := first.Stats.Revisions / first.Stats.Nodes; (each < 200) != (model == CompiledSquares[1] || vector.Width == 2) {
			t.Errorf("%d revisions for a node show the wrong strategy", each)
		}
		var again runtime.Result
		if allocations := systemtest.Allocations(func() { again = solver.Solve(t.Context()) }); allocations > 0 {
			t.Errorf("a warm solver allocates %v times", allocations)
		}
		if again.Stats.Elapsed = first.Stats.Elapsed; !reflect.DeepEqual(again, first) {
			t.Errorf("a second search differs: %+v, then %+v", first.Stats, again.Stats)
		}
		for _, last := range []int{len(roots) / 3, len(roots) / 2} {
			panicAtBox(t, solver, last)
			checkEachOnce(t, "after a panic", solver.Solve(t.Context()).Boxes, roots)
		}
		checkEachOnce(t, "in parallel", newSolver(t, model, runtime.Options{Engine: engine, Workers: 3}).Solve(t.Context()).Boxes, roots)

		for _, options := range []runtime.Options{{MaxNodes: first.Stats.Nodes / 5}, {MaxSolutions: 3}} {
			options.Engine, options.Workers = engine, 1
			solver = newSolver(t, model, options)
			var found []runtime.Box
			for complete := false; !complete; {
				result := solver.Solve(t.Context()).Clone()
				solver.Resume(slices.Concat(found, result.Boxes))
				found = append(found, slices.DeleteFunc(result.Boxes, func(b runtime.Box) bool { return b.Status == runtime.Pending })...)
				complete = result.Complete
			}
			checkEachOnce(t, "resumed", found, roots)
		}
	})
}
