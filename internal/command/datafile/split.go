package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// A line is a line of the file, less its comment. Number counts from 1.
type line struct {
	number int
	text   string
}

// contentLines drops comments and empty rows. The separator is that of Excel's
// "sep=" line, or 0.
func contentLines(text string, columns int) (lines []line, separator byte, err error) {
	number := 0
	for s := range strings.SplitSeq(text, "\n") {
		number++
		if len(s) > maxLineBytes {
			return nil, 0, place{row: number, column: 1}.errorf("the row is longer than the limit of %d MiB; put each row on its own line", maxLineBytes>>20)
		}
		if len(lines) == 0 {
			if declared, ok := strings.CutPrefix(strings.Trim(s, `" `), "sep="); ok && declared != "" {
				separator = declared[0]
				continue
			}
		}
		s = withoutComment(s)
		missing := columns == 1 && s == `""` // as pandas writes NaN
		if missing || strings.TrimLeft(strings.TrimSpace(s), ",;|\" \t\u00a0\u202f") != "" {
			lines = append(lines, line{number, s})
		}
		if len(lines) > 2*MaxRows { // leaves room for any heading
			return nil, 0, tooManyRows(lines[MaxRows])
		}
	}
	return lines, separator, nil
}

func tooManyRows(first line) error {
	return place{row: first.number, column: 1}.errorf("more than the limit of %d rows; use fewer", MaxRows)
}

// withoutComment cuts s at a # that begins it or follows a cell of numbers.
func withoutComment(s string) string {
	before, after, found := strings.Cut(s, "#")
	if !found || isSpreadsheetError(s[len(before):]) {
		return s
	}
	if strings.Trim(before, "\" \t\u00a0") == "" {
		// A spreadsheet shows a number that is too wide for its column as ####.
		rest := strings.TrimLeft(after, "#")
		if rest != after && len(rest) > 1 && strings.Contains(",;|\t", rest[:1]) && isNumber(rest[1:2]) {
			return s
		}
		return ""
	}
	content := strings.TrimRight(before, ",;| \t")
	if content != before && strings.TrimRight(content, `0123456789."]`) != content && strings.Count(before, `"`)%2 == 0 {
		return strings.TrimRight(before, " \t")
	}
	return s
}

// isSpreadsheetError reports whether s begins with #N/A, #DIV/0! or the like,
// which is a missing number and not a comment.
func isSpreadsheetError(s string) bool {
	if end := strings.IndexAny(s, ",;|\" \t"); end >= 0 {
		s = s[:end]
	}
	return len(s) > 2 && s[0] == '#' && s == strings.ToUpper(s) && !isNumber(s[1:2]) &&
		(s == "#NV" || strings.ContainsAny(s, "/!?"))
}

// A cell is the text between two separators, less spaces and quotes.
type cell struct {
	text   string
	quoted bool
}

// split returns the cells of s in the memory of buffer. Quotes and brackets
// protect a separator, and the separator ' ' is any run of spaces and tabs.
func split(buffer []cell, s string, separator byte) []cell {
	cells, start := buffer[:0], 0
	var closer byte
	for i := 0; i <= len(s); i++ {
		switch {
		case i == len(s), closer == 0 && (s[i] == separator || separator == ' ' && s[i] == '\t'):
			c := cell{text: strings.TrimSpace(s[start:i])}
			if n := len(c.text); n > 1 && c.text[0] == '"' && c.text[n-1] == '"' {
				c = cell{strings.TrimSpace(c.text[1 : n-1]), true}
			}
			if separator != ' ' || c != (cell{}) {
				cells = append(cells, c)
			}
			start = i + 1
		case closer != 0:
			if s[i] == closer {
				closer = 0
			}
		case s[i] == '"':
			closer = '"'
		case s[i] == '[':
			closer = ']'
		}
	}
	return cells
}

func (c cell) filled() bool { return c.text != "" }

// spansColumns reports whether a space in c may part two columns, as in
// "10 100,5", and so cannot be taken to group thousands.
func (c cell) spansColumns(separator byte) bool {
	return separator == ',' && !c.quoted && !strings.HasPrefix(c.text, "[") && strings.Contains(c.text, " ")
}

// filledCells returns the cells of s that are not empty.
func filledCells(s string, separator byte) []cell {
	return slices.DeleteFunc(split(nil, s, separator), func(c cell) bool { return !c.filled() })
}

// countFaults counts the cells of s that are neither empty nor numbers.
func countFaults(s string, separator byte) (faults int) {
	for _, c := range filledCells(s, separator) {
		if !isValue(c.text) || c.spansColumns(separator) {
			faults++
		}
	}
	return faults
}

// separatorOf returns the separator under which s is most like a row of numbers.
// The wanted number of columns has no say, or a wrong file could be made to fit.
func separatorOf(s string) byte {
	best, fewest := byte(','), len(s)+1
	for _, separator := range []byte(";|\t, ") {
		if len(split(nil, s, separator)) < 2 {
			continue
		}
		if separator == ';' || separator == '|' {
			return separator
		}
		if faults := countFaults(s, separator); faults < fewest {
			best, fewest = separator, faults
		}
	}
	return best
}

func countColumns(n int) string {
	if n == 1 {
		return "1 column"
	}
	return fmt.Sprint(n, " columns")
}
