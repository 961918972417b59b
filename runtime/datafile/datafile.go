// Package datafile fills a table of parameters from a text file, such as a CSV.
package datafile

import (
	"fmt"
	"reflect"

	"github.com/hc4gen/hc4gen/internal/command/datafile"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// Read replaces *rows by the table in a file. Row is [interval.Interval] or an
// array of it, as in a generated Params struct. On an error, *rows is unchanged.
//
// A cell is a decimal, which is enclosed as typed, or an interval such as
// [1.9, 2.1]. The encoding, the separator and the decimal mark are detected, and
// titles, headers and # comments are skipped. A cell that is missing, extra or
// ambiguous is an error that gives its row and column. A file may hold up to
// 1,000,000 rows and 256 MiB.
func Read[Row any](path string, rows *[]Row) error {
	rowType, cellType := reflect.TypeFor[Row](), reflect.TypeFor[interval.Interval]()
	columns := 1
	switch {
	case rows == nil:
		return fmt.Errorf("%s: cannot read into a nil pointer", path)
	case rowType.Kind() == reflect.Array && rowType.Elem() == cellType && rowType.Len() > 0:
		columns = rowType.Len()
	case rowType != cellType:
		return fmt.Errorf("%s: cannot read rows of type %v; use interval.Interval or a non-empty array of it", path, rowType)
	}
	cells, err := datafile.Read(path, columns)
	if err != nil {
		return err
	}
	*rows = kernel.Rows[Row](cells)
	return nil
}
