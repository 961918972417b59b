package command

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hc4gen/hc4gen/interval"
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

// apply sets the values of the named scalars. A name may also be a whole array's.
func (s Settings) apply(names []string, values []interval.Interval) error {
	for _, setting := range s {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.ReplaceAll(name, " ", "")
		var targets []int
		for i, candidate := range names {
			if candidate == name || strings.HasPrefix(candidate, name+"(") {
				targets = append(targets, i)
			}
		}
		given := elements(text)
		switch {
		case len(names) == 0:
			return fmt.Errorf("-set %s: the model has no starred constants; write *%[1]s in the spec, or use -D", name)
		case targets == nil:
			return fmt.Errorf("-set %s: the model has no starred constant of that name; it has %v", name, names[:min(len(names), 20)])
		case len(given) != len(targets):
			return fmt.Errorf("-set %s: want %d value(s), got %d", name, len(targets), len(given))
		}
		for i, element := range given {
			x, err := interval.Parse(element)
			if err != nil || x.IsEmpty() {
				return fmt.Errorf("-set %s: %q is not a number or an interval such as [1,2]", name, element)
			}
			values[targets[i]] = x
		}
	}
	return nil
}
