// Package resultfile reads results: the JSON of "hc4gen solve -json", and checkpoints.
package resultfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/internal/checkpoint"
	"github.com/hc4gen/hc4gen/internal/command"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

// A Result is what a search printed or saved.
type Result struct {
	Variables []string
	Part      *checkpoint.Part // nil unless it is one part's
	Boxes     []runtime.Box
	Complete  bool
	Stats     checkpoint.Totals
}

// Read reads a file of either kind.
func Read(path string) (result Result, err error) {
	if !checkpoint.Is(path) {
		text, err := os.ReadFile(path)
		if err != nil {
			return result, err
		}
		if result, err = Parse(text); err != nil {
			return result, fmt.Errorf("%s: %w", path, err)
		}
		return result, nil
	}
	result.Complete = true
	header, err := checkpoint.Read(path, func(b runtime.Box) error {
		result.Boxes, result.Complete = append(result.Boxes, b), result.Complete && b.Status != runtime.Pending
		return nil
	})
	result.Variables, result.Part, result.Stats = header.Variables, header.Part, header.Totals
	return result, err
}

// Run runs a command that prints a result as JSON.
func Run(argv []string) (Result, error) {
	var stderr bytes.Buffer
	child := exec.Command(argv[0], argv[1:]...)
	child.Stderr = &stderr
	output, err := child.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != command.ExitStopped) {
		return Result{}, fmt.Errorf("%w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	return Parse(output)
}

// A bound is a number, or "inf" or "-inf". Each is written so that the nearest
// float is the bound itself.
type bound float64

func (b *bound) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*b = bound(x)
	return err
}

type jsonBox [][2]bound

func (j jsonBox) intervals() (box []interval.Interval) {
	for _, bounds := range j {
		box = append(box, interval.New(float64(bounds[0]), float64(bounds[1])))
	}
	return box
}

// Parse reads JSON.
func Parse(text []byte) (Result, error) {
	var file struct {
		Result
		Boxes []struct {
			Status         runtime.Status
			Box, Isolation jsonBox
		}
	}
	if err := json.Unmarshal(text, &file); err != nil {
		return Result{}, fmt.Errorf("neither a checkpoint nor the output of -json: %w", err)
	}
	if len(file.Variables) == 0 {
		return Result{}, errors.New("not a result: it names no variables")
	}
	valid := func(box []interval.Interval) bool {
		return len(box) == len(file.Variables) && !slices.ContainsFunc(box, interval.Interval.IsEmpty)
	}
	for i, b := range file.Boxes {
		box := runtime.Box{Status: b.Status, Bounds: b.Box.intervals(), Isolation: b.Isolation.intervals()}
		if !valid(box.Bounds) || box.Isolation != nil && !valid(box.Isolation) || !checkpoint.IsStatus(b.Status) {
			return Result{}, fmt.Errorf("box %d needs a known status, and ordered bounds for each of %d variables", i+1, len(file.Variables))
		}
		file.Result.Boxes = append(file.Result.Boxes, box)
	}
	return file.Result, nil
}
