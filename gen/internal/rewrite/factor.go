package rewrite

import (
	"slices"

	"github.com/hc4gen/hc4gen/gen/internal/expr"
)

// A summand is a coefficient times an expression, or a constant if that is nil.
type summand struct {
	coefficient expr.Number
	node        *expr.Node
}

// write returns an expression for p in which atoms occur as seldom as a greedy
// search can make them.
func (r *rewriter) write(p polynomial) *expr.Node {
	var summands []summand
	for r.budget > 0 {
		r.budget -= len(p)
		var s summand
		var found bool
		if r.bold {
			s, p, found = r.completeSquare(p)
		}
		if !found {
			s, p, found = r.extractFactor(p)
		}
		if !found {
			break
		}
		summands = append(summands, s)
	}
	constant := summand{coefficient: expr.Float(0)}
	for _, t := range p {
		if len(t.factors) == 0 {
			constant.coefficient = t.coefficient
		} else {
			summands = append(summands, summand{t.coefficient, r.monomial(t.factors...)})
		}
	}
	return add(append(summands, constant))
}

func (r *rewriter) monomial(factors ...factor) *expr.Node {
	var powers []*expr.Node
	for _, f := range factors {
		powers = append(powers, expr.Power(r.atoms[f.atom], f.power))
	}
	return expr.Join(expr.Mul, powers)
}

func add(summands []summand) *expr.Node {
	var groups []*expr.Node
	for group := range slices.Chunk(summands, expr.MaxChain) {
		total := expr.Literal(0)
		for i, s := range group {
			op := expr.Add
			if s.coefficient.Range.Hi() < 0 && (i > 0 || s.coefficient.Is(-1)) {
				op, s.coefficient = expr.Sub, expr.Fold(expr.Neg, 0, s.coefficient)
			}
			n := expr.Constant(s.coefficient)
			if s.node != nil {
				n = expr.Apply(expr.Mul, n, s.node)
			}
			total = expr.Apply(op, total, n)
		}
		groups = append(groups, total)
	}
	return expr.Join(expr.Add, groups)
}

// uses lists, for each atom that holds a variable, the terms that have it.
func (r *rewriter) uses(p polynomial) map[int][]int {
	uses := map[int][]int{}
	for i, t := range p {
		for _, f := range t.factors {
			if !r.atoms[f.atom].Fixed {
				uses[f.atom] = append(uses[f.atom], i)
			}
		}
	}
	return uses
}

// completeSquare turns a*u^2 + b*u into a*(u + b/2a)^2 - b^2/4a, where u is a
// power of an atom that occurs nowhere else. It returns the square and the rest.
func (r *rewriter) completeSquare(p polynomial) (summand, polynomial, bool) {
	uses := r.uses(p)
	for i, square := range p {
		if len(square.factors) != 1 || len(uses[square.factors[0].atom]) != 2 {
			continue
		}
		pair := uses[square.factors[0].atom]
		linear := p[pair[0]+pair[1]-i]
		if len(linear.factors) != 1 || 2*linear.factors[0].power != square.factors[0].power {
			continue
		}
		a, b := square.coefficient, linear.coefficient
		shift := expr.Fold(expr.Div, 0, b, expr.Fold(expr.Add, 0, a, a))
		offset := expr.Fold(expr.Neg, 0, expr.Fold(expr.Mul, 0, a, expr.Fold(expr.Sqr, 0, shift)))
		if !usable(shift) || !usable(offset) {
			continue
		}
		shifted := add([]summand{{expr.Float(1), r.monomial(linear.factors...)}, {coefficient: shift}})
		rest := slices.Concat(p[:pair[0]], p[pair[0]+1:pair[1]], p[pair[1]+1:], polynomial{{coefficient: offset}})
		return summand{a, expr.Apply(expr.Sqr, shifted)}, collect(rest), true
	}
	return summand{}, p, false
}

// extractFactor takes out the power of an atom that most terms share. That never
// widens a value, as x*(a + b) lies within x*a + x*b. It returns the product and
// the terms without the factor.
func (r *rewriter) extractFactor(p polynomial) (summand, polynomial, bool) {
	var best factor
	counts, most := map[factor]int{}, 1
	for _, t := range p {
		for _, f := range t.factors {
			if counts[f]++; counts[f] > most && !r.atoms[f.atom].Fixed {
				best, most = f, counts[f]
			}
		}
	}
	exact := most > 1
	if !exact {
		var found bool
		if best, found = r.lowestOfThreePowers(p); !found {
			return summand{}, p, false
		}
	}
	var inner, rest polynomial
	for _, t := range p {
		i := slices.IndexFunc(t.factors, func(f factor) bool { return f == best || !exact && f.atom == best.atom })
		if i < 0 {
			rest = append(rest, t)
			continue
		}
		t.factors = slices.Clone(t.factors)
		if t.factors[i].power -= best.power; t.factors[i].power == 0 {
			t.factors = slices.Delete(t.factors, i, i+1)
		}
		inner = append(inner, t)
	}
	return summand{expr.Float(1), expr.Apply(expr.Mul, r.monomial(best), r.write(inner))}, rest, true
}

// lowestOfThreePowers finds u^k where an atom stands alone in three consecutive
// powers from k. Taking that out leaves a square to complete.
func (r *rewriter) lowestOfThreePowers(p polynomial) (factor, bool) {
	if !r.bold {
		return factor{}, false
	}
	uses := r.uses(p)
	for _, t := range p {
		if len(t.factors) != 1 || len(uses[t.factors[0].atom]) != 3 {
			continue
		}
		lowest := t.factors[0]
		if !slices.ContainsFunc(uses[lowest.atom], func(i int) bool {
			f := p[i].factors
			return len(f) != 1 || f[0].power < lowest.power || f[0].power > lowest.power+2
		}) {
			return lowest, true
		}
	}
	return factor{}, false
}
