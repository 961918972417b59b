package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/internal/command/datafile"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// Data handles what can be set at run time, as one list that checkpoints and hand-overs carry. The
// parameters come first. There are two kinds, so that a program without tables links nothing for them.
type Data interface {
	defaults(*runtime.Model) []interval.Interval
	fits(*runtime.Model, []interval.Interval) bool
	// change returns the list after one -set. It may overwrite it.
	change(model *runtime.Model, list []interval.Interval, name, text string) ([]interval.Interval, error)
	give(*runtime.Solver, *runtime.Model, []interval.Interval) error
}

// Scalars is the [Data] of a model without tables.
type Scalars struct{}

func (Scalars) defaults(m *runtime.Model) []interval.Interval { return m.Defaults() }

func (Scalars) fits(m *runtime.Model, list []interval.Interval) bool {
	return len(list) == len(m.Parameters())
}

func (Scalars) change(m *runtime.Model, list []interval.Interval, name, text string) ([]interval.Interval, error) {
	return list, setScalars(m.Parameters(), nil, list, name, text)
}

func (Scalars) give(s *runtime.Solver, m *runtime.Model, list []interval.Interval) error {
	return s.SetParameters(m, list)
}

// Tables is the [Data] of any model. Its list goes on with each table's number of rows, and its cells.
type Tables struct{}

func pack(parameters []interval.Interval, tables []runtime.Table) []interval.Interval {
	list := slices.Clone(parameters)
	for _, t := range tables {
		list = append(append(list, interval.Point(float64(len(t.Cells)/t.Columns))), t.Cells...)
	}
	return list
}

// unpack is the reverse of pack. It returns false if the list is not for this model.
func unpack(m *runtime.Model, list []interval.Interval) (parameters []interval.Interval, tables []runtime.Table, ok bool) {
	count := len(m.Parameters())
	if len(list) < count {
		return nil, nil, false
	}
	parameters, list, tables = list[:count], list[count:], m.Tables()
	for i, t := range tables {
		if len(list) == 0 || !(0 <= list[0].Lo() && list[0].Lo()*float64(t.Columns) < float64(len(list))) {
			return nil, nil, false
		}
		end := 1 + int(list[0].Lo())*t.Columns
		tables[i].Cells, list = list[1:end], list[end:]
	}
	return parameters, tables, len(list) == 0
}

func (Tables) defaults(m *runtime.Model) []interval.Interval { return pack(m.Defaults(), m.Tables()) }

func (Tables) fits(m *runtime.Model, list []interval.Interval) bool {
	_, _, ok := unpack(m, list)
	return ok
}

func (Tables) change(m *runtime.Model, list []interval.Interval, name, text string) ([]interval.Interval, error) {
	parameters, tables, _ := unpack(m, list)
	var names []string
	for i, t := range tables {
		if t.Name == name {
			err := setTable(&tables[i], text)
			return pack(parameters, tables), err
		}
		if names = append(names, t.Name); strings.HasPrefix(name, t.Name+"(") {
			return nil, fmt.Errorf("a table is set whole, as in -set %s=@file.csv", t.Name)
		}
	}
	return list, setScalars(m.Parameters(), names, parameters, name, text)
}

func setTable(t *runtime.Table, text string) (err error) {
	if path, isFile := strings.CutPrefix(text, "@"); isFile {
		t.Cells, err = datafile.Read(path, t.Columns)
		return err
	}
	if t.Cells, err = parseElements(text); err != nil {
		return fmt.Errorf("%w; for a file write %s=@FILE", err, t.Name)
	}
	if len(t.Cells)%t.Columns != 0 {
		return fmt.Errorf("%d values do not make rows of %d", len(t.Cells), t.Columns)
	}
	return nil
}

func (Tables) give(s *runtime.Solver, m *runtime.Model, list []interval.Interval) error {
	parameters, tables, _ := unpack(m, list)
	if tables == nil {
		return s.SetParameters(m, list)
	}
	var cells [][]interval.Interval
	for _, t := range tables {
		cells = append(cells, t.Cells)
	}
	return runtime.SetData(s, m, parameters, cells...)
}
