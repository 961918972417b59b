package datafile

import (
	"errors"
	"slices"
	"strings"
)

// locate finds the separator, and moves titles and headers from rows to heading.
// A row that may be faulty data stays, so that reading it gives the error.
func (t *table) locate() error {
	if len(t.rows) == 0 {
		return errors.New("the file is empty, or has only comments; add rows of numbers")
	}
	t.declared = t.separator != 0
	start := slices.IndexFunc(t.rows, func(l line) bool {
		if !t.declared {
			t.separator = separatorOf(l.text)
		}
		return countFaults(l.text, t.separator) == 0 && len(filledCells(l.text, t.separator)) > 0
	})
	if start < 0 {
		start = len(t.rows)
	}
	sample := t.rows[min(start, len(t.rows)-1)].text
	firstHeader, lastHeader := start, -1
	for i, l := range t.rows[:start] {
		if kinds := t.kindsIn(l); len(kinds) >= t.columns && !resemblesData(kinds) {
			firstHeader, lastHeader = min(firstHeader, i), i
		}
	}
	for i, l := range t.rows[:start] {
		kinds := t.kindsIn(l)
		if !resemblesData(kinds) {
			continue
		}
		labelled := len(kinds) > 0 && kinds[0] == word
		aboveHeader := i < lastHeader && (labelled || len(kinds) < t.columns)
		prose := labelled && i < firstHeader && (t.separator == ' ' && len(kinds) > t.columns ||
			t.separator == ',' && strings.Contains(l.text, ", ") && !strings.Contains(sample, ", "))
		if !aboveHeader && !prose {
			start = i
			break
		}
	}
	if t.columns == 1 && start > 0 && isRemarkOnNumber(t.rows[start-1].text, start > 1) {
		start--
	}
	t.heading, t.rows = t.rows[:start], t.rows[start:]
	switch {
	case len(t.rows) == 0:
		return errors.New("no row of numbers; add some under the header")
	case len(t.rows) > MaxRows:
		return tooManyRows(t.rows[MaxRows])
	}
	return nil
}

// isRemarkOnNumber reports whether s is like "about 1.5", which in a single
// column has no neighbour to show that it is data. "Run 3" passes only at the top.
func isRemarkOnNumber(s string, belowHeading bool) bool {
	words := strings.Fields(strings.Trim(s, `",;|`))
	return slices.ContainsFunc(words, func(word string) bool {
		n, ok := scanNumber(word)
		return ok && (n.mark != 0 || belowHeading)
	})
}

// A kind says how much a cell above the data looks like data.
type kind int

const (
	word    kind = iota // time, [m/s], PM2.5
	unclear             // NA, -, 2theta, 5 kg: a name only beside a word
	numeric             // 3, 5x, 1.2.3, $4, O.5
)

func resemblesData(kinds []kind) bool {
	return slices.Contains(kinds, numeric) || !slices.Contains(kinds, word)
}

func (t *table) kindsIn(l line) (kinds []kind) {
	for _, c := range filledCells(l.text, t.separator) {
		kinds = append(kinds, kindOf(c.text))
	}
	return kinds
}

const missingValues = " na n/a n.a. n.a nd n.d. nan nat null nil none missing inf infinity ∞ true false . .. ... ? – — "

func kindOf(s string) kind {
	bare := strings.ToLower(strings.Trim(s, "+-−<>\\"))
	isUnitOrElement := s == "nA" || s == "Na" || s == "Nd"
	if strings.Contains(missingValues, " "+bare+" ") && !isUnitOrElement || bare == "" && len(s) <= 3 || s[0] == '#' && len(s) > 1 {
		return unclear
	}
	letters, digitFirst, fraction, previous := 0, false, false, ' '
	for _, r := range s {
		switch {
		case '0' <= r && r <= '9' || '０' <= r && r <= '９':
			digitFirst = digitFirst || letters == 0
			fraction = fraction || previous == '.' || previous == ','
		case 'a' <= r|0x20 && r|0x20 <= 'z', 0xc0 <= r && r < 0x2000, 0x3040 <= r && r < 0xfe00:
			letters++
		}
		previous = r
	}
	unit := strings.TrimLeft(s, "([")
	switch {
	case isValue(s):
		return numeric
	case letters > 0 && (strings.HasPrefix(unit, "1/") || strings.HasPrefix(unit, "10^")) && !fraction:
		return word
	case digitFirst && letters > 1 && !fraction:
		return unclear
	case digitFirst || fraction && letters <= 1:
		return numeric
	}
	return word
}

// headerIsOneCell reports whether the row above the data has none of the separators.
func (t *table) headerIsOneCell(separators ...byte) bool {
	if len(t.heading) == 0 {
		return false
	}
	header := t.heading[len(t.heading)-1].text
	whole := strings.Count(header, `"`)%2 == 0 // or else it began on an earlier line
	return whole && !slices.ContainsFunc(separators, func(separator byte) bool {
		return len(split(nil, header, separator)) > 1
	})
}

// hasIndex reports whether the first column holds the row labels of pandas or R,
// which leave it without a name.
func (t *table) hasIndex() bool {
	first := split(nil, t.rows[0].text, t.separator)
	width := len(filledCells(t.rows[0].text, t.separator))
	if width < 2 || !first[0].filled() || width <= t.columns && strings.Trim(first[0].text, digits) != "" {
		return false
	}
	for _, l := range t.heading {
		names := split(nil, l.text, t.separator)
		switch {
		case resemblesData(t.kindsIn(l)):
		case len(names) >= width && names[width-1].filled():
			return !names[0].filled() || names[0].text == "Unnamed: 0"
		case l == t.heading[len(t.heading)-1]:
			return len(names) == width-1 && first[0].quoted && !first[1].quoted
		}
	}
	return false
}
