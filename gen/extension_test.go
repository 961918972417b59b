package gen

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

func tabled(text string) string {
	return "constants *t[][2] = ((1, 2); (3, 5); (6, 4)); b[3] = (1; 2; 3); *k = 1; variables x in [0, 99];\n" +
		"function total(u) return sum(i = 1:rows(t), u*t(i, 1)); end constraints\n" + text + "\nend"
}

// extensionErrors maps specs to a pattern for their errors.
var extensionErrors = map[string]string{
	tabled("x = t;"):                                       `3:5: the rows of t are known only at run time`,
	tabled("x = sum(t(:, 1));"):                            `3:11: the rows of t are known only at run time`,
	tabled("x = t(0, 1);"):                                 `3:7: index 0 is out of range; the rows of t count from 1`,
	tabled("x = t(1, 3);"):                                 `3:10: index 3 is out of range 1:2`,
	tabled("x = t(1, 1, 1);"):                              `3:13: too many indices for a table`,
	tabled("x = t(x, 1);"):                                 `3:7: expected a constant integer`,
	tabled("x = t(k, 1);"):                                 `3:7: expected a constant integer`,
	tabled("x = t(t(1, 2), 1);"):                           `3:7: an index or a bound over rows may only add whole multiples`,
	tabled("x = t(1e9*(1e9*rows(t)), 1);"):                 `3:7: .* exceeds the limit`,
	tabled("x = rows(t, t);"):                              `3:5: rows takes 1 argument`,
	tabled("x = sum(i = 1:rows(t), b(i));"):                `3:26: .* only a table's rows can be chosen at run time`,
	tabled("x = sum(i = 1:rows(t)/2, i);"):                 `3:15: an index or a bound over rows`,
	tabled("1 = diff(prod(i = 1:rows(t), x + i), x);"):     `3:5: diff cannot take a product over the rows`,
	tabled("atleast x; x = 1; end"):                        `3:9: the count of atleast must be constant`,
	tabled("atleast 1 x = 1; end"):                         `3:11: expected ";"`,
	tabled("atleast 1; x = 1;"):                            `4:4: expected "end"`,
	tabled("atleast 1; y = 2; x = y; end x = y;"):          `3:34: y is not declared`,
	tabled("x = 1 or y = 2;"):                              `3:10: y is not declared`,
	tabled("x = (x = 1 or x = 2);"):                        `3:6: expected an expression`,
	"constants *t[][2] = (1; 2); variables x;":             `1:22: each row of t has 2 column\(s\), but its value is a column of 2`,
	"constants *t[][2][2] = 1; variables x;":               `1:19: .* no third dimension`,
	"constants *t[2][] = 1; variables x;":                  `1:17: expected a size; only a constant's rows may be left open`,
	"constants *p = 1; *t[] = (p; 1); variables x;":        `1:27: the default of a run-time constant`,
	"variables x[];":                                       `1:13: expected a size`,
	"exists u in [0, 1]; constraints u = 0; end":           `1:1: the spec declares no variables`,
	"variables x; exists x in [0, 1]; constraints x=0;end": `1:21: x is already declared`,
}

func TestExtensionErrors(t *testing.T) {
	for text, want := range extensionErrors {
		if got := firstError("t.mbx", text); !regexp.MustCompile(`^t\.mbx:` + want).MatchString(got) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

// extensionCases maps specs to the hull of the first variable's solutions.
var extensionCases = map[string][2]float64{
	tabled("x = rows(t) + 10*rows(b);"):                                    {33, 33},
	tabled("x = t(rows(t), 2) + t(1)(2) + sum(t(2, :));"):                  {14, 14},
	tabled("x = sum(i = 2:rows(t), i*(t(i, 1) - t(i - 1, 1)));"):           {13, 13},
	tabled("x = sum(i = 1:rows(t), t(rows(t) + 1 - i, 1)*10^(i - 1))/4;"):  {34, 34},
	tabled("x = sum(i = 1:rows(t), sum(j = i + 1:rows(t), t(j, 2)));"):     {13, 13},
	tabled("x = sum(i = 1:rows(t) - 1, t(2*i - 1, 1));"):                   {7, 7},
	tabled("x = sum(i = 4:rows(t), t(i, 1)) + prod(i = 4:rows(t), x);"):    {1, 1},
	tabled("prod(i = 1:rows(t), x + t(i, 1)) = 56;"):                       {1, 1},
	tabled("total(total(x)) = 200;"):                                       {2, 2},
	tabled("diff(sum(i = 1:rows(t), (x - t(i, 2))^2)^2, x) = 0;"):          {11.0 / 3, 11.0 / 3},
	tabled("for i = 1:rows(t); x >= t(i, 1); x <= 3*t(i, 2) + 1; end"):     {6, 7},
	tabled("for i = 1:rows(t); for j = 1:2; x >= j*t(i, j); end end"):      {10, 99},
	tabled("for i = 1:rows(t); x >= sum(j = 1:i, t(j, 1))/i; end x <= 4;"): {10.0 / 3, 4},
	tabled("for i = 1:rows(t); x in t(i, 2) + [-3, 1]; end"):               {2, 3},

	tabled("atleast 2; for i = 1:rows(t); x <= t(i, 1); end end"):                    {0, 3},
	tabled("atleast k + 1; x <= 1; x <= 2; d = x/2; d <= 4; end"):                    {0, 2},
	tabled("atleast 0.5*rows(t); for i = 1:rows(t); x <= t(i, 1); end end"):          {0, 3},
	tabled("atleast (0.1*20); x <= 1; x <= 2; x <= 3; end"):                          {0, 2},
	tabled("atleast 1.5; 1 <= x <= 5; x in [4, 7]; (x; x) >= (6; 0); end"):           {4, 7},
	tabled("atleast 0; x <= -1; end"):                                                {0, 99},
	tabled("atleast 2; x <= 9; atleast 2; x >= 5; x <= 6; x >= 50; end x >= 8; end"): {5, 99},
	tabled("x = 1 or x = 2 and x >= 3;"):                                             {1, 1},
	tabled("(x = 1 or x = 2) and x >= 1.5;"):                                         {2, 2},
	tabled("x <= 3 AND x >= 2 OR ((x = 7));"):                                        {2, 7},
	tabled("x = ln(-1) or sqrt(-x - 1) >= 0 or x = 4;"):                              {4, 4},
	tabled("(integer(x) and x < 2.5) or x = 1.5;"):                                   {0, 2},

	"exists u in [1, 2]; variables x; constraints x = u^2; end":                                                                            {1, 4},
	"variables x; exists u[2] in [0, 1]; constraints x = u(1) + u(2); u(1) <= 0.5; end":                                                    {0, 1.5},
	"variables x in [-9, 9]; exists u in [-9, 9]; constraints u^4 - u^2 + x^2 = 12; u^2 >= 1; end":                                         {-3.4641016151377544, 3.4641016151377544},
	"constants c[][2] = ((1, 2); (3, 4)); variables x; constraints x = rows(c)*c(2, 1); end":                                               {6, 6},
	"constants *t[] = (1; 2); variables x; exists u; minimize u + sum(i = 1:rows(t), x*t(i)); constraints x = u^2; u^2 <= 4 or x = 1; end": {0, 4},

	// The new words are still names.
	"variables or; constraints or = 3; end":                                                      {3, 3},
	"constants and = 2; variables or; constraints or = and or or = (and) and or >= and; end":     {2, 2},
	"variables atleast; constraints atleast - 1 = 1; atleast in [0, 5]; end":                     {2, 2},
	"variables atleast[2]; constraints atleast(1) = 4; atleast(2) + (atleast(1)) in [4, 4]; end": {4, 4},
	"variables exists; constraints exists = 5; end":                                              {5, 5},
	"variables x; exists in [6, 6]; constraints x = exists; end":                                 {6, 6},
	"constants exists = 2; rows[2] = (7; 8); variables x; constraints x = rows(exists); end":     {8, 8},
	"variables x; constraints rows = 4; atleast = 5; x = rows + atleast; end":                    {9, 9},
}

func TestExtensions(t *testing.T) {
	for text, want := range extensionCases {
		spec := mustParse(t, "t.mbx", text)
		for _, method := range []runtime.Method{runtime.Auto, runtime.HC4} {
			result, err := spec.Interpret(Options{}).Solve(t.Context(), runtime.Options{Method: method, Eps: 0.004})
			if err != nil {
				t.Fatal(err)
			}
			hull := interval.Empty()
			for _, b := range result.Boxes {
				hull = interval.Hull(hull, b.Bounds[0])
			}
			if !interval.New(want[0], want[1]).Subset(hull) || !hull.Subset(interval.New(want[0]-0.02, want[1]+0.02)) {
				t.Errorf("%s\ngives %v by %s, want %v", text, hull, method, want)
			}
		}
		checkGenerated(t, spec)
	}
}

func TestACountThatCannotBeMetGetsAWarning(t *testing.T) {
	spec := mustParse(t, "t.mbx", constraints("atleast 3; v >= 0; x >= 0; end"))
	if got := strings.Join(spec.Warnings(), ""); !strings.Contains(got, "3:1: warning: this never holds, as it has only 2 constraint(s)") {
		t.Error(got)
	}
}

func TestExplainOutlinesFormulas(t *testing.T) {
	spec := mustParse(t, "t.mbx", `constants *t[] = (1; 2); variables x; exists u; minimize x + u + sum(i = 1:rows(t), x*t(i)); constraints
		atleast rows(t) - 1; for i = 2:rows(t); x*x >= u*t(i - 1) or x = 0; end end end`)
	want := `
  for some u
    at least rows(t) - 1 of
      for i = 2:rows(t)
        at least 1 of
          line 2: x*x >= u*t(i-1,1)
            rewritten for -method auto: x^2 >= u*t(i-1,1)
          line 2: x = 0
`
	if got := spec.Explain(Options{}); !strings.Contains(got, want) || !strings.Contains(got, "minimize x + u + sum(i = 1:rows(t), x*t(i,1))") {
		t.Error(got)
	}
	if passes, err := spec.ExplainPasses(Options{}); err != nil || !strings.Contains(passes, "is not decomposed") || strings.Count(spec.Dot(), "subgraph") != 2 {
		t.Error(passes, err, spec.Dot())
	}
}

func TestFunctionsThatGoCannotHaveAreRefused(t *testing.T) {
	const text = `constants *t[] = (1; 2); variables x;
function first(u) return u*t(1); end
function plus(u) return u + x; end
function vars(u) return u; end
function f(u) return u; end function fGradient(u) return u; end
constraints x = 1; end`
	for names, want := range map[string]string{
		"first": "2:10: -func first: a Go function cannot use a table", "plus": "3:10: -func plus: a Go function cannot use the variable x",
		"frist": "no function of that name; did you mean first?", "x": "no function of that name",
		"vars": "two things would be named TVars", "f fGradient": "two things would be named TFGradient",
	} {
		spec, err := Parse("t.mbx", []byte(text), LoadOptions{Functions: strings.Fields(names)})
		if err == nil {
			_, err = spec.Generate(Options{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", names, err, want)
		}
	}
}

func TestAModelWithoutExtensionsNamesNoneOfThem(t *testing.T) {
	files, err := mustParse(t, "t.mbx", constraints("x = 1 and v = 2;")).Generate(Options{Main: true})
	if err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc([]string{"Extend", "Extension", "Tables", "ContractVersion3"}, func(word string) bool { return strings.Contains(string(files[0].Content), word) }) {
		t.Errorf("%s", files[0].Content)
	}
}
