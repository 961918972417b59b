package syntax

import (
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/source"
)

var minibexBlocks = []string{"constants", "variables", "function", "minimize", "constraints"}

// Minibex parses the log's file and returns its statements in order.
func Minibex(log *source.Log) []*Node {
	p := minibexParser{parser: newParser(log, false)}
	log.Try(p.file)
	return p.statements
}

type minibexParser struct {
	*parser
	statements []*Node
}

func (p *minibexParser) add(statement *Node) { p.statements = append(p.statements, statement) }

func (p *minibexParser) file() {
	p.advance()
	ended := false
	for p.tok.kind != endOfFile {
		switch {
		case p.accept(";"):
		case p.accept("constants"):
			p.declarations(p.constant)
		case p.accept("variables"):
			p.declarations(func() { p.variables(Variable) })
		case p.atKeyword("exists") && p.accept("exists"):
			p.declarations(func() { p.variables(Hidden) })
		case p.accept("function"):
			p.statement(p.function, minibexBlocks...)
		case p.at("minimize") || p.atKeyword("maximize"):
			p.statement(func() { p.add(objective(p.advance(), p.expression())) }, minibexBlocks...)
		case p.accept("constraints"):
			ended = true
			p.statements = append(p.statements, p.constraints()...)
		case !ended && p.at("end") && slices.ContainsFunc(p.statements, isObjective): // the constraints are left out
			ended = true
			p.advance()
		default:
			p.strayText(minibexBlocks)
		}
	}
}

// strayText reports text outside any block, and skips to the next block.
func (p *parser) strayText(blocks []string) {
	p.log.Try(func() {
		if p.tok.kind != word {
			p.unexpected("a block such as variables or constraints")
		}
		p.log.Failf(p.tok.pos, "expected a block such as variables or constraints, found %s%s",
			p.tok, source.Suggest(p.tok.text, slices.Values(blocks)))
	})
	for p.advance(); !p.atAny(blocks...); {
		p.advance()
	}
}

// atMisspeltBlock reports whether a declaration is more likely a block's keyword.
func (p *parser) atMisspeltBlock(blocks []string) bool {
	if p.tok.kind != word || len(p.tok.text) < len("aliases") {
		return false
	}
	return !p.atDeclaredName() && source.Nearest(p.tok.text, slices.Values(blocks)) != ""
}

func (p *parser) atDeclaredName() bool {
	ahead := *p
	ahead.advance()
	return ahead.atAny("in", "=", ";", ",", "[", "integer", "real", "binary")
}

// atKeyword tells a block's keyword from a name, which the word may also be.
func (p *minibexParser) atKeyword(keyword string) bool { return p.at(keyword) && !p.atDeclaredName() }

func isObjective(statement *Node) bool { return statement.Kind == Objective }

// objective takes the keyword, which starts with min or max.
func objective(keyword token, value *Node) *Node {
	keyword.text = strings.ToLower(keyword.text[:len("max")])
	return named(Objective, keyword, value)
}

func (p *minibexParser) declarations(declaration func()) {
	for !p.atAny(minibexBlocks...) && !p.atKeyword("maximize") && !p.atKeyword("exists") && !p.atMisspeltBlock(minibexBlocks) {
		p.statement(func() {
			declaration()
			p.expect(";")
		}, minibexBlocks...)
	}
}

func (p *minibexParser) constant() {
	kind := Constant
	if p.accept("*") {
		kind = Parameter
	}
	name, dims := p.name(), p.dimensions(true)
	member := p.accept("in")
	if !member {
		p.expect("=")
	}
	value := p.expression()
	if member && kind == Constant && value.Kind != Bounds {
		value = node(Member, value.Pos, value)
	}
	p.add(named(kind, name, dims, value))
}

func (p *minibexParser) variables(kind Kind) {
	var unbounded *Node
	for more := true; more; more = p.accept(",") {
		variable := p.variable()
		variable.Kind = kind
		p.add(variable)
		if !p.accept("in") {
			unbounded = variable
			continue
		}
		variable.Args[1] = p.expression()
		if unbounded != nil {
			p.log.Warnf(unbounded.Pos, "%s is unbounded: the domain applies to %s alone", unbounded.Text, variable.Text)
			unbounded = nil
		}
	}
}

func (p *minibexParser) variable() *Node {
	return named(Variable, p.name(), p.dimensions(false), nil, nil)
}

// dimensions lets the first be empty if the rows may be left open.
func (p *minibexParser) dimensions(openRows bool) *Node {
	dims := node(List, p.tok.pos)
	for p.accept("[") {
		var size *Node
		if !p.at("]") {
			size = p.expression()
		} else if !openRows || len(dims.Args) > 0 {
			p.log.Failf(p.tok.pos, "expected a size; only a constant's rows may be left open, as in *readings[][2]")
		}
		dims.Args = append(dims.Args, size)
		p.expect("]")
	}
	return dims
}

func (p *minibexParser) function() {
	name := p.name()
	p.expect("(")
	inputs := node(List, p.tok.pos, p.list(p.variable, ",", ")")...)
	locals := node(List, p.tok.pos)
	for !p.atAny("return", "end") {
		p.statement(func() {
			local := p.name()
			p.expect("=")
			locals.Args = append(locals.Args, named(Define, local, p.expression()))
			p.expect(";")
		}, "return", "end")
	}
	p.expect("return")
	p.statement(func() { p.add(named(Function, name, inputs, locals, p.expression())) }, "end")
	p.accept(";")
	p.expect("end")
}

// constraints parses statements up to and including "end".
func (p *minibexParser) constraints() []*Node {
	p.enter()
	defer p.leave()
	var statements []*Node
	for !p.atAny("end") {
		switch {
		case p.accept(";"):
		case p.accept("for"):
			loop := node(For, p.tok.pos)
			p.statement(func() {
				loop = p.counter(For)
				p.expect(";")
			}, "end")
			loop.Args = append(loop.Args, p.constraints()...)
			statements = append(statements, loop)
		case p.atAtLeast():
			block := node(AtLeast, p.advance().pos)
			p.statement(func() {
				block.Args = []*Node{p.expression()}
				p.expect(";")
			}, "end", "for")
			block.Args = append(block.Args, p.constraints()...)
			statements = append(statements, block)
		default:
			p.statement(func() {
				statements = append(statements, p.disjunction(p.tok.pos, nil))
				if !p.at("end") {
					p.expect(";")
				}
			}, "end", "for")
		}
	}
	p.expect("end")
	return statements
}
