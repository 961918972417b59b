package command

import (
	"slices"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A TableReader returns the cells of a file. As a value, it stays out of programs without tables.
type TableReader func(path string, columns int) ([]interval.Interval, error)

// data is all that can be set at run time.
type data struct {
	parameters []interval.Interval
	tables     []runtime.Table
}

func defaultsOf(model *runtime.Model) data { return data{model.Defaults(), model.Tables()} }

// pack returns one list, as checkpoints and hand-overs carry it: the parameters, and then
// for each table its number of rows and its cells.
func (d data) pack() []interval.Interval {
	list := slices.Clone(d.parameters)
	for _, t := range d.tables {
		list = append(append(list, interval.Point(float64(len(t.Cells)/t.Columns))), t.Cells...)
	}
	return list
}

// unpack is the reverse of pack. It returns false if the list is not for this model.
func unpack(model *runtime.Model, list []interval.Interval) (d data, ok bool) {
	if d = defaultsOf(model); len(list) < len(d.parameters) {
		return d, false
	}
	list = list[copy(d.parameters, list):]
	for i, t := range d.tables {
		if len(list) == 0 || !(0 <= list[0].Lo() && list[0].Lo()*float64(t.Columns) < float64(len(list))) {
			return d, false
		}
		end := 1 + int(list[0].Lo())*t.Columns
		d.tables[i].Cells, list = list[1:end], list[end:]
	}
	return d, len(list) == 0
}

func (d data) set(solver *runtime.Solver, model *runtime.Model) error {
	if d.tables == nil {
		return solver.SetParameters(model, d.parameters)
	}
	var cells [][]interval.Interval
	for _, t := range d.tables {
		cells = append(cells, t.Cells)
	}
	return runtime.SetData(solver, model, d.parameters, cells...)
}
