package incumbent_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/incumbent"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/internal/systemtest"
)

var inf = math.Inf(1)

// A model is a spec whose objective has one part.
type model struct{ variables, objective, constraints string }

func (m model) problem(t *testing.T, slack float64) *incumbent.Problem {
	t.Helper()
	text := fmt.Sprintf("variables %s; minimize %s;", m.variables, m.objective)
	if m.constraints != "" {
		text += fmt.Sprintf("constraints %s; end", m.constraints)
	}
	if strings.Contains(text, "thick") {
		text = "constants thick in [1, 1.01];" + text
	}
	parsed := systemtest.Parse(t, text, systemtest.Rewritten)
	parts := system.Summands(parsed.Kernel, system.New(parsed.Kernel, parsed.Kernel.Objective.Program, len(parsed.Domains)))
	if len(parts) != 1 || len(parts[0].Of) != len(parsed.Domains) {
		t.Fatalf("%v is not one part with all the variables", m)
	}
	for _, limit := range parsed.Kernel.Objective.Limits {
		parsed.Domains[limit.Variable] = limit.Domain
	}
	parsed.Space.Constants[len(parsed.Kernel.Parameters)] = interval.Point(0)
	return &incumbent.Problem{Summand: parts[0], Constants: parsed.Space.Constants, Domains: parsed.Domains, Slack: slack}
}

func wholeDomain(p *incumbent.Problem) *incumbent.Hint {
	h := &incumbent.Hint{Beat: inf, Enough: -inf}
	for _, d := range p.Domains {
		h.Box = append(h.Box, interval.New(d.Lo, d.Hi))
	}
	h.Box = append(h.Box, interval.Entire())
	return h
}

// seek stands for a search that never splits, and returns the best value.
func seek(f *incumbent.Finder, h *incumbent.Hint, calls int) float64 {
	f.Reset()
	h.Beat, h.Cost = inf, 0
	for range calls {
		if f.Improve(h) {
			h.Beat = f.Value.Hi()
		}
		h.Cost += 1e9
	}
	return h.Beat
}

const plane = "x in [-10, 10]; y in [-10, 10]"

func TestAPointCountsOnlyIfIntervalsProveIt(t *testing.T) {
	above := math.Nextafter(1, 2)
	for _, c := range []struct {
		model
		slack     float64
		good, bad []float64
	}{
		{model{plane, "x*y", "x + y <= 2"}, 1e-8, []float64{1, 1}, []float64{1, above}},
		{model{plane, "x*y", "x + y >= 2"}, 1e-8, []float64{1, 1}, []float64{1, 1 - 0x1p-53}},
		{model{plane, "x*y", "x + y < 2"}, 1e-8, []float64{1, 0.5}, []float64{1, 1}},
		{model{plane, "x*y", "x + y > 2"}, 1e-8, []float64{1, 1.5}, []float64{1, 1}},
		{model{plane, "x*y", "x + y <= 0.1"}, 1e-8, []float64{0.09, 0}, []float64{0.1, 0}}, // the float is above a tenth
		{model{plane, "x*y", "x + y = 2"}, 1e-8, []float64{1, 1 + 9e-9}, []float64{1, 1 + 11e-9}},
		{model{plane, "x*y", "x + y = 2"}, 0, []float64{1, 1}, []float64{1, above}},
		{model{plane, "x*y", "sqrt(x - y) <= 9"}, 1e-8, []float64{1, 1}, []float64{1, above}},
		{model{plane, "x*y", "0*ln(x - y) + x*y = 1"}, 1e-8, []float64{2, 0.5}, []float64{1, 1}},
		{model{plane, "1/(x - y)", ""}, 1e-8, []float64{2, 1}, []float64{1, 1}},
		{model{plane, "x*y", "thick*x + y <= 2"}, 1e-8, []float64{1, 0.98}, []float64{1, 0.995}},
		{model{plane, "x*y", "integer(x); x + y <= 2"}, 1e-8, []float64{1.4, 1}, []float64{1.6, 0.1}},
		{model{plane, "x*y", "integer(x + y)"}, 1e-8, []float64{1.5, 0.5}, []float64{1.5, 1}},
	} {
		f := incumbent.New(c.problem(t, c.slack), nil)
		if !f.Offer(c.good...) {
			t.Errorf("%v: refused %v", c.model, c.good)
		}
		if f.Offer(c.bad...) {
			t.Errorf("%v: took %v", c.model, c.bad)
		}
	}
}

func TestThePointIsWithinTheDeclaredBounds(t *testing.T) {
	f := incumbent.New(model{"x in [0.3, 1]; y in [0.1, 0.1]; k in [0.5, 2.5]", "x*y*k", "integer(k)"}.problem(t, 0), nil)
	if !f.Offer(0, 0, 9) {
		t.Fatal("no point")
	}
	// The float 0.3 is below three tenths, and 0.1 is above a tenth.
	if x, y, k := f.Best[0], f.Best[1], f.Best[2]; x.Lo() <= 0.3 || y.Lo() >= 0.1 || y.Hi() < 0.1 || k != interval.Point(2) {
		t.Errorf("got %.17g", f.Best)
	}
}

func TestBoundsThatMayCrossHoldNoCertainPoint(t *testing.T) {
	if f := incumbent.New(model{"x in [thick, 1.005]", "x^2", ""}.problem(t, 0), nil); f.Offer(1.005) {
		t.Errorf("took %v", f.Best)
	}
}

func TestABoxCountsOnlyIfItHoldsAnExactSolution(t *testing.T) {
	root := math.Sqrt2
	for _, c := range []struct {
		model
		near []float64
		want bool
	}{
		{model{plane, "x*y", "x^2 + y^2 = 4; x = y"}, []float64{root, root}, true},
		{model{plane, "x*y", "x^2 + y^2 = 3"}, []float64{root, 1}, true},
		{model{"x in [0, 2]; y in [0, 2]", "x*y", "x^2 + y = 2; x*y = 0"}, []float64{root, 0}, true},
		{model{plane, "x*y", "x^2 + y^2 = 4; x = y; x*y <= 2.000001"}, []float64{root, root}, true},
		{model{plane, "x*y", "x^2 + y^2 = 4; x = y; x*y < 2"}, []float64{root, root}, false},
		{model{plane, "x*y", "x^2 + y^2 = 4; x = y; x*y = 2 + 1e-20"}, []float64{root, root}, false},
		{model{plane, "x*y", "(x - y)^2 = -1e-30"}, []float64{1, 1 + 1e-12}, false},
		{model{plane, "x*y", "integer(x); integer(y); x + y = 2 + 1e-20"}, []float64{1, 1}, false},
		{model{plane, "x*y", "floor(x + y) + (x + y) = 1.9999999999999 + 1e-12"}, []float64{0.5, 0.5 + 1e-12}, true},
		{model{plane, "x*y", "floor(x + y) + (x + y) = 2 - 1e-20"}, []float64{0.5, 0.5}, false},
		{model{"x in [0, 1.41421356237309504]; y in [0, 2]", "x*y", "x^2 + y^2 = 4; x = y"}, []float64{root - 1e-14, root}, false},
	} {
		f := incumbent.New(c.problem(t, 0), nil)
		if got := f.Enclose(c.near...); got != c.want {
			t.Errorf("%v: got %v, with %.17g", c.model, got, f.Best)
		} else if got && (f.Best[0].Width() > 1e-14 || math.Abs(f.Best[0].Mid()-c.near[0]) > 1e-11) {
			t.Errorf("%v: got %.17g", c.model, f.Best)
		}
	}
}

func TestABoxHoldsASolutionForEachValueOfAConstant(t *testing.T) {
	p := model{"x in [0, 10]; y in [0, 10]", "(x - 3)^2 + y", "x^2 = 4*thick + y; x + y >= 2.5"}.problem(t, 1e-8)
	f := incumbent.New(p, nil)
	if seek(f, wholeDomain(p), 3) == inf {
		t.Fatal("no point")
	}
	x, y := f.Best[0], f.Best[1]
	if solved := interval.Sub(interval.Sqr(x), y); solved.Lo() > 4 || solved.Hi() < 4.04 || x.Lo()+y.Lo() < 2.5 {
		t.Errorf("got %v", f.Best)
	}
}

var optima = []struct {
	name string
	model
	least float64
}{
	{"valley without bounds", model{"x; y", "100*(y - x^2)^2 + (1 - x)^2", ""}, 0},
	{"far from zero", model{"x in [-1e8, 1e8]; y in [-1e8, 1e8]", "(x - y)^2 + (x + y - 2e6)^2/1e6", ""}, 0},
	{"kink", model{plane, "abs(x - y - 1) + abs(x + 2*y)", ""}, 0},
	{"undefined at the optimum", model{"x in [0, 10]", "x^0.1", ""}, 0},
	{"undefined in the middle", model{"x in [-10, 10]", "x - ln(x - 3)", ""}, 4},
	{"no slope on the bound", model{"x in [0, 4]; y in [0, 4]", "sqrt(x) + 2*sqrt(y)", "x + y >= 1"}, 1},
	{"circle", model{plane, "x + y", "x^2 + y^2 = 1"}, -math.Sqrt2},
	{"strict", model{plane, "x + y", "x^2 + y^2 < 1"}, -math.Sqrt2},
	{"equation and active inequality", model{plane, "x + y", "x^2 + y^2 = 1; x - y^2 >= 0.2"}, (math.Sqrt(5.8)-1)/2 - math.Sqrt((math.Sqrt(5.8)-1.4)/2)},
	{"twin inequalities", model{plane, "exp(x) + exp(y)", "x + y <= 1; x + y >= 1"}, 2 * math.Exp(0.5)},
	{"complementarity", model{"x in [0, 9]; y in [0, 9]", "(x - 1)^2 + (y - 2)^2", "x*y = 0"}, 1},
	{"rounding beyond the slack", model{"x in [1, 1e7]; y in [1, 1e7]", "x + y", "x*y = 2e12"}, 2e6 * math.Sqrt2},
	{"integers", model{"i in [0, 20]; j in [0, 20]; x in [0, 9]", "x - 3*i - 2*j", "integer(i); integer(j); 2*i + 2*j <= 9; x^2 = i + 1"}, math.Sqrt(5) - 12},
}

func TestFindsOptima(t *testing.T) {
	for _, c := range optima {
		for _, slack := range []float64{1e-8, 0} {
			p := c.problem(t, slack)
			got := seek(incumbent.New(p, nil), wholeDomain(p), 8)
			if scale := 1 + math.Abs(c.least); !(math.Abs(got-c.least) < 1e-6*scale) || slack == 0 && got < c.least-1e-14*scale {
				t.Errorf("%s, slack %v: got %v, want %v", c.name, slack, got, c.least)
			}
		}
	}
}

func TestUsesTheSlackWhereThatMatters(t *testing.T) {
	p := model{plane, "1e6*(x - y) + x^2", "x = y"}.problem(t, 1e-8)
	if got := seek(incumbent.New(p, nil), wholeDomain(p), 3); math.Abs(got+0.01) > 1e-6 {
		t.Errorf("got %v, want -0.01", got)
	}
}

func TestFollowsAFallWithoutBound(t *testing.T) {
	for _, m := range []model{{"x", "x", ""}, {"x; y", "x*y + x", ""}, {"x; y", "-x", "x <= y"}, {"x; y", "-y", "y = x^2"}, {"x; y", "x - 2*y", "integer(x); y <= x"}} {
		p := m.problem(t, 1e-8)
		if got := seek(incumbent.New(p, nil), wholeDomain(p), 3); got > -1e100 {
			t.Errorf("%v: got only to %v", m, got)
		}
	}
}

func TestBeginsAtTheStart(t *testing.T) {
	p := model{plane, "-exp(-50*((x - 7)^2 + (y - 0.1)^2))", ""}.problem(t, 0)
	without := seek(incumbent.New(p, nil), wholeDomain(p), 1)
	p.Start = []float64{7.2, math.NaN()}
	if with := seek(incumbent.New(p, nil), wholeDomain(p), 1); with > -0.999999 || without < -0.5 {
		t.Errorf("got %v with a start and %v without", with, without)
	}
}

func TestStopsAtAValueThatIsEnough(t *testing.T) {
	p := model{plane, "(x*y)^2 + x^2", ""}.problem(t, 0)
	f, h := incumbent.New(p, nil), wholeDomain(p)
	h.Enough = 1e-7
	if !f.Improve(h) || f.Cost() > 3*p.Constraints[0].Projections {
		t.Errorf("got %v for a cost of %d", f.Value, f.Cost())
	}
}

func TestAWarmFinderRepeatsItselfAndDoesNotAllocate(t *testing.T) {
	for _, c := range optima {
		p := c.problem(t, 0)
		f, h := incumbent.New(p, nil), wholeDomain(p)
		seek(f, h, 4)
		best, cost := slices.Clone(f.Best), f.Cost()
		if allocations := systemtest.Allocations(func() { seek(f, h, 4) }); allocations > 0 {
			t.Errorf("%s: %v allocations", c.name, allocations)
		}
		if !slices.Equal(best, f.Best) || cost != f.Cost() {
			t.Errorf("%s: %v for %d, and then %v for %d", c.name, best, cost, f.Best, f.Cost())
		}
	}
}
