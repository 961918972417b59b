package syntax

import (
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/source"
)

// Minibex's "or", "and" and "atleast" are keywords only where a name could not stand.

// disjunction parses a constraint. first is its first expression, if that has been parsed.
func (p *parser) disjunction(start source.Pos, first *Node) *Node {
	return p.joined(Or, "or", p.conjunction(start, first), func() *Node { return p.conjunction(p.tok.pos, nil) })
}

func (p *parser) conjunction(start source.Pos, first *Node) *Node {
	return p.joined(And, "and", p.comparison(start, first), func() *Node { return p.comparison(p.tok.pos, nil) })
}

func (p *parser) joined(kind Kind, keyword string, first *Node, next func() *Node) *Node {
	if !p.at(keyword) {
		return first
	}
	n := node(kind, first.Pos, first)
	for p.accept(keyword) {
		n.Args = append(n.Args, next())
	}
	return n
}

func (p *parser) comparison(start source.Pos, left *Node) *Node {
	follows := left == nil && p.previous.kind == word && isConnective(p.previous.text)
	if left == nil {
		left = p.expression()
	}
	switch {
	case slices.Contains([]Kind{Relation, Ordering, Or, And, Integral}, left.Kind):
		return left
	case left.Kind == Call && len(left.Args) == 2 && left.Args[0].Kind == Name && strings.EqualFold(left.Args[0].Text, "integer"):
		return node(Integral, start, left.Args[1])
	case !p.atRelation() && (follows || isConnective(p.tok.text)):
		p.log.Failf(p.tok.pos, "expected =, <=, >=, <, > or in, found %s; \"or\" and \"and\" join whole constraints, as in x = 1 or x = 2", p.tok)
	case left.Kind == Name && p.tok.kind == word && !p.atRelation() && misplaced[strings.ToLower(left.Text)] != "":
		p.log.Failf(left.Pos, "%s", misplaced[strings.ToLower(left.Text)])
	}
	return p.relation(start, left)
}

func isConnective(text string) bool {
	return strings.EqualFold(text, "or") || strings.EqualFold(text, "and")
}

// misplaced has advice for the words that cannot start a constraint.
var misplaced = map[string]string{
	"exists": "exists is a block of its own, like variables; put it before the constraints",
	"or":     "\"or\" joins constraints within one statement; remove the \";\" before it",
	"and":    "\"and\" joins constraints within one statement; remove the \";\" before it",
	"not":    "there is no \"not\"; write the opposite relation",
}

// atAtLeast tells the keyword from a name. Before a parenthesis, only a name has a relation in its statement.
func (p *parser) atAtLeast() bool {
	if !p.at("atleast") {
		return false
	}
	ahead := *p
	ahead.open = 0
	if ahead.advance(); !ahead.at("(") {
		return ahead.tok.kind != symbol && !ahead.atRelation()
	}
	for ; ahead.tok.kind != endOfFile; ahead.advance() {
		if ahead.open <= 0 && (ahead.atRelation() || ahead.atAny(";", "for", "end")) {
			break
		}
	}
	return !ahead.atRelation()
}

// logicHint is for the symbols that other languages join constraints with.
func (p *parser) logicHint(infix bool) string {
	switch {
	case p.realPaver:
	case p.at("&") || p.at("∧"):
		return `write "and"`
	case p.at("|") && infix || p.at("∨"):
		return `write "or"`
	}
	return ""
}
