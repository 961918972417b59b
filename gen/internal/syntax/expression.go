package syntax

import (
	"slices"
	"strings"
)

func (p *parser) expression() *Node { return p.chain(p.term, "+", "-") }

func (p *parser) term() *Node {
	product := p.chain(p.signed, "*", "/")
	if product.Kind == Chain && !p.realPaver {
		p.warnOfLooseMinus(product)
	}
	return product
}

func (p *parser) chain(operand func() *Node, first, second string) *Node {
	head := operand()
	if !p.at(first) && !p.at(second) {
		return head
	}
	chain := node(Chain, head.Pos, head)
	for p.at(first) || p.at(second) {
		operator := p.advance()
		next := operand()
		next.Join, next.JoinPos = operator.text[0], operator.pos
		chain.Args = append(chain.Args, next)
	}
	return chain
}

// warnOfLooseMinus flags 2^-3*8 and 1/-3*8. IBEX lets the minus take the whole
// product that follows it.
func (p *parser) warnOfLooseMinus(product *Node) {
	if product.Args[1].Join != '*' && product.Args[1].Join != '/' {
		return // a sum in parentheses
	}
	for _, factor := range product.Args[:len(product.Args)-1] {
		minus, after := factor, "/"
		if factor.Kind == Power {
			minus, after = factor.Args[1], "^"
		}
		if minus.Kind == Negate && strings.HasSuffix(strings.TrimRightFunc(p.text[:minus.Pos], isBlank), after) {
			p.log.Warnf(minus.Pos, "this minus applies to one factor, but IBEX applies it to the whole product; add parentheses")
		}
	}
}

func (p *parser) signed() *Node {
	p.enter()
	defer p.leave()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.at("-"):
		return node(Negate, p.advance().pos, p.signed())
	}
	base := p.postfix()
	if !p.at("^") {
		return base
	}
	caret := p.advance()
	p.checkFunctionPower(base)
	grouped := p.at("(")
	exponent := p.signed()
	if exponent.Kind == Power && !grouped && !p.realPaver {
		p.log.Warnf(caret.pos, "a^b^c is a^(b^c), but IBEX reads (a^b)^c; add parentheses")
	}
	return node(Power, caret.pos, base, exponent)
}

func (p *parser) postfix() *Node {
	operand := p.primary()
	nesting := p.nesting
	defer func() { p.nesting = nesting }()
	for ; ; p.enter() {
		switch {
		case p.accept("("):
			operand = node(Call, operand.Pos, append([]*Node{operand}, p.list(p.index, ",", ")")...)...)
		case p.at("["):
			operand = node(Bracket, p.advance().pos, operand, p.index())
			p.expect("]")
		case p.at("'"):
			operand = node(Transpose, p.advance().pos, operand)
		default:
			p.afterOperand = p.tok.pos
			return operand
		}
	}
}

func (p *parser) index() *Node {
	if p.at(":") {
		return node(Slice, p.advance().pos)
	}
	from := p.expression()
	if p.accept(":") {
		return node(Slice, from.Pos, from, p.expression())
	}
	return from
}

func (p *parser) primary() *Node {
	start := p.tok.pos
	switch {
	case p.tok.kind == number:
		literal := p.advance()
		touching := int(p.tok.pos-start) == len(literal.text)
		if p.at("(") || touching && p.tok.kind == word && !p.at("in") {
			p.log.Failf(p.tok.pos, "%s", suffixAdvice(literal.text, p.tok.text))
		}
		return named(Number, literal)
	case p.acceptCounted("sum"):
		return p.counted(Sum)
	case p.acceptCounted("prod"):
		return p.counted(Product)
	case p.tok.kind == word:
		return named(Name, p.advance())
	case p.accept("("):
		return p.group(p.expression())
	case p.at("["):
		return p.bounds()
	case p.realPaver && p.accept("|"):
		operand := p.expression()
		p.expect("|")
		return node(Abs, start, operand)
	case !p.realPaver && p.accept("<"):
		centre := p.expression()
		p.expect(",")
		radius := p.expression()
		p.expect(">")
		return node(Ball, start, centre, radius)
	}
	p.unexpected("an expression")
	return nil
}

// group parses what follows the first expression in parentheses.
func (p *parser) group(first *Node) *Node {
	switch {
	case p.realPaver:
	case p.accept(","):
		return node(Row, first.Pos, append([]*Node{first}, p.list(p.expression, ",", ")")...)...)
	case p.accept(";"):
		return node(Column, first.Pos, append([]*Node{first}, p.list(p.expression, ";", ")")...)...)
	case p.atRelation() || p.at("or") || p.at("and"):
		first = p.disjunction(first.Pos, first) // a constraint in parentheses
	}
	p.expect(")")
	return first
}

func (p *parser) bounds() *Node {
	start := p.tok.pos
	p.expect("[")
	lower := p.expression()
	p.expect(",")
	upper := p.expression()
	p.expect("]")
	return node(Bounds, start, lower, upper)
}

// acceptCounted takes "keyword(" if a counter follows. Any other use of the word is
// an ordinary name, which the spec may have declared.
func (p *parser) acceptCounted(keyword string) bool {
	if p.realPaver || !p.at(keyword) {
		return false
	}
	ahead := p.scanner
	return ahead.next().text == "(" && ahead.next().kind == word && slices.Contains([]string{"=", "in"}, ahead.next().text) &&
		p.acceptCall(keyword)
}

// counted parses the rest of a sum or a product.
func (p *parser) counted(kind Kind) *Node {
	n := p.counter(kind)
	p.expect(",")
	n.Args = append(n.Args, p.expression())
	p.expect(")")
	return n
}

// counter parses "i = from:to".
func (p *parser) counter(kind Kind) *Node {
	name := p.name()
	p.expect("=")
	from := p.expression()
	p.expect(":")
	return named(kind, name, from, p.expression())
}
