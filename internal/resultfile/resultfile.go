// Package resultfile reads the JSON that "hc4gen solve -json" writes.
package resultfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A Result is a search's result, with the names of its variables.
type Result struct {
	Variables []string
	runtime.Result
}

// A bound is a number, or "inf" or "-inf". Each is written so that the nearest
// float is the bound itself.
type bound float64

func (b *bound) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*b = bound(x)
	return err
}

var statuses = []runtime.Status{runtime.Unique, runtime.Inner, runtime.Undecided, runtime.Pending}

// Parse reads a result.
func Parse(text []byte) (Result, error) {
	var file struct {
		Variables []string
		Complete  bool
		Boxes     []struct {
			Status runtime.Status
			Box    [][2]bound
		}
		Stats struct {
			runtime.Stats
			Seconds float64
		}
	}
	if err := json.Unmarshal(text, &file); err != nil {
		return Result{}, fmt.Errorf("not a result in JSON: %w", err)
	}
	if len(file.Variables) == 0 {
		return Result{}, errors.New("not a result: it names no variables")
	}
	result := Result{file.Variables, runtime.Result{Complete: file.Complete, Stats: file.Stats.Stats}}
	result.Stats.Elapsed = time.Duration(file.Stats.Seconds * float64(time.Second))
	for i, b := range file.Boxes {
		box := runtime.Box{Status: b.Status}
		for _, bounds := range b.Box {
			box.Bounds = append(box.Bounds, interval.New(float64(bounds[0]), float64(bounds[1])))
		}
		if len(box.Bounds) != len(file.Variables) || slices.ContainsFunc(box.Bounds, interval.Interval.IsEmpty) || !slices.Contains(statuses, b.Status) {
			return Result{}, fmt.Errorf("box %d needs a known status, and ordered bounds for each of %d variables", i+1, len(file.Variables))
		}
		result.Boxes = append(result.Boxes, box)
	}
	return result, nil
}
