package conformance

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/numeric/cpu"
	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// formulas have members that fill the lanes, that defer, that are undefined in places, and that have no vector code.
var formulas = []string{
	`constraints atleast rows(t) - spare; for i = 1:rows(t);
		hypot(x - t(i, 1), y - t(i, 2)) - t(i, 3) in [-1, 1];
	end end end`,
	`constraints atleast 1.75*rows(t); for i = 1:rows(t); ln(x + t(i, 1))*y >= t(i, 2); end
		for i = 1:rows(t); sin(x*t(i, 3)) + floor(y/t(i, 1)) <= 0.5 and x*x - t(i, 2)*x < y + 4; end
		for i = 1:rows(t); erf(x) = t(i, 1) or y <= t(i, 2); end
		for i = 1:rows(t); t(i, 1) >= 0.5; end
		x = y^2;
	end end`,
	`constraints for i = 1:rows(t); sqrt(x + 9)*t(i, 1) + y/t(i, 3) <= 12; end
		sum(i = 1:rows(t), (x - t(i, 1))^2/t(i, 3)) <= 3*rows(t) + y or x + y = spare; end`,
	`exists u in [-1, 1]; constraints atleast rows(t) - spare; for i = 1:rows(t); x*t(i, 1) + u*t(i, 2) <= t(i, 3) + y; end end y^2 + u^2 = x + 2; end`,
}

func loadFormula(t testing.TB, i int) *gen.Spec {
	text := "constants *spare = 0; *t[][3] = (1, 1, 1); variables x in [-4, 4]; y in [-4, 4];" + formulas[i]
	spec, err := gen.Parse(fmt.Sprintf("formula%d.mbx", i), []byte(text), gen.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// forEachFormula gives test an interpreter and a generated engine that have the same random rows. It returns the number of engines.
func forEachFormula(t *testing.T, options runtime.Options, test func(s randspec.Source, interpreter, generated *runtime.Solver, name string)) (engines int) {
	compiled(t)
	for engine, supported := range map[runtime.Engine]bool{runtime.Go: true, runtime.AVX2: cpu.AVX2, runtime.AVX512: cpu.AVX512, runtime.NEON: cpu.NEON} {
		if !supported {
			continue
		}
		engines++
		for i := range formulas {
			models, s := []*runtime.Model{loadFormula(t, i).Interpret(gen.Options{}), CompiledFormulas[i]}, randspec.New(uint64(i))
			for _, rows := range []int{0, 2, 7, 8, 21, 70} {
				cells := make([]float64, 3*rows)
				for k := range cells {
					cells[k] = randspec.Pick(s, 2*s.Float64()-1, 2*s.Float64()-1, float64(s.IntN(3)-1)) + []float64{0, 0, 2}[k%3]
				}
				var solvers []*runtime.Solver
				for k, model := range models {
					options.Engine = []runtime.Engine{runtime.Interpreter, engine}[k]
					solver, err := runtime.NewSolver(model, options)
					if err == nil {
						err = runtime.SetData(solver, model, []float64{float64(rows / 3)}, cells)
					}
					if solvers = append(solvers, solver); err != nil {
						t.Fatal(err)
					}
				}
				test(s, solvers[0], solvers[1], fmt.Sprintf("formula %d with %d rows on %s", i, rows, engine))
			}
		}
	}
	return engines
}

func TestCompiledFormulasContractAsTheInterpreterDoes(t *testing.T) {
	narrowed, refuted := 0, 0
	engines := forEachFormula(t, runtime.Options{}, func(s randspec.Source, interpreter, generated *runtime.Solver, name string) {
		for range share(60) {
			box := boxNear(s, 6*s.Float64()-3, 6*s.Float64()-3)
			got, want := slices.Clone(box), slices.Clone(box)
			if generated.Contract(got); !interpreter.Contract(want) {
				refuted++
			} else if !slices.Equal(want, box) {
				narrowed++
			}
			if !slices.EqualFunc(got, want, interval.Interval.Equal) {
				t.Fatalf("%s, on %v:\ngenerated   %v\ninterpreted %v", name, box, got, want)
			}
		}
	})
	if narrowed < engines*share(100) || refuted < engines*share(100) {
		t.Errorf("only %d boxes were narrowed, and %d refuted", narrowed, refuted)
	}
}

// Lanes judge members too. The searches may differ, but what one proves the other must cover.
func TestCompiledFormulasProveWhatTheInterpreterCovers(t *testing.T) {
	proved := 0
	engines := forEachFormula(t, runtime.Options{Eps: 0.5, Workers: 1, MaxNodes: 400}, func(_ randspec.Source, interpreter, generated *runtime.Solver, name string) {
		results := []runtime.Result{interpreter.Solve(t.Context()), generated.Solve(t.Context())}
		for i, result := range results {
			for _, b := range result.Boxes {
				if b.Status != runtime.Inner {
					continue
				}
				area, shared := b.Bounds[0].Width()*b.Bounds[1].Width(), 0.0
				for _, other := range results[1-i].Boxes {
					if both := intersect(slices.Clone(b.Bounds), other.Bounds); both != nil {
						shared += both[0].Width() * both[1].Width()
					}
				}
				if proved++; math.Abs(shared-area) > 1e-9 && shared < area {
					t.Fatalf("%s: only %v of the inner box %v is covered", name, shared, b.Bounds)
				}
			}
		}
	})
	if proved < engines*300 {
		t.Errorf("only %d inner boxes", proved)
	}
}
