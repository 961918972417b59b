package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// Settings holds the values of -set, each "name=value".
type Settings []string

func (s *Settings) String() string { return strings.Join(*s, "\n") }

// Set adds a setting. It takes several, one to a line, so that it can read String's output.
func (s *Settings) Set(text string) error {
	for setting := range strings.SplitSeq(text, "\n") {
		if !strings.Contains(setting, "=") {
			return errors.New("want name=value")
		}
		*s = append(*s, setting)
	}
	return nil
}

// elements splits "(1; [2, 3])" or "1,[2,3]" into numbers and intervals.
func elements(text string) (list []string) {
	start, inInterval := 0, false
	for i, r := range text + " " {
		if inInterval = r == '[' || inInterval && r != ']' && i < len(text); !inInterval && strings.ContainsRune("(),; \t", r) {
			if i > start {
				list = append(list, text[start:i])
			}
			start = i + 1
		}
	}
	return list
}

// apply sets the named scalars, arrays and tables. read is nil in a program that cannot read tables.
func (s Settings) apply(names []string, d data, read TableReader) error {
	for _, setting := range s {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.ReplaceAll(name, " ", "")
		var err error
		if i := slices.IndexFunc(d.tables, func(t runtime.Table) bool { return t.Name == name || strings.HasPrefix(name, t.Name+"(") }); i >= 0 {
			err = setTable(&d.tables[i], name, text, read)
		} else {
			err = setScalars(names, d, name, text)
		}
		if err != nil {
			return fmt.Errorf("-set %s: %w", name, err)
		}
	}
	return nil
}

func setScalars(names []string, d data, name, text string) error {
	var targets []int
	for i, candidate := range names {
		if candidate == name || strings.HasPrefix(candidate, name+"(") {
			targets = append(targets, i)
		}
	}
	known := slices.Clone(names[:min(len(names), 20)])
	for _, t := range d.tables {
		known = append(known, t.Name)
	}
	switch count := len(elements(text)); {
	case len(known) == 0:
		return fmt.Errorf("the model has no starred constants; write *%s in the spec, or use -D", name)
	case targets == nil:
		return fmt.Errorf("the model has no starred constant of that name; it has %v", known)
	case strings.HasPrefix(text, "@"):
		return errors.New("only a table is read from a file; leave its rows open in the spec, as in *readings[][2]")
	case count != len(targets):
		return fmt.Errorf("want %d value(s), got %d", len(targets), count)
	}
	values, err := parseElements(text)
	for i, x := range values {
		d.parameters[targets[i]] = x
	}
	return err
}

func setTable(t *runtime.Table, name, text string, read TableReader) (err error) {
	switch path, isFile := strings.CutPrefix(text, "@"); {
	case name != t.Name:
		return fmt.Errorf("a table is set whole, as in -set %s=@file.csv", t.Name)
	case isFile && read == nil:
		return errors.New("to read a file, this program must call cli.MainWithTables")
	case isFile:
		t.Cells, err = read(path, t.Columns)
		return err
	}
	if t.Cells, err = parseElements(text); err != nil {
		return fmt.Errorf("%w; for a file write %s=@FILE", err, name)
	}
	if len(t.Cells)%t.Columns != 0 {
		return fmt.Errorf("%d values do not make rows of %d", len(t.Cells), t.Columns)
	}
	return nil
}

func parseElements(text string) (values []interval.Interval, err error) {
	for _, element := range elements(text) {
		x, err := interval.Parse(element)
		if err != nil || x.IsEmpty() {
			return nil, fmt.Errorf("%q is not a number or an interval such as [1,2]", element)
		}
		values = append(values, x)
	}
	return values, nil
}
