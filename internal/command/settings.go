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

// apply returns a list of data with the settings in it. It may overwrite the list.
func (s Settings) apply(d Data, model *runtime.Model, list []interval.Interval) (_ []interval.Interval, err error) {
	for _, setting := range s {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.ReplaceAll(name, " ", "")
		if list, err = d.change(model, list, name, text); err != nil {
			return nil, fmt.Errorf("-set %s: %w", name, err)
		}
	}
	return list, nil
}

// setScalars sets the value with a name, or those of a whole array. The names of tables are for an error.
func setScalars(names, tables []string, values []interval.Interval, name, text string) error {
	var targets []int
	for i, candidate := range names {
		if candidate == name || strings.HasPrefix(candidate, name+"(") {
			targets = append(targets, i)
		}
	}
	known := append(slices.Clip(names[:min(len(names), 20)]), tables...)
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
	given, err := parseElements(text)
	for i, x := range given {
		values[targets[i]] = x
	}
	return err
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
