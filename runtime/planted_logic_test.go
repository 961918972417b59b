package runtime_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/internal/randspec"
	"github.com/hc4gen/hc4gen/interval"
)

// A claim is a spec's constraint, and its truth in exact fractions.
type claim struct {
	text  string
	holds func(point []*big.Rat) bool
}

// A claimant makes random claims on x and y, which lie in [-2, 2]. Its numbers are short binary
// fractions, so that many points of a grid meet equations and lie on edges exactly.
type claimant struct {
	randspec.Source
	terms []formula // that the claims are about
	rows  [][2]*big.Rat
	spare int // the starred constant
	slack *big.Rat
}

func coordinate(name string, i int) formula {
	return formula{name, func(point []*big.Rat) *big.Rat { return point[i] }}
}

func newClaimant(s randspec.Source) *claimant {
	c := &claimant{Source: s, terms: []formula{coordinate("x", 0), coordinate("y", 1)}, spare: s.IntN(4), slack: new(big.Rat)}
	for range randspec.Pick(s, 0, 1, 3, 9, 20, 70) {
		c.rows = append(c.rows, [2]*big.Rat{c.number().at(nil), c.number().at(nil)})
	}
	return c
}

func (c *claimant) number() formula { return over(c.IntN(13)-6, 4) }

// expression is small, and in some the same term repeats or a pole lies.
func (c *claimant) expression(shift formula) formula {
	u, v := randspec.Pick(c.Source, c.terms...), randspec.Pick(c.Source, c.terms...)
	return randspec.Pick(c.Source,
		u.minus(shift), u.plus(v).minus(shift), u.times(v).minus(shift), u.minus(shift).squared().plus(v.squared()).minus(over(2, 1)),
		u.times(u.minus(shift)).plus(v), over(1, 1).by(u.minus(shift)).minus(v), u.minus(shift).abs().minus(v.floor()),
		shift.minus(u.times(c.number())).plus(over(3, 1)))
}

func (c *claimant) relate(f formula) claim {
	relation := randspec.Pick(c.Source, ">=", ">=", ">", "in", "in", "=")
	if relation == "in" {
		return claim{f.text + " in [-1.5, 1]", func(point []*big.Rat) bool {
			x := f.at(point)
			return x != nil && x.Cmp(big.NewRat(-3, 2)) >= 0 && x.Cmp(big.NewRat(1, 1)) <= 0
		}}
	}
	return claim{f.text + " " + relation + " 0", func(point []*big.Rat) bool { return condition{f, relation}.holds(point, c.slack, new(big.Rat)) }}
}

func countHolding(claims []claim, point []*big.Rat) (count int) {
	for _, c := range claims {
		if c.holds(point) {
			count++
		}
	}
	return count
}

func texts(claims []claim, separator string) string {
	var list []string
	for _, c := range claims {
		list = append(list, c.text)
	}
	return strings.Join(list, separator)
}

// alternative is one statement, made with "or" and "and".
func (c *claimant) alternative(depth int, shift func() formula) claim {
	if depth == 0 || c.IntN(4) == 0 {
		return c.relate(c.expression(shift()))
	}
	members := make([]claim, 2+c.IntN(2))
	for i := range members {
		members[i] = c.alternative(depth-1, shift)
	}
	word, need := " or ", 1
	if c.IntN(3) == 0 {
		word, need = " and ", len(members)
	}
	return claim{"(" + texts(members, word) + ")", func(point []*big.Rat) bool { return countHolding(members, point) >= need }}
}

// cell reads the table in the row that *row says.
func (c *claimant) cell(row *int) formula {
	column := c.IntN(2)
	return formula{fmt.Sprintf("t(i, %d)", column+1), func([]*big.Rat) *big.Rat { return c.rows[*row][column] }}
}

// loop returns the text of a loop over the table, and a claim for each turn.
func (c *claimant) loop() (text string, turns []claim) {
	row := new(int)
	body := c.alternative(c.IntN(2), func() formula { return c.cell(row) })
	for i := range c.rows {
		turns = append(turns, claim{holds: func(point []*big.Rat) bool {
			*row = i
			return body.holds(point)
		}})
	}
	return "for i = 1:rows(t); " + body.text + "; end", turns
}

// sum is over the table.
func (c *claimant) sum() formula {
	row := new(int)
	term := c.expression(c.cell(row))
	return formula{"sum(i = 1:rows(t), " + term.text + ")/(rows(t) + 1)", func(point []*big.Rat) *big.Rat {
		total := new(big.Rat)
		for *row = 0; *row < len(c.rows); *row++ {
			x := term.at(point)
			if x == nil {
				return nil
			}
			total.Add(total, x)
		}
		return total.Quo(total, big.NewRat(int64(len(c.rows)+1), 1))
	}}
}

// statement may be a block.
func (c *claimant) statement(depth int) claim {
	switch kind := c.IntN(6); {
	case kind == 0 && depth > 0:
		members := make([]claim, 3+c.IntN(6))
		for i := range members {
			members[i] = c.statement(depth - 1)
		}
		need := 1 + c.IntN(len(members)-1)
		return claim{fmt.Sprintf("atleast %d; %s; end", need, texts(members, "; ")), func(point []*big.Rat) bool { return countHolding(members, point) >= need }}
	case kind <= 2:
		text, turns := c.loop()
		count, need := "rows(t) - spare", len(turns)-c.spare
		if c.IntN(2) == 0 {
			count, need = "0.3*rows(t)", (3*len(turns)+9)/10
		}
		return claim{"atleast " + count + "; " + text + " end", func(point []*big.Rat) bool { return countHolding(turns, point) >= need }}
	case kind == 3:
		return c.relate(c.sum())
	}
	return c.alternative(2, c.number)
}

// problem returns what follows the variables, but for an objective, and whether a point is a solution.
func (c *claimant) problem() (hidden string, all claim) {
	var claims []claim
	x, y := c.terms[0], c.terms[1]
	// A hidden variable that is a function of the point, in a way that the solver cannot see.
	hide := func(name string, value formula, lo, hi int) formula {
		u := formula{name, value.at}
		hidden += fmt.Sprintf("%s in [%d, %d];", name, lo, hi)
		inside := condition{u.minus(over(lo, 1)).times(over(hi, 1).minus(u)), ">="}
		c.terms, claims = append(c.terms, u), append(claims, claim{"0 <= 1", func(point []*big.Rat) bool { return inside.holds(point, c.slack, new(big.Rat)) }})
		return u
	}
	equate := func(left, right formula) {
		claims = append(claims, claim{left.text + " = " + right.text, func([]*big.Rat) bool { return true }})
	}
	cubic := func(f formula) formula { return f.times(f.squared().plus(over(1, 1))) }
	switch first, second := x.times(y).plus(c.number()), x.minus(y); c.IntN(5) {
	case 0:
		equate(cubic(hide("u", first, -1, 3)), cubic(first))
	case 1:
		u, v := hide("u", first, -3, 3), hide("v", second, -2, 5)
		equate(u.plus(cubic(v)), first.plus(cubic(second)))
		equate(u.minus(v), first.minus(second))
	}
	if c.IntN(5) == 0 {
		text, turns := c.loop()
		claims = append(claims, claim{text, func(point []*big.Rat) bool { return countHolding(turns, point) == len(turns) }})
	} else {
		claims = append(claims, c.statement(1))
	}
	if c.IntN(3) == 0 {
		claims = append(claims, c.alternative(1, c.number))
	}
	if hidden != "" {
		hidden = "exists " + hidden
	}
	return hidden, claim{"constraints " + texts(claims, ";\n") + "; end", func(point []*big.Rat) bool { return countHolding(claims, point) == len(claims) }}
}

const claimed = "constants *spare = 0; *t[][2] = ((0, 1); (1, 0)); variables x in [-2, 2]; y in [-2, 2];"

func (c *claimant) cells() (cells []float64) {
	for _, row := range c.rows {
		for _, x := range row {
			value, _ := x.Float64()
			cells = append(cells, value)
		}
	}
	return cells
}

func exactPoint(point ...float64) (exact []*big.Rat) {
	for _, x := range point {
		exact = append(exact, new(big.Rat).SetFloat64(x))
	}
	return exact
}

// gridSolutions returns the solutions among the multiples of a quarter.
func gridSolutions(all claim) (solutions [][]float64) {
	for i := range 17 * 17 {
		if point := []float64{float64(i/17)/4 - 2, float64(i%17)/4 - 2}; all.holds(exactPoint(point...)) {
			solutions = append(solutions, point)
		}
	}
	return solutions
}

func holdsPoint(box []interval.Interval, point []float64) bool {
	return slices.EqualFunc(box, point, interval.Interval.Contains)
}
