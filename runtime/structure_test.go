package runtime_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/internal/systemtest"
)

// bands has the equation at x(k) of some banded families, as a format of the terms before and after it.
var bands = map[string]string{
	"tridiagonal": "(3 - 2*x(k))*x(k) - %s - 2*%s + 1 = 0",
	"boundary":    "2*x(k) - %s - %s + (x(k) + k/(n+1) + 1)^3/(2*(n+1)^2) = 0",
}

func banded(t testing.TB, name string, n int) *runtime.Model {
	if bands[name] == "" {
		return scaled(t, name, n)
	}
	equation := fmt.Sprintf(bands[name], "sum(j = max(1,k-1):k-1, x(j))", "sum(j = k+1:min(n,k+1), x(j))")
	return interpret(t, fmt.Sprintf("constants n = %d; variables x[n] in [-100, 100]; constraints for k = 1:n; %s; end end", n, equation))
}

func BenchmarkBanded(b *testing.B) {
	for _, name := range []string{"broyden-banded", "tridiagonal", "boundary"} {
		for _, n := range []int{100, 1000, 10000} {
			b.Run(fmt.Sprintf("model=%s/n=%d", name, n), func(b *testing.B) {
				solver := newSolver(b, banded(b, name, n), runtime.Options{Workers: 1})
				for b.Loop() {
					solver.Solve(b.Context())
				}
			})
		}
	}
}

func TestMonotoneBandsNeedNoSplitInAnyOrder(t *testing.T) {
	const n = 150
	s := randspec.New(1)
	name := s.Perm(n)
	at := func(array string, k int) string {
		if k < 0 || k == n {
			return "0"
		}
		return fmt.Sprintf("%s(%d)", array, name[k]+1)
	}
	var equations []string
	for k := range n {
		for _, pair := range [][2]string{{"u", "v"}, {"v", "u"}} {
			x, y := pair[0], pair[1]
			equations = append(equations, fmt.Sprintf("2*%s - %s - %s + (%[1]s^3 + 2*%[1]s - %[4]s - 1)/%d = 0", at(x, k), at(x, k-1), at(x, k+1), at(y, k), n*n))
		}
	}
	s.Shuffle(len(equations), func(i, j int) { equations[i], equations[j] = equations[j], equations[i] })
	model := short(t, fmt.Sprintf("u[%d] in [-100, 100]; v[%[1]d] in [-100, 100] | %s", n, strings.Join(equations, ";")))
	if got := solve(t, model, runtime.Options{MaxNodes: 2}); len(got.Boxes) != 1 || got.Boxes[0].Status != runtime.Unique || got.Stats.Nodes != 1 {
		t.Errorf("%d boxes after %d nodes", len(got.Boxes), got.Stats.Nodes)
	}
}

// copies is k systems with eight roots each, which take some search, beside other variables and constraints.
func copies(t testing.TB, k int, variables, constraints string) *runtime.Model {
	return interpret(t, fmt.Sprintf(`constants k = %d;
variables %s a[k] in [-10,10]; b[k] in [-10,10]; c[k] in [-10,10]; d[k] in [-10,10];
constraints %s for i = 1:k;
  a(i) + b(i) + c(i) + d(i) = 1;
  a(i)*b(i) + b(i)*c(i) + c(i)*d(i) + 2*d(i)*a(i) = -3;
  a(i)*b(i)*c(i) + b(i)*c(i)*d(i) + c(i)*d(i)*a(i) + d(i)*a(i)*b(i) = 0.5;
  a(i)*b(i)*c(i)*d(i) = 1;
end end`, k, variables, constraints))
}

func TestIndependentCopiesCostTheirSumAndTheirResults(t *testing.T) {
	const roots = 8 * 8 * 8
	model := copies(t, 3, "", "")
	for _, workers := range []int{1, 3} {
		got := solve(t, model, runtime.Options{Workers: workers})
		if count(got.Boxes, runtime.Unique) != roots || clusters(got.Boxes) != roots || len(got.Boxes) != roots || got.Stats.Nodes > 2*roots+50 {
			t.Errorf("%d workers: %d boxes after %d nodes", workers, len(got.Boxes), got.Stats.Nodes)
		}
	}
	solver := newSolver(t, copies(t, 2, "", ""), runtime.Options{Workers: 1})
	first := solver.Solve(t.Context()).Stats.Projections
	solver.Solve(t.Context())
	if allocations := systemtest.Allocations(func() { solver.Solve(t.Context()) }); allocations > 0 || solver.Stats().Projections != first {
		t.Errorf("a warm solver allocates %v times, and takes %d projections after %d", allocations, solver.Stats().Projections, first)
	}
}

func TestComponentWithoutARootEndsTheSearch(t *testing.T) {
	const rootless = "sin(7*p*q) + cos(9*p - q) = 1.5; sin(7*q*p + 0.001)*cos(9*p - q + 0.001) = 0.2;"
	if got := solve(t, copies(t, 8, "p in [-2, 2]; q in [-2, 2];", rootless), runtime.Options{MaxNodes: 100}); !got.Complete || len(got.Boxes) > 0 {
		t.Errorf("%d boxes after %d nodes", len(got.Boxes), got.Stats.Nodes)
	}
}

func TestStoppedSearchOfComponentsCoversAndResumes(t *testing.T) {
	model := copies(t, 2, "z;", "z^2 = 2;")
	roots := solve(t, model, runtime.Options{}).Boxes
	var found, pending []runtime.Box
	for first := true; first || pending != nil; first = false {
		solver := newSolver(t, model, runtime.Options{MaxNodes: 40, Workers: 1})
		if !first {
			solver.Resume(slices.Concat(found, pending))
		}
		found, pending = searchOn(t, solver, found)
		for _, root := range roots {
			if !covered(found, root.Bounds, 0) && !covered(pending, root.Bounds, 0) {
				t.Fatalf("lost %v", root.Bounds)
			}
		}
	}
	if len(roots) != 128 || count(found, runtime.Unique) != 128 || len(found) != 128 {
		t.Errorf("%d roots at once, and %d in stages", len(roots), len(found))
	}
}

// Each block has planted roots at which x is one of two numbers, and y follows from it and from an earlier block.
func TestNoPlantedRootOfRandomBlocksIsLost(t *testing.T) {
	s := randspec.New(2)
	for range 60 {
		k, roots, text := 2+s.IntN(3), [][]float64{nil}, ""
		variables := ""
		for i := range k {
			p, q, input := float64(s.IntN(17)-8)/4, float64(s.IntN(17)-8)/4+0.125, s.IntN(2*k)
			shift := "0"
			if input < i {
				shift = fmt.Sprint("x", input)
			}
			variables += fmt.Sprintf("x%d%s; y%[1]d in [-30, 30];", i, randspec.Pick(s, " in [-9, 9]", " in [-2, 2.125]", ""))
			text += fmt.Sprintf("(x%d - (%v))*(y%[1]d - %[4]s - (%[3]v)) = 0; sinh(x%[1]d - y%[1]d + %[4]s) = 0;", i, p, q, shift)
			var longer [][]float64
			for _, root := range roots {
				for _, x := range []float64{p, q} {
					y := x
					if input < i {
						y += root[2*input]
					}
					longer = append(longer, append(slices.Clone(root), x, y))
				}
			}
			roots = longer
		}
		got := solve(t, interpret(t, "variables "+variables+" constraints "+text+" end"), runtime.Options{Workers: 1})
		for _, root := range roots {
			if !covered(got.Boxes, points(root...), 0) {
				t.Fatalf("%s %s: lost %v", variables, text, root)
			}
		}
		if unique := count(got.Boxes, runtime.Unique); unique > len(roots) || unique < len(roots) && !strings.Contains(variables, "2.125") {
			t.Errorf("%s %s: %d of %d roots are proved", variables, text, unique, len(roots))
		}
	}
}
