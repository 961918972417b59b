package runtime

import (
	"fmt"
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/internal/unroll"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

// A Table is a starred constant with any number of rows.
type Table struct {
	Name    string
	Columns int
	Cells   []interval.Interval // row by row
}

// Tables returns the model's tables, with the rows that the spec gives them.
func (m *Model) Tables() (tables []Table) {
	for _, t := range m.tables() {
		tables = append(tables, Table{t.Name, t.Columns, pairs(t.Cells)})
	}
	return tables
}

func (m *Model) tables() []kernel.Table {
	if m.kernel.Extension == nil {
		return nil
	}
	return m.kernel.Extension.Tables
}

// A staging has values that may yet be refused.
type staging struct {
	parameters []interval.Interval
	tables     [][]interval.Interval
}

// SetData is [Solver.SetParameters] for a model with tables, and takes the cells of each of [Model.Tables] too.
// A generated Params type calls it. It copies the values, and allocates only if a number of rows changes.
// If it fails, it changes nothing.
func SetData[T kernel.Number](s *Solver, model *Model, parameters []T, tables ...[]T) error {
	if err := s.checkOwner(model); err != nil {
		return err
	}
	if len(tables) == 0 || len(tables) != len(model.tables()) {
		return fmt.Errorf("%d tables for the %d of %s", len(tables), len(model.tables()), model.Name())
	}
	staged := s.extender.stage(false)
	staged.parameters = enclose(staged.parameters, parameters)
	if err := model.checkParameters(staged.parameters); err != nil {
		return err
	}
	for i, t := range model.tables() {
		switch cells := len(tables[i]); {
		case cells%t.Columns != 0:
			return fmt.Errorf("%d values do not make rows of %d for %s", cells, t.Columns, t.Name)
		case cells/t.Columns > unroll.MaxRows:
			return fmt.Errorf("%s exceeds the limit of %d rows", t.Name, unroll.MaxRows)
		}
		staged.tables[i] = enclose(staged.tables[i], tables[i])
		if at := slices.IndexFunc(staged.tables[i], interval.Interval.IsEmpty); at >= 0 {
			return fmt.Errorf("%s: row %d, column %d is empty, infinite or not a number", t.Name, at/t.Columns+1, at%t.Columns+1)
		}
	}
	return s.extender.commit()
}

// enclose returns the values as intervals, in room if they fit.
func enclose[T kernel.Number](room []interval.Interval, values []T) []interval.Interval {
	room = slices.Grow(room[:0], len(values))[:len(values)]
	kernel.Enclose(room, values)
	return room
}
