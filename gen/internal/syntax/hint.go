package syntax

import (
	"regexp"
	"strings"
	"sync"
)

const (
	commentAdvice  = "comments start with //"
	modAdvice      = "for a remainder write mod(x, y)"
	degreeAdvice   = "angles are in radians; multiply degrees by pi/180"
	exclusion      = "a constraint cannot exclude one value"
	conjunction    = "write each constraint on its own"
	disjunction    = "RealPaver's language has no \"or\"; for a = 0 or b = 0 write a*b = 0, and for a <= 0 or b <= 0, min(a, b) <= 0"
	functionPowers = "for a power of a function write f(x)^2, and for an inverse, its name, such as asin"
)

// advice says what to write in place of a symbol that neither language has.
var advice = map[string]string{
	"²": "write ^2", "³": "write ^3", "√": "write sqrt(...)", "∛": "write cbrt(...)", ":=": "write =", "°": degreeAdvice,
	"!=": exclusion, "≠": exclusion, "&": conjunction, "‖": "write norm(...)",
	"#": commentAdvice + ", and a RealPaver file's name ends in .rp",
}

// infixAdvice is for what other languages put between two operands.
var infixAdvice = map[string]string{"mod": modAdvice, "and": conjunction, "or": disjunction, "|": disjunction}

// hint says what to write in place of an unexpected token, or returns "".
func (p *parser) hint() string {
	infix := p.tok.pos == p.afterOperand && p.onOneLine(p.previous, p.tok)
	switch {
	case p.at("%"):
		return p.percentHint(infix)
	case p.logicHint(infix) != "":
		return p.logicHint(infix)
	case p.at("|") && p.realPaver && p.peek().text != "|":
		return ""
	case p.at("|") && !infix && p.peek().text == "|":
		return advice["‖"]
	case p.at("|") && !infix:
		return "write abs(...)"
	case infix && infixAdvice[strings.ToLower(p.tok.text)] != "":
		return infixAdvice[strings.ToLower(p.tok.text)]
	case p.tok.kind == symbol:
		return advice[p.tok.text]
	}
	return ""
}

func (p *parser) onOneLine(first, second token) bool {
	return second.kind != endOfFile && !strings.Contains(p.text[first.pos:max(second.pos, first.pos)], "\n")
}

// percentHint tells x % 2 from 5% and from a comment, which reads as words.
func (p *parser) percentHint(infix bool) string {
	if !infix {
		return commentAdvice
	}
	ahead := p.scanner
	next, then := ahead.next(), ahead.next()
	touching := func(first, second token) bool { return int(second.pos-first.pos) == len(first.text) }
	isOperand := p.onOneLine(p.tok, next) && (next.kind != symbol || next.text == "(" || next.text == "-" && then.kind == number)
	goesOn := p.onOneLine(next, then) && (then.kind != word || strings.EqualFold(then.text, "in") || strings.EqualFold(then.text, "end"))
	isLoneNumber := next.kind == number && !p.onOneLine(next, then)
	switch {
	case !isOperand && p.previous.kind == number && touching(p.previous, p.tok):
		return "for a percentage divide by 100"
	case isOperand && (next.kind == symbol || goesOn || isLoneNumber || touching(p.previous, p.tok) && touching(p.tok, next)):
		return modAdvice
	}
	return commentAdvice
}

var (
	fortranExponent = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[dD][0-9]+$`) })
	digitGroups     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(_[0-9]+)+$`) })
	hexDigits       = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[xX][0-9a-fA-F]+$`) })
)

// suffixAdvice explains a number that touches a word or precedes a parenthesis.
func suffixAdvice(literal, suffix string) string {
	product := "write " + literal + "*" + strings.Replace(suffix, "(", "(...)", 1)
	switch {
	case digitGroups().MatchString(suffix):
		return "a number has no separators; write " + literal + strings.ReplaceAll(suffix, "_", "")
	case literal == "0" && hexDigits().MatchString(suffix):
		return "a number is written in decimal"
	case strings.EqualFold(suffix, "deg"):
		return degreeAdvice
	case fortranExponent().MatchString(suffix) || strings.EqualFold(suffix, "d") || strings.EqualFold(suffix, "e"):
		return "an exponent is written as in 1.5e-3; for a product, " + product
	}
	return "a product needs its operator; " + product
}

// checkFunctionPower refuses sin^2(x) and sin^-1(x), given what precedes the
// caret. The usual advice, to write 2*(x), would be wrong for those.
func (p *parser) checkFunctionPower(base *Node) {
	if base.Kind != Name {
		return
	}
	ahead, exponent := p.scanner, p.tok
	if exponent.text == "-" {
		exponent = ahead.next()
	}
	if next := ahead.next(); exponent.kind == number && next.text == "(" {
		p.log.Failf(next.pos, "for a product write %s*(...); %s", exponent.text, functionPowers)
	}
}
