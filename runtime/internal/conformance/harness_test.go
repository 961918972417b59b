package conformance

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/gen"
	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/internal/system"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// The random model's constraints are "expression relation x(variables)", over
// the other variables.
const variables = 5

// constraints returns each operator alone, random trees, and constraints that
// are cut into parts.
func constraints() []string {
	s := randspec.New(1)
	var expressions []string
	for _, pattern := range randspec.All {
		n := 0
		expressions = append(expressions, s.Expression([]string{pattern}, 1, func() string { n++; return fmt.Sprintf("x(%d)", n) }))
	}
	for i := range 320 {
		patterns := [][]string{randspec.All, randspec.Common, randspec.Smooth, randspec.Arithmetic}[i%4]
		expressions = append(expressions, s.Expression(patterns, 2+s.IntN(4), s.AnyOf(variables-1)))
	}
	expressions = append(expressions,
		"sum(j = 1:45, (x(1) + j/7)^3/j - x(2)*j)", "sum(j = 1:30, sqrt(x(1) + j)*x(3)) + x(4)",
		"twice(twice(x(1) - x(2))) + x(1)", "twice(ln(x(1)))*x(2)", "p*x(1) + sqrt(p)", "x(1)*x(1)", "x(1)/x(1)",
		"inf(p)*x(1) + sup(p)", "diff(x(1)*sqrt(x(1)*x(2)), x(1))", "diff(x(1)*abs(x(1) - x(2)), x(1))",
		"diff(sinc(x(1)), x(1))", "diff(diff(sinc(x(1)*x(2)), x(1)), x(2))",
		s.Expression(randspec.Arithmetic, 120, s.AnyOf(variables-1)))
	expressions = append(expressions, terms...)
	var list []string
	for _, expression := range expressions {
		list = append(list, fmt.Sprintf("%s %s x(%d)", expression, randspec.Pick(s, "=", "=", "=", "<=", ">="), variables))
	}
	return append(list, operatorEquations()...)
}

func load(t testing.TB) *gen.Spec { return parse(t, "random.mbx", constraints()) }

func parse(t testing.TB, name string, constraints []string) *gen.Spec {
	text := fmt.Sprintf("constants *p = 0.7;\nvariables x[%d];\nfunction twice(u) return u*u + u; end\nconstraints\n%s;\nend",
		variables, strings.Join(constraints, ";\n"))
	spec, err := gen.Parse(name, []byte(text), gen.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// compiled returns the generated model. In a plain test run there is none, and
// the caller is left to TestGeneratedCode, which runs it again with the code.
func compiled(t *testing.T) *runtime.Model {
	if Compiled == nil {
		t.Skip("runs inside TestGeneratedCode")
	}
	return Compiled
}

func TestGeneratedCode(t *testing.T) {
	if Compiled != nil {
		t.Skip("this is the inner run")
	}
	runInner(t, "TestCompiledGoEqualsInterpreter", nil, "-run=Compiled")
}

var emulator = flag.String("emulator", "", "a `program` that runs arm64 code, for TestNEONUnderEmulation")

// Only the inner run is emulated. With -short it takes a sample of the lanes' tests.
func TestNEONUnderEmulation(t *testing.T) {
	if *emulator == "" {
		t.Skip("needs -emulator; see make neon")
	}
	flags := []string{"-exec", *emulator, "-timeout=30m", "-run=Compiled"}
	if testing.Short() {
		flags = append(flags, "-short", "-run=CompiledLanesEqual|CompiledLanesOnSpecial|CompiledLaneGradients|CompiledLaneNewton|CompiledFormulasContract")
	}
	runInner(t, "TestCompiledLanesEqualInterpreter/neon", []string{"GOARCH=arm64"}, flags...)
}

// share returns how many of n cases an inner run takes.
func share(n int) int {
	if testing.Short() {
		return n / 20
	}
	return n
}

// runInner runs this package's tests with the generated code, and demands that one of them ran.
func runInner(t *testing.T, witness string, environment []string, flags ...string) {
	files, err := load(t).Generate(gen.Options{Package: "conformance"})
	if err != nil {
		t.Fatal(err)
	}
	more, err := loadFamilies(t).Generate(gen.Options{Package: "conformance", Methods: []runtime.Method{runtime.HC4}})
	if err != nil {
		t.Fatal(err)
	}
	link := "package conformance\nfunc init() { Compiled, CompiledFamilies = Random, Families }"
	for _, list := range []struct {
		name  string
		count int
		load  func(testing.TB, int) *gen.Spec
	}{{"Square", len(squares), loadSquare}, {"Formula", len(formulas), loadFormula}} {
		for i := range list.count {
			name := fmt.Sprint(list.name, i)
			code, err := list.load(t, i).Generate(gen.Options{Package: "conformance", Name: name})
			if err != nil {
				t.Fatal(err)
			}
			more, link = append(more, code...), link+fmt.Sprintf("\nfunc init() { Compiled%ss = append(Compiled%[1]ss, %s) }", list.name, name)
		}
	}
	files = append(append(files, more...), gen.File{Name: "link.go", Content: []byte(link)})
	dir, overlay := t.TempDir(), map[string]string{}
	write := func(name string, content []byte) string {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	for _, file := range files {
		overlay[file.Name] = write(file.Name, file.Content)
	}
	text, _ := json.Marshal(map[string]map[string]string{"Replace": overlay})
	inner := exec.Command("go", append([]string{"test", ".", "-v", "-count=1", "-vet=off", "-overlay", write("overlay.json", text)}, flags...)...)
	inner.Env = append(os.Environ(), environment...)
	output, err := inner.CombinedOutput()
	t.Logf("%s", output)
	if err != nil || !strings.Contains(string(output), "--- PASS: "+witness) {
		t.Fatalf("the tests of generated code failed: %v", err)
	}
}

// An engine is one program of one model, on one box.
type engine struct {
	*system.System
	*system.Space
	kernel *kernel.Model
}

func written(k *kernel.Model) *kernel.Program { return k.Written }

func newEngine(model *runtime.Model, program func(*kernel.Model) *kernel.Program) engine {
	// The model keeps this private so that users cannot come to depend on it.
	k := (*kernel.Model)(reflect.ValueOf(model).Elem().FieldByName("kernel").UnsafePointer())
	var constants []interval.Interval
	for i := 0; i < len(k.Constants); i += 2 {
		constants = append(constants, interval.New(k.Constants[i], k.Constants[i+1]))
	}
	sys := system.New(k, program(k), variables)
	return engine{sys, system.NewSpace(sys, constants), k}
}

// revise returns box narrowed by one constraint, or nil if it holds no solution.
func (e engine) revise(constraint int, box []interval.Interval) []interval.Interval {
	copy(e.Box, box)
	if !e.Constraints[constraint].Contract(e.Space) {
		return nil
	}
	return append([]interval.Interval(nil), e.Box...)
}

// plant returns a box and a point in it. If planted, the box's last interval
// holds the expression's value at the point.
func (e engine) plant(s randspec.Source, constraint int) (box []interval.Interval, point []float64, planted bool) {
	box, point = s.Box(variables)
	probe := make([]interval.Interval, variables)
	for i, x := range point {
		probe[i] = interval.Point(x)
	}
	probe[variables-1] = interval.Entire()
	probe = e.revise(constraint, probe)
	if probe == nil || s.IntN(4) == 0 {
		return box, point, false
	}
	value := probe[variables-1]
	switch e.Constraints[constraint].Relation {
	case kernel.LessEqual:
		value = interval.New(value.Lo(), value.Lo()+1)
	case kernel.GreaterEqual:
		value = interval.New(value.Hi()-1, value.Hi())
	}
	if !(value.Mag() < 1e300) {
		return box, point, false
	}
	box[variables-1] = interval.Hull(value, s.Around(value.Mid()))
	// A wide value may come from a point that is only near the domain.
	return box, point, e.Constraints[constraint].Relation == kernel.Equal && value.Width() < 1e-9
}
