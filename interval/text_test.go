package interval_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
)

func TestParse(t *testing.T) {
	const smallest, largest = math.SmallestNonzeroFloat64, math.MaxFloat64
	inf, zeros := math.Inf(1), strings.Repeat("0", 200000)
	for _, c := range []struct {
		text   string
		lo, hi float64
	}{
		{"0.1", 0x1.9999999999999p-4, 0x1.999999999999ap-4},
		{"[-.1]", -0x1.999999999999ap-4, -0x1.9999999999999p-4},
		{"[0.1, 0.1]", 0x1.9999999999999p-4, 0x1.999999999999ap-4},
		{"[1,2.5e3]", 1, 2500},
		{" [ +1. , 2E+0 ] ", 1, 2},
		{"[-inf, 0]", -inf, 0},
		{"[0, -0]", 0, 0},
		{"[-Infinity, +INF]", -inf, inf},
		{"[entire]", -inf, inf},
		{"[ Empty ]", 1, 0},
		{"0X1.8P-1", 0.75, 0.75},
		{"0x1e", 30, 30},
		{"[0x1p-1, 0.5]", 0.5, 0.5},
		{"0x1.00000000000000001p0", 1, 1 + 0x1p-52},
		{"0x1.8p-1074", smallest, 2 * smallest},
		{"0x1p-1075", 0, smallest},
		{"0x1p1024", largest, inf},
		{"9007199254740993", 1 << 53, 1<<53 + 2},
		{"1.7976931348623158e308", largest, inf},
		{"-1e999", -inf, -largest},
		{"[1e999, inf]", largest, inf},
		{"1e-999", 0, smallest},
		{"-1e-99999999999999999999999", -smallest, 0},
		{"[2e9999999999, 1e99999999999]", largest, inf},
		{"0e99999999999999999999999", 0, 0},
		{"1." + zeros + "1", 1, 1 + 0x1p-52},
		{"1" + zeros + "e-200000", 1, 1},
		{"0." + zeros + "1e200001", 1, 1},
	} {
		if got, err := interval.Parse(c.text); err != nil || !got.Equal(interval.New(c.lo, c.hi)) {
			t.Errorf("Parse(%.40q) = %v, %v, want [%v, %v]", c.text, got, err, c.lo, c.hi)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for problem, texts := range map[string][]string{
		"is not a number": {
			"", ".", "-", "--1", "nan", "1e", "e1", "1e+", "1e1.5", "1.2.3", "1x2", "1_000", "0x", "0x1pf", "1 2",
			"1,2", "1]", "[]", "[1,]", "[,1]", "[[1]]", "empty", "1e99999999999999999999999x",
		},
		`want "]"`:             {"[", "[1, 2", "[1, 2] x"},
		"more than two bounds": {"[1, 2, 3]"},
		"not a real number":    {"inf", "[inf, inf]", "[-inf, -inf]"},
		"above the upper bound": {
			"[2, 1]", "[inf, 0]", "[1e-999, 0]", "[1e999, 1e998]", "[0x1p0, 0.99999999999999999999]",
			"[0.10000000000000000002, 0.10000000000000000001]", "[-0.1, -0.10000000000000000001]",
		},
	} {
		for _, text := range texts {
			if got, err := interval.Parse(text); err == nil || !strings.Contains(err.Error(), problem) || !got.IsEmpty() {
				t.Errorf("Parse(%q) = %v, %v, want an error with %q", text, got, err, problem)
			}
		}
	}
}

func TestStringAndText(t *testing.T) {
	for _, c := range []struct {
		x            interval.Interval
		full, digits string
	}{
		{interval.Interval{}, "[0, 0]", "[0, 0]"},
		{interval.Empty(), "[empty]", "[empty]"},
		{interval.Entire(), "[-inf, inf]", "[-inf, inf]"},
		{interval.New(-0.5, 2501), "[-0.5, 2501]", "[-0.5, 2510]"},
		{interval.Point(0.1), "[0.1, 0.10000000000000001]", "[0.1, 0.101]"},
		{interval.Pi(), "[3.141592653589793, 3.141592653589794]", "[3.14, 3.15]"},
		{interval.Point(5e-324), "[4e-324, 5e-324]", "[4.94e-324, 4.95e-324]"},
		{interval.Point(math.MaxFloat64), "[1.7976931348623157e308, 1.7976931348623158e308]", "[1.79e308, 1.8e308]"},
	} {
		if full, digits := c.x.String(), c.x.Text(3); full != c.full || digits != c.digits {
			t.Errorf("got %s and %s, want %s and %s", full, digits, c.full, c.digits)
		}
	}
}

func TestPrintingIsOutward(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		p := math.Copysign(math.Float64frombits(r.Uint64N(0x7ff<<52)), r.NormFloat64())
		if i%2 == 0 {
			p = r.NormFloat64()
		}
		x := interval.Point(p)
		oneUlp := interval.New(math.Nextafter(p, math.Inf(-1)), math.Nextafter(p, math.Inf(1)))
		for _, text := range []string{x.String(), x.Text(0)} {
			if back, err := interval.Parse(text); err != nil || !x.Subset(back) || !back.Subset(oneUlp) {
				t.Fatalf("%x prints as %s, which reads as %v, %v", p, text, back, err)
			}
			lo, hi, _ := strings.Cut(strings.Trim(text, "[]"), ",")
			below, _ := interval.Parse(lo)
			above, _ := interval.Parse(hi)
			if !(below.Hi() <= p && p <= above.Lo()) {
				t.Fatalf("%x is outside %s", p, text)
			}
		}
	}
}
