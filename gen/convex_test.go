package gen

import (
	"strings"
	"testing"
)

// A wrong claim would cut the true minimum off, so the second list matters most.
func TestConvexSumsOverRows(t *testing.T) {
	for want, objectives := range map[bool][]string{
		true: {
			"minimize S((x*T + y - 1)^2)/rows(t)", "minimize S(abs(x - T)) + 2*exp(y)", "maximize x*T1 - S(((x - y)/T)^4)",
			"minimize S(max(x - T, y^2)*T^2)", "minimize S((x*T - S(y*T))^2)", "minimize -3*S(-x^2)",
		},
		false: {
			"maximize S((x - T)^2)", "minimize S(T*x^2)", "minimize S(x^2)/T1", "minimize S((x*y - T)^2)", "minimize S((x - T)^3)",
			"minimize S((x^2 - T)^2)", "minimize S(abs(abs(x) - T))", "minimize S(x^2) - y^2", "minimize S((x - T)^(-2))",
			"minimize prod(i = 1:rows(t), x - T)", "minimize S(exp(-x^2))", "minimize S(T/x)", "minimize S(min(x, T))", "minimize S(x)*S(y)",
		},
	} {
		for _, objective := range objectives {
			text := strings.NewReplacer("S(", "sum(i = 1:rows(t), ", "T1", "t(1)", "T", "t(i)").Replace(objective)
			spec := mustParse(t, "t.mbx", "constants *t[] = 1; variables x in [1, 2]; y in [1, 2];"+text+";")
			if got := spec.plan(Options{}).Kernel.Objective.Convex; got != want {
				t.Errorf("%s: convex is %v", text, got)
			}
		}
	}
}
