package gen

import (
	"math"
	"strings"
	"testing"
)

// firstError returns the first line of a spec's errors.
func firstError(name, text string) string {
	_, err := Parse(name, []byte(text), LoadOptions{})
	if err == nil {
		return ""
	}
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

// Each message must end as given, so no other hint can follow.
func TestHints(t *testing.T) {
	const (
		comment, mod, bare = "; comments start with //", "; for a remainder write mod(x, y)", " is not declared"
		or, powers         = "and for a <= 0 or b <= 0, min(a, b) <= 0", "write f(x)^2, and for an inverse, its name, such as asin"
		declarations       = "constants wind = 1; table[2] = (1; 2);\nvariables x; v[2]; m[2][2];\nfunction gama(u) return u; end\nconstraints\n"
	)
	for text, want := range map[string]string{
		"x%2 = 1;": mod, "x % 2 = 1;": mod, "x = wind % x;": mod, "(x + 1) % (2*pi) = 1;": mod, "x % -2 = 1;": mod,
		"x % wind in [0, 1];": mod, "1 = x%wind\n": mod, "1 = x % 2\n": mod, "x mod 2 = 1;": mod, "sin(x % 2) = 1;": mod,
		"% a comment\nx = 1;": comment, "x = 1; % 2": comment, "x = 1 % a comment\n": comment, "x = 1 % metres\n": comment,
		"x = 1 % 2 roots\n": comment, "x = 1\n% x = 2;": comment, "x = 1 %% part\n": comment, "x = 1 % --- \n": comment,
		"x = 5%;": "for a percentage divide by 100", "x = 5% * x;": "for a percentage divide by 100",

		"|x| = 1;": "write abs(...)", "||v|| = 1;": "write norm(...)", "‖v‖ = 1;": "write norm(...)", "∛x = 1;": "write cbrt(...)",
		"x = 1 || x = 2;": `write "or"`, "x = 1 | x = 2;": `write "or"`, "x = 1 ∨ x = 2;": `write "or"`,
		"x > 1 && x < 2;": `write "and"`, "x > 1 ∧ x < 2;": `write "and"`,
		"x = 1 or 2;": "as in x = 1 or x = 2", "x or wind = 1;": "as in x = 1 or x = 2", "(x or wind) = 1;": "as in x = 1 or x = 2",
		"x = 1; or x = 2;": `remove the ";" before it`, "not x = 1;": "write the opposite relation", "exists u in [0, 1];": "put it before the constraints",
		"x = 30°;": "multiply degrees by pi/180", "x = 30deg;": "multiply degrees by pi/180",
		"x = 1_000_000;": "write 1000000", "x = 0xFF;": "written in decimal", "x = 2pi;": "write 2*pi",
		"x = 1d-3;": "as in 1.5e-3; for a product, write 1*d", "x = 1.0D3;": "as in 1.5e-3; for a product, write 1.0*D3",
		"sin^2(x) = 1;": powers, "sin^-1(x) = 1;": powers,

		"sind(x) = 1;":   "sind is not declared; angles are in radians; write sin(x*pi/180)",
		"erfinv(x) = 1;": "declare a variable y for its value, and write erf(y) = x",
		"gamma(x) = 1;":  "n! is prod(i = 1:n, i); or did you mean gama?",
		"int(x) = 1;":    "the constraint integer(x)", "lg(x) = 1;": "log10(x) or log2(x)", "dot(v, v) = 1;": "u'*v",
		"nthroot(x, 5) = 1;": "x^(1/n) for x >= 0", "product(v) = 1;": "prod(i = 1:n, ...)", "if(x, 1, 2) = 1;": "else c",
		"sqtr(x) = 1;": "did you mean sqrt?", "flor(x) = 1;": "did you mean floor?", "Coss(x) = 1;": "did you mean cos?",
		"tabel(1) = x;": "did you mean table?", "x = wnid;": "did you mean wind?", "x = pie;": "did you mean pi?",
		"erfi(x) = 1;": bare, "expi(x) = 1;": bare, "logb(x) = 1;": bare, "modf(x) = 1;": bare, "cis(x) = 1;": bare,
		"si(x) = 1;": bare, "sn(x) = 1;": bare, "asind2(x) = 1;": bare, "normsf(x) = 1;": bare, "wine(x) = 1;": bare,
		"x = phi;": bare, "x = cost;": bare, "x = gamma;": bare, "x = tau;": bare, "x = E;": "write exp(1)",

		"x = log(x, 2, 3);":  "write log(x) or log(x, base)",
		"x = normcdf(x, 1);": "write normcdf(x) or normcdf(x, mean, deviation)",
		"x = hypot(v);":      "or norm(v) for a vector", "x = hypot(v, m);": "sizes differ: a column of 2 and a 2x2 matrix",
		"x = norm(v, 1);": "or hypot(x, y, ...)", "x = norm(m);": "or hypot(x, y, ...)",
		"x = prod(m);": "or prod(v) for a vector", "x = sum(x, x);": "or sum(v) for a vector",
		"x = prod(i = 1:2, v);": "prod multiplies scalars, not a column of 2", "x = sum(i in 1:2, x);": `expected "=", found "in"`,
		"x = sec(x, x);": "sec takes 1 argument(s), not 2", "x = norm;": "norm is a function; write norm(...)",
		"x = (-8)^(1/3);": "undefined; for the real root write cbrt(x)",
		"x = log(2, 1);":  "is undefined", "x = log(-8, -2);": "is undefined", "x = log10(0);": "is undefined", "x = cot(0);": "is undefined",
		"x = csc(0);": "is undefined", "x = mod(1, 0);": "is undefined", "x = normcdf(1, 0, -1);": "is undefined",
	} {
		if got := firstError("t.mbx", declarations+text+"\nend"); !strings.HasSuffix(got, want) {
			t.Errorf("%q\n got %s\nwant ...%s", text, got, want)
		}
	}
	for text, want := range map[string]string{
		"% a model\nVariables x in [0, 1];":                    comment,
		"Variables x in [0, 1]; Constraints x % 2 == 1;":       mod,
		"Variables x in [0, 1]; Constraints x == 1 || x == 0;": or,
		"Variables x in [0, 1]; Constraints |x == 1;":          `expected "|", found "="`,
	} {
		if got := firstError("t.rp", text); !strings.HasSuffix(got, want) {
			t.Errorf("%q\n got %s\nwant ...%s", text, got, want)
		}
	}
}

// What a hint says to write must be read, and be the function that was meant.
func TestHintedFormulasHaveTheRightValue(t *testing.T) {
	const x, y, degree = 0.7, -0.3, math.Pi / 180
	for names, want := range map[string]float64{
		"sine": math.Sin(x), "cosine": math.Cos(x), "tangent tg": math.Tan(x), "ctg cotan": 1 / math.Tan(x), "cosec": 1 / math.Sin(x),
		"arctan2": math.Atan2(y, x), "arctg": math.Atan(x), "ceiling signum round": 1, "fabs fmax maximum": x, "fmin minimum": y,
		"power": math.Pow(x, y), "square": x * x, "cube": x * x * x, "modulo": -0.2, "pnorm": math.Erfc(-x/math.Sqrt2) / 2,
		"sind SIND sindeg": math.Sin(x * degree), "cosd": math.Cos(x * degree), "tand": math.Tan(x * degree),
		"cotd": 1 / math.Tan(x*degree), "secd": 1 / math.Cos(x*degree), "cscd": 1 / math.Sin(x*degree),
		"asind arcsind": math.Asin(x) / degree, "acosd": math.Acos(x) / degree, "atand": math.Atan(x) / degree,
		"atan2d": math.Atan2(y, x) / degree, "acotd": math.Atan2(1, x) / degree,
		"sinpi": math.Sin(math.Pi * x), "cospi": math.Cos(math.Pi * x), "tanpi": math.Tan(math.Pi * x),
		"deg2rad radians": x * degree, "rad2deg degrees": x / degree, "acot arccot": math.Atan2(1, x),
		"sech": 1 / math.Cosh(x), "csch": 1 / math.Sinh(x), "coth": 1 / math.Tanh(x), "arcsinh arsinh": math.Asinh(x),
		"asech": math.Log((1 + math.Sqrt(1-x*x)) / x), "acsch": math.Log((1 + math.Sqrt(1+x*x)) / x),
		"log1p": math.Log1p(x), "expm1": math.Expm1(x), "exp2 pow2": math.Exp2(x), "exp10 pow10": math.Pow(10, x),
		"log3 log_3": math.Log(x) / math.Log(3), "log_10": math.Log10(x), "rsqrt": 1 / math.Sqrt(x),
		"sigmoid expit": (1 + math.Tanh(x/2)) / 2, "logit": 2 * math.Atanh(2*x-1), "erfcx": 0.5259303373494411,
		"normpdf dnorm": 0.3122539333667613, "trunc fix": 0, "rem fmod": math.Mod(x, y),
	} {
		for name := range strings.FieldsSeq(names) {
			checkHintedFormula(t, name, "0.7", want)
		}
	}
	for name, want := range map[string]float64{
		"asec": 2 * math.Pi / 3, "acsc": -math.Pi / 6, "asecd": 120, "acscd": -30, "acoth": -math.Log(3) / 2, "rem": math.Mod(-2, y),
	} {
		checkHintedFormula(t, name, "-2", want)
	}
	for name, want := range map[string]float64{"round": -3, "trunc": -2} {
		checkHintedFormula(t, name, "-2.5", want)
	}
}

func checkHintedFormula(t *testing.T, name, x string, want float64) {
	t.Helper()
	prelude := "constants x = " + x + "; y = -0.3; variables z; constraints z = "
	message := firstError("t.mbx", prelude+name+"(x); end")
	_, formula, found := strings.Cut(message, "write ")
	if !found {
		t.Errorf("%s: %s", name, message)
		return
	}
	got := mustParse(t, "t.mbx", prelude+formula+"; end").model.Constraints[0].Right.Value.Range
	if !(math.Abs(got.Mid()-want) < 1e-12) {
		t.Errorf("%s: %s is %v at %s, want %v", name, formula, got, x, want)
	}
}

func TestOddRootOfANegativeBase(t *testing.T) {
	const declarations = `constants c in [0.1, 1]; *p = 2; *q in [0, 8]; third = 1/3;
variables x in [-8, 8]; u in [0, 8]; w in [0.1, 1]; free; v[40] in [0, 1];
function root(a) return a^(1/3); end
constraints x + u + w + free + sum(v) = p*c*q;
`
	for text, want := range map[string]string{
		"x^(1/3) = 1":                                   "5:2: warning: this base can be negative, and there the power is undefined; for the real root write cbrt(x)",
		"u^third + x^third = 1":                         "5:12: warning",
		"1 + root(x) = 1":                               "5:5: warning",
		"pow(free, 2/3) = 1":                            "write cbrt(x)^2",
		"x^(-1/3) = 1":                                  "write cbrt(x)^(-1)",
		"x^0.2 = 1":                                     "write sign(x)*abs(x)^(1/5); cbrt",
		"x^(2/7) = 1":                                   "write abs(x)^(2/7); cbrt",
		"(u - 0.001)^(1/3) = 1":                         "cbrt",
		"(free^2 - 2*free)^(1/3) = 1":                   "cbrt",
		"(free^2 - x*free + 1)^(1/3) = 1":               "cbrt",
		"sin(free)^(1/3) = 1":                           "cbrt",
		"ln(u)^(1/3) = 1":                               "cbrt",
		"(1 - 1/u)^(1/3) = 1":                           "cbrt",
		"diff(x^(4/3), x) = 1":                          "cbrt(x)^4",
		"(u - sup(q))^(1/3) = 1":                        "cbrt",
		"(u - q)^(1/3) = 1":                             "cbrt",
		"(w - c)^(1/3) = 1":                             "cbrt",
		"(u - p)^(1/3) = 1":                             "cbrt",
		"((x - 3)^2 - 0.01)^third=1":                    "cbrt",
		"(sum(i = 1:40, (-1)^i*v(i)) + 19.9)^(1/3) = 1": "cbrt",

		"u^(1/3) + root(u) + (p*u)^(1/3) = 1":         "",
		"x^0.5 + x^1.5 + x^0.1 + x^pi + x^3 = 1":      "",
		"(w - 0.1)^(1/3) + (1 - w)^(1/3) = 1":         "",
		"(c - 0.1 + u)^(1/3) = 1":                     "",
		"(x*x)^(1/3) + abs(free)^(1/3) = 1":           "",
		"(free^2 - 2*free + 1)^(1/3) = 1":             "",
		"(c - c^2 + u)^(1/3) = 1":                     "",
		"(u - inf(q))^(1/3) + (sup(q) - u)^(1/3) = 1": "",
		"(w - w^2)^(1/3) = 1":                         "",
		"chi(x, -(-x)^(1/3), x^(1/3)) = 1":            "",
		"chi(x, 0, root(x)) = 1":                      "",
	} {
		warnings := mustParse(t, "t.mbx", declarations+text+"; end").Warnings()
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, want) || len(warnings) != min(len(want), 1) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	for text, want := range map[string]int{
		"Variables x in [-1, 1]; Constraints x^(1/3) == 1;":                   1,
		"Variables x in [-1, 1]; Constraints x >= 0 -> x^(1/3) == 1;":         0,
		"Variables n integer in [-9, 9]; Constraints (n*(n - 1))^(1/3) == 1;": 0,
	} {
		if got := mustParse(t, "t.rp", text).Warnings(); len(got) != want {
			t.Errorf("%s: %q", text, got)
		}
	}
}
