// Package datafile reads tables of numbers from text files as people save them.
// It never guesses: what is missing, or can be read in two ways, is an error
// that gives the row, the column and the remedy.
package datafile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/hc4gen/hc4gen/interval"
)

// MaxRows is the most rows of numbers that a file may hold.
const MaxRows = 1_000_000

const (
	maxBytes     = 256 << 20
	maxLineBytes = 1 << 20
)

// Read returns the cells of the file at path, row by row.
func Read(path string, columns int) ([]interval.Interval, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, maxBytes+1))
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err // the path is named once
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give the path of a text file, such as a CSV", path, err)
	}
	return Parse(path, data, columns)
}

// Parse is like [Read] for the contents of a file. Errors begin with name.
func Parse(name string, data []byte, columns int) ([]interval.Interval, error) {
	values, err := parse(data, columns)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return values, nil
}

func parse(data []byte, columns int) ([]interval.Interval, error) {
	if columns < 1 {
		return nil, errors.New("a table needs at least one column")
	}
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	t := table{columns: columns}
	if t.rows, t.separator, err = contentLines(text, columns); err != nil {
		return nil, err
	}
	if err := t.locate(); err != nil {
		return nil, err
	}
	return t.read()
}

// A place is a cell as an error names it. Row and column count from 1.
type place struct {
	row, column int
	text        string
}

func (p place) errorf(format string, args ...any) error {
	return fmt.Errorf("row %d, column %d: %s", p.row, p.column, fmt.Sprintf(format, args...))
}
