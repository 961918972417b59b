package datafile

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/internal/numeric/decimal"
	"github.com/hc4gen/hc4gen/interval"
)

const digits = "0123456789"

// A number is a cell's text with its local spelling taken out.
type number struct {
	plain    string // such as -1234.5e-3
	mark     byte   // the decimal mark that was typed, or 0
	grouping byte   // what parts the thousands, or 0
	doubtful bool   // the mark could part thousands instead, as in 1,234
}

func toASCII(r rune) rune {
	switch r {
	case '−', '–':
		return '-'
	case '’':
		return '\''
	case '\u00a0', '\u202f', '\u2009':
		return ' '
	}
	return r
}

func isNumber(s string) bool {
	_, ok := scanNumber(s)
	return ok
}

func scanNumber(s string) (n number, ok bool) {
	if strings.ContainsFunc(s, func(r rune) bool { return r > '~' }) {
		s = strings.Map(toASCII, s)
	}
	sign := s[:len(s)-len(withoutSign(s))]
	body, exponent := cutExponent(s[len(sign):])
	if exponent != "" && (withoutSign(exponent[1:]) == "" || !allDigits(withoutSign(exponent[1:]))) {
		return n, false
	}
	whole, fraction := body, ""
	if i := max(strings.LastIndexByte(body, '.'), strings.LastIndexByte(body, ',')); i >= 0 && strings.IndexByte(body, body[i]) == i {
		whole, n.mark, fraction = body[:i], body[i], body[i+1:]
	}
	if !allDigits(fraction) || fraction == "" && (whole == "" || n.mark == ',') {
		return n, false
	}
	if allDigits(whole) {
		n.doubtful = len(fraction) == 3 && exponent == "" && leadsThousands(whole)
		n.plain = strings.Replace(s, ",", ".", 1)
		return n, true
	}
	n.grouping = strings.TrimLeft(whole, digits)[0]
	groups := strings.Split(whole, string(rune(n.grouping)))
	for i, group := range groups {
		if !allDigits(group) || i > 0 && len(group) != 3 {
			return n, false
		}
	}
	n.plain = sign + strings.Join(groups, "") + "." + fraction
	return n, exponent == "" && leadsThousands(groups[0]) && strings.IndexByte("., '", n.grouping) >= 0
}

// cutExponent leaves the e with the exponent.
func cutExponent(s string) (mantissa, exponent string) {
	if e := max(strings.IndexByte(s, 'e'), strings.IndexByte(s, 'E')); e >= 0 {
		return s[:e], s[e:]
	}
	return s, ""
}

func leadsThousands(group string) bool { return group != "" && len(group) <= 3 && group[0] != '0' }

func allDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

func withoutSign(s string) string {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:]
	}
	return s
}

// enclose returns the tightest interval around a plain number.
func enclose(plain string) interval.Interval {
	if x, ok := encloseShort(plain); ok {
		return x
	}
	n, _ := decimal.Scan(plain)
	return interval.New(n.Bounds())
}

// encloseShort spares the usual numbers a full decimal expansion. Up to 19 digits
// and 27 places are an integer over 5^places, scaled by a power of 2, and one long
// division gives the float below and whether it is exact.
func encloseShort(plain string) (x interval.Interval, ok bool) {
	mantissa, exponent := cutExponent(withoutSign(plain))
	_, fraction, _ := strings.Cut(mantissa, ".")
	places := len(fraction)
	if exponent != "" {
		power, err := strconv.ParseInt(exponent[1:], 10, 16)
		if err != nil {
			return x, false
		}
		places -= int(power)
	}
	if places < 0 || places > 27 {
		return x, false
	}
	numerator, denominator := uint64(0), uint64(1)
	for _, c := range []byte(mantissa) {
		if numerator >= 1e18 {
			return x, false
		}
		if c != '.' {
			numerator = 10*numerator + uint64(c-'0')
		}
	}
	if numerator == 0 {
		return x, true
	}
	for range places {
		denominator *= 5
	}
	up, down := bits.LeadingZeros64(numerator), bits.LeadingZeros64(denominator)
	quotient, remainder := bits.Div64(numerator<<up>>1, numerator<<up<<63, denominator<<down)
	excess := bits.Len64(quotient) - 53
	lo := math.Ldexp(float64(quotient>>excess), excess-63-up+down-places)
	hi := lo
	if remainder != 0 || bits.TrailingZeros64(quotient) < excess {
		hi = math.Nextafter(lo, math.Inf(1))
	}
	if plain[0] == '-' {
		lo, hi = -hi, -lo
	}
	return interval.New(lo, hi), true
}
