package datafile

import (
	"strings"

	"github.com/hc4gen/hc4gen/interval"
)

// marks gathers what the cells of a file show about its points and commas.
type marks struct {
	decimal  byte     // the decimal mark, once a cell has shown it
	shownBy  place    // that cell
	grouped  bool     // some cell groups thousands with the other mark
	doubtful [2]place // the first numbers like 1.234 and like 1,234
	pair     place    // the first interval like [1,5]
	settled  bool     // doubtful numbers with the other mark are thousands
}

const bothMarks = ".,"

func otherMark(mark byte) byte { return '.' + ',' - mark }

// bounds returns the two ends of a cell like [1.9, 2.1] or [1,9; 2,1].
func bounds(s string) (ends [2]string, ok bool) {
	if len(s) < 2 || s[0] != '[' || s[len(s)-1] != ']' {
		return ends, false
	}
	s = s[1 : len(s)-1]
	for _, separator := range []string{";", ", ", ","} {
		if lo, hi, found := strings.Cut(s, separator); found {
			ends = [2]string{strings.TrimSpace(lo), strings.TrimSpace(hi)}
			return ends, isBound(ends[0]) && isBound(ends[1]) && (separator != "," || !strings.Contains(hi, ","))
		}
	}
	return ends, false
}

func isBound(s string) bool { return isNumber(s) || strings.EqualFold(withoutSign(s), "inf") }

func isValue(s string) bool {
	_, ok := bounds(s)
	return ok || isNumber(s)
}

func notANumber(at place) error {
	return at.errorf("%.40q is not a number; write one like 1234.5 or [1.9, 2.1], or start the row with # to skip it", at.text)
}

// value reads a cell. Until [marks.settle] says otherwise, 1,234 is a fraction.
func (m *marks) value(at place) (x interval.Interval, err error) {
	if n, ok := scanNumber(at.text); ok {
		plain, err := m.note(n, at)
		return enclose(plain), err
	}
	ends, ok := bounds(at.text)
	if !ok {
		return x, notANumber(at)
	}
	if m.pair.row == 0 && isNumber(at.text[1:len(at.text)-1]) {
		m.pair = at
	}
	for i, end := range ends {
		if n, ok := scanNumber(end); ok {
			if ends[i], err = m.note(n, at); err != nil {
				return x, err
			}
		}
	}
	if x, err = interval.Parse("[" + ends[0] + "," + ends[1] + "]"); err != nil {
		return x, at.errorf("%.40q holds no number; put the lower bound first, and do not group thousands", at.text)
	}
	return x, nil
}

// note records what n shows, and returns it in plain form.
func (m *marks) note(n number, at place) (plain string, err error) {
	if n.doubtful {
		if first := &m.doubtful[strings.IndexByte(bothMarks, n.mark)]; first.row == 0 {
			*first = at
		}
		if m.settled && n.mark != m.decimal {
			return strings.Replace(n.plain, ".", "", 1), nil
		}
		return n.plain, nil
	}
	if n.grouping == '.' || n.grouping == ',' {
		n.mark, m.grouped = otherMark(n.grouping), true
	}
	switch {
	case n.mark == 0 || n.mark == m.decimal:
	case m.decimal == 0:
		m.decimal, m.shownBy = n.mark, at
	default:
		err = at.errorf("%.40q and %.40q in row %d have different decimal marks; use one throughout", at.text, m.shownBy.text, m.shownBy.row)
	}
	return n.plain, err
}

// settle decides the doubtful numbers once all cells are seen. It reports
// whether they group thousands, in which case the cells must be read again.
func (m *marks) settle(separator byte) (again bool, err error) {
	if m.decimal == ',' && m.pair.row != 0 {
		return false, m.pair.errorf("%.40q may be one number or two bounds; put a semicolon between bounds", m.pair.text)
	}
	if m.decimal == 0 && separator != ';' && separator != '|' {
		m.decimal = '.'
	}
	for i, at := range m.doubtful {
		if at.row == 0 || bothMarks[i] == m.decimal {
			continue
		}
		if !m.grouped {
			return false, at.errorf("%.40q is ambiguous: %q may mark decimals or thousands; remove it if thousands, or else add a 0 after the decimals and use one mark throughout", at.text, bothMarks[i:i+1])
		}
		m.settled = true
	}
	return m.settled, nil
}
