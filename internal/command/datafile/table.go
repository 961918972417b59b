package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/interval"
)

type table struct {
	heading, rows []line
	separator     byte
	declared      bool // the file names its separator
	columns       int
	margin        int // empty columns on the left
	marks         marks
}

const indexRemedy = "delete it, or save with index=False in pandas or row.names=FALSE in R"

func (t *table) read() ([]interval.Interval, error) {
	if err := t.checkShape(); err != nil {
		return nil, err
	}
	t.margin = t.leftMargin()
	values, err := t.readRows()
	if err != nil {
		return nil, err
	}
	again, err := t.marks.settle(t.separator)
	if again {
		return t.readRows()
	}
	return values, err
}

// checkShape rejects files whose heading shows that a column is not one of data.
func (t *table) checkShape() error {
	first := t.rows[0]
	if t.hasIndex() {
		label := split(nil, first.text, t.separator)[0].text
		return place{row: first.number, column: 1}.errorf("%.40q is in an index column, which has no header; %s, or name it if it is data", label, indexRemedy)
	}
	if t.columns > 1 && t.headerIsOneCell(t.separator) && !slices.ContainsFunc(t.rows, func(l line) bool { return !t.splitsNumber(l) }) {
		return place{row: first.number, column: 1}.errorf("%.40q may be one number, as the row above has one cell, but the table has %s; name each column, or start a title with #", first.text, countColumns(t.columns))
	}
	return nil
}

// splitsNumber reports whether l is one number, such as 1,5, that is also two cells.
func (t *table) splitsNumber(l line) bool {
	s := strings.TrimSpace(l.text)
	return !t.declared && (t.separator == ',' || t.separator == ' ') && strings.ContainsAny(s, ", ") && isNumber(s)
}

// leftMargin looks at two rows, so that a gap in the first is not taken for a margin.
func (t *table) leftMargin() int {
	margin := maxLineBytes
	for _, l := range t.rows[:min(2, len(t.rows))] {
		cells := split(nil, l.text, t.separator)
		margin = min(margin, slices.IndexFunc(cells, cell.filled), len(cells)-t.columns)
		if t.splitsNumber(l) {
			return 0
		}
	}
	return max(margin, 0)
}

func (t *table) readRows() ([]interval.Interval, error) {
	values := make([]interval.Interval, 0, len(t.rows)*min(t.columns, 4))
	var cells []cell
	oneColumn, oneWord := t.headerIsOneCell(','), t.headerIsOneCell(',', ' ')
	for i, l := range t.rows {
		cells = split(cells, l.text, t.separator)
		if t.columns == 1 && t.splitsNumber(l) {
			s := strings.TrimSpace(l.text)
			if !oneColumn || !oneWord && strings.Contains(s, " ") {
				return nil, place{row: l.number, column: 1}.errorf("%.40q may be one number or two columns; if it is one, put a header of one word above the data, or write numbers like 1234.5", s)
			}
			cells = append(cells[:0], cell{s, true})
		}
		var err error
		if values, err = t.appendRow(values, l, cells); err != nil {
			if i == 0 {
				err = fmt.Errorf("%w%s", err, t.firstRowHint(cells))
			}
			return nil, err
		}
	}
	return values, nil
}

func (t *table) firstRowHint(cells []cell) string {
	switch width := len(filledCells(t.rows[0].text, t.separator)); {
	case width == t.columns+1 && (cells[0].text == "0" || cells[0].text == "1"),
		len(cells) > 1 && !cells[0].filled() && cells[1].text == "0":
		return " (if column 1 is an index, " + indexRemedy + ")"
	case width < t.columns && len(t.heading) == 0 && countFaults(t.rows[0].text, t.separator) == 0:
		return " (if this row is a title or a header, start it with #)"
	}
	return ""
}

func (t *table) appendRow(values []interval.Interval, l line, cells []cell) ([]interval.Interval, error) {
	for i, c := range cells {
		at := place{l.number, i + 1, c.text}
		switch inside := i >= t.margin && i-t.margin < t.columns; {
		case !inside && c.filled():
			return nil, at.errorf("%.40q is outside the table, which has %s; delete it, or declare more columns", c.text, countColumns(t.columns))
		case !inside:
		case !c.filled():
			return nil, at.errorf("the cell is empty; fill it in, or delete the row")
		case c.spansColumns(t.separator):
			return nil, notANumber(at)
		default:
			x, err := t.marks.value(at)
			if err != nil {
				return nil, err
			}
			values = append(values, x)
		}
	}
	if len(cells)-t.margin < t.columns {
		return nil, place{row: l.number, column: len(cells) + 1}.errorf("the cell is missing from %.40q, as the table has %s; fill it in, or delete the row", l.text, countColumns(t.columns))
	}
	return values, nil
}
