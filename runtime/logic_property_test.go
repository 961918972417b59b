package runtime_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func (c *claimant) solver(t *testing.T, model *runtime.Model, options runtime.Options) *runtime.Solver {
	solver := newSolver(t, model, options)
	if err := runtime.SetData(solver, model, []float64{float64(c.spare)}, c.cells()); err != nil {
		t.Fatal(err)
	}
	return solver
}

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 8
	}
	return n
}

func TestPlantedFormulas(t *testing.T) {
	solutions, inner, projected := 0, 0, 0
	for seed := range seeds(160) {
		c := newClaimant(randspec.New(seed))
		hidden, all := c.problem()
		text, grid := claimed+hidden+all.text, gridSolutions(all)
		options := runtime.Options{Eps: 0.2, Workers: 1 + int(seed%2), MaxNodes: []int64{600, 600, 20}[seed%3]}
		if seed%5 == 0 {
			options.Method = randspec.Pick(c.Source, runtime.HC4, runtime.HC4SB, runtime.BC4)
		}
		solver := c.solver(t, interpret(t, text), options)
		boxes := solver.Solve(t.Context()).Boxes
		for _, point := range grid {
			if !slices.ContainsFunc(boxes, func(b runtime.Box) bool { return holdsPoint(b.Bounds, point) }) {
				t.Fatalf("seed %d loses %v of\n%s", seed, point, text)
			}
		}
		for _, point := range grid[:min(len(grid), 10)] {
			box := []interval.Interval{c.Around(point[0]), c.Around(point[1])}
			if !solver.Contract(box) || !holdsPoint(box, point) {
				t.Fatalf("seed %d: Contract loses %v of\n%s", seed, point, text)
			}
		}
		for _, b := range boxes {
			if b.Status != runtime.Inner {
				continue
			}
			for corner := range 5 {
				x, y := b.Bounds[0], b.Bounds[1]
				point := [][]float64{{x.Lo(), y.Lo()}, {x.Lo(), y.Hi()}, {x.Hi(), y.Lo()}, {x.Hi(), y.Hi()}, {x.Mid(), y.Mid()}}[corner]
				if !all.holds(exactPoint(point...)) {
					t.Fatalf("seed %d: the inner box %v holds %v, which is no solution of\n%s", seed, b.Bounds, point, text)
				}
			}
			if inner++; hidden != "" {
				projected++
			}
		}
		solutions += len(grid)
	}
	t.Logf("%d solutions, and %d inner boxes, %d of them of projections", solutions, inner, projected)
	if least := int(seeds(160)); solutions < 10*least || inner < 4*least || projected < least {
		t.Error("that is too few to show anything")
	}
}

func TestPlantedFormulasWithAnObjective(t *testing.T) {
	closed := uint64(0)
	for seed := range seeds(120) {
		c := newClaimant(randspec.New(seed))
		value := c.terms[0].minus(c.number()).squared().plus(c.terms[1].times(c.number()))
		if seed%3 == 0 {
			value = value.plus(c.sum().abs())
		}
		hidden, all := c.problem()
		text := claimed + hidden + "minimize " + value.text + ";" + all.text
		solver := c.solver(t, interpret(t, text), runtime.Options{Workers: 1 + int(seed%2), MaxNodes: 300, Slack: []float64{0, -1}[seed/2%2]})
		least, err := solver.Optimize(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, point := range gridSolutions(all) {
			if x := value.at(exactPoint(point...)); x != nil && (least.Value.IsEmpty() || !math.IsInf(least.Value.Lo(), -1) && x.Cmp(exactly(least.Value.Lo())) < 0) {
				t.Fatalf("seed %d: %v is below the minimum %v of\n%s", seed, point, least.Value, text)
			}
		}
		if least.Complete {
			closed++
		}
		// Only without hidden variables does the point alone show that it is feasible.
		if best := least.Best; best != nil && hidden == "" && best[0].Width()+best[1].Width() == 0 {
			if seed/2%2 == 0 {
				c.slack.SetFloat64(1e-8)
			}
			point := exactPoint(best[0].Lo(), best[1].Lo())
			if !all.holds(point) || value.at(point).Cmp(exactly(least.Value.Hi())) > 0 {
				t.Fatalf("seed %d: %v is infeasible, or above %v, in\n%s", seed, best, least.Value, text)
			}
		}
	}
	if t.Logf("%d are closed", closed); 10*closed < 7*seeds(120) {
		t.Error("too few")
	}
}

// Each of two statements is a choice of lines, some with a side condition, so the solutions are crossings.
func TestPlantedRootsInBranchesAreProved(t *testing.T) {
	proved, total := 0, 0
	for seed := range seeds(160) {
		c := newClaimant(randspec.New(seed))
		x, y := c.terms[0], c.terms[1]
		var lines [2][][2]formula // y = slope*x + height
		var statements []claim
		for i := range lines {
			var branches []claim
			for range 1 + c.IntN(3) {
				line := [2]formula{over((1+c.IntN(20))*(2*i-1), 7), over(c.IntN(21)-10, 11)}
				on := condition{y.minus(line[0].times(x)).minus(line[1]).times(over(1, 1).plus(x.squared())), "="}
				side := condition{randspec.Pick(c.Source, over(1, 1), x.minus(c.number()), over(1, 1).by(y.minus(c.number()))), ">"}
				lines[i], branches = append(lines[i], line), append(branches, claim{on.text + " = 0 and " + side.text + " > 0", func(point []*big.Rat) bool {
					return on.holds(point, c.slack, c.slack) && side.holds(point, c.slack, c.slack)
				}})
			}
			statements = append(statements, claim{texts(branches, " or "), func(point []*big.Rat) bool { return countHolding(branches, point) > 0 }})
		}
		var roots [][]*big.Rat
		for _, a := range lines[0] {
			for _, b := range lines[1] {
				across := b[1].minus(a[1]).by(a[0].minus(b[0]))
				root := []*big.Rat{across.at(nil), a[0].times(across).plus(a[1]).at(nil)}
				isKnown := slices.ContainsFunc(roots, func(r []*big.Rat) bool { return r[0].Cmp(root[0]) == 0 && r[1].Cmp(root[1]) == 0 })
				if countHolding(statements, root) == 2 && !isKnown {
					roots = append(roots, root)
				}
			}
		}
		text := "x in [-30, 30]; y in [-30, 30] | " + texts(statements, ";")
		boxes := solve(t, short(t, text), runtime.Options{Workers: 1}).Boxes
		holds := func(box []interval.Interval, root []*big.Rat) bool {
			return slices.EqualFunc(box, root, func(x interval.Interval, r *big.Rat) bool {
				return exactly(x.Lo()).Cmp(r) <= 0 && r.Cmp(exactly(x.Hi())) <= 0
			})
		}
		for _, root := range roots {
			holders := slices.DeleteFunc(slices.Clone(boxes), func(b runtime.Box) bool { return !holds(b.Bounds, root) })
			if len(holders) == 0 || count(holders, runtime.Unique) > 1 {
				t.Fatalf("seed %d: %v is in the boxes %v of %s", seed, root, holders, text)
			}
		}
		for _, b := range boxes {
			within := func(box []interval.Interval) int {
				return len(slices.DeleteFunc(slices.Clone(roots), func(root []*big.Rat) bool { return !holds(box, root) }))
			}
			if b.Status == runtime.Unique && (within(b.Bounds) != 1 || within(b.Isolation) != 1) {
				t.Fatalf("seed %d: false proof %+v of %s", seed, b, text)
			}
		}
		proved, total = proved+count(boxes, runtime.Unique), total+len(roots)
	}
	if t.Logf("%d of %d roots are proved", proved, total); 100*proved < 90*total || total == 0 {
		t.Error("too few")
	}
}

// The constraints are boxes with whole ends, so the hull can be found by counting at whole points.
func TestContractIsTheHullOfTheRelaxedIntersection(t *testing.T) {
	const side = 6
	narrowed := 0
	for seed := range seeds(400) {
		s := randspec.New(seed)
		boxes, statements := make([][]interval.Interval, 2+s.IntN(14)), []string{}
		for i := range boxes {
			var sides []string
			for axis := range 3 {
				lo := s.IntN(side - 1)
				boxes[i] = append(boxes[i], interval.New(float64(lo), float64(lo+s.IntN(side-lo))))
				sides = append(sides, fmt.Sprintf("x(%d) in %v", axis+1, boxes[i][axis]))
			}
			statements = append(statements, strings.Join(sides, " and "))
		}
		need, want := 1+s.IntN(min(len(boxes), 4)), slices.Repeat([]interval.Interval{interval.Empty()}, 3)
		for i := range side * side * side {
			point := []float64{float64(i % side), float64(i / side % side), float64(i / side / side)}
			if len(slices.DeleteFunc(slices.Clone(boxes), func(b []interval.Interval) bool { return !holdsPoint(b, point) })) >= need {
				for axis, x := range point {
					want[axis] = interval.Hull(want[axis], interval.Point(x))
				}
			}
		}
		text := fmt.Sprintf("x[3] | atleast %d; %s; end", need, strings.Join(statements, "; "))
		model := short(t, text)
		got := model.Domain()
		if newSolver(t, model, runtime.Options{}).Contract(got); !slices.EqualFunc(got, want, interval.Interval.Equal) {
			t.Fatalf("%s gives %v, want %v", text, got, want)
		}
		if !got[0].IsEmpty() {
			narrowed++
		}
	}
	if narrowed < int(seeds(400))/3 {
		t.Errorf("only %d are feasible", narrowed)
	}
}
