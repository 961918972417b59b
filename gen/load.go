// Package gen is the hc4gen compiler. It loads a spec, and writes it as Go or
// interprets it.
package gen

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hc4gen/hc4gen/gen/internal/elaborate"
	"github.com/hc4gen/hc4gen/gen/internal/expr"
	"github.com/hc4gen/hc4gen/gen/internal/nl"
	"github.com/hc4gen/hc4gen/gen/internal/source"
	"github.com/hc4gen/hc4gen/gen/internal/syntax"
	"github.com/hc4gen/hc4gen/internal/ampl"
)

// maxSpecBytes bounds the memory that reading a spec can take.
const maxSpecBytes = 16 << 20

// A Spec is a model that has been read and checked.
type Spec struct {
	model    *expr.Model
	warnings []string
}

// LoadOptions steers the reading of a spec.
type LoadOptions struct {
	// Defines overrides scalar constants with expressions, as -D does.
	Defines map[string]string
	// Functions names those of the spec's functions that [Spec.Generate] should write in Go, with
	// their gradients, as -func does. The spec then needs no variables.
	Functions []string
	// IgnoreObjective drops the spec's objective, with a warning, so that no code is made for it.
	IgnoreObjective bool
	// NeedsObjective gives an .nl file without an objective the constant 0, so that to optimise is to find one feasible point.
	NeedsObjective bool
	// ColumnNames and RowNames hold the .col and .row files of an .nl file, or are nil.
	ColumnNames, RowNames []byte
}

const objectiveIgnored = "the objective is ignored; only the constraints are solved. For its best value, run hc4gen optimize"

// Load reads the spec in a file, as [Parse] does. Unless the options have names, an .nl
// file's come from the files beside it.
func Load(path string, options LoadOptions) (*Spec, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxSpecBytes+1))
	if err != nil {
		return nil, err
	}
	if options.ColumnNames == nil && options.RowNames == nil {
		names, err := ampl.ReadNames(path)
		if err != nil {
			return nil, err
		}
		options.ColumnNames, options.RowNames = names.Columns, names.Rows
	}
	if path == "-" {
		path = "./-" // it is a file, and not standard input
	}
	return Parse(path, text, options)
}

// Parse reads a spec: RealPaver's language if name ends in .rp, AMPL's format if it ends
// in .nl or the text starts as that does, and otherwise Minibex. The name "-" stands for
// standard input, whose language is told from the text. The error lists each fault as
// "name:line:col: message", followed by the line and a caret. That of an .nl file is one
// line, with a byte offset if the file is binary.
func Parse(name string, text []byte, options LoadOptions) (*Spec, error) {
	realPaver, nameless := strings.EqualFold(filepath.Ext(name), ".rp"), name == "-"
	if nameless {
		name = "stdin"
	}
	if len(text) > maxSpecBytes {
		return nil, fmt.Errorf("%s:1:1: the file exceeds the limit of %d MiB", name, maxSpecBytes>>20)
	}
	if ampl.IsModel(name) || !realPaver && nl.Starts(text) {
		return parseNL(name, text, options)
	}
	log := &source.Log{File: source.NewFile(name, text)}
	parse := syntax.Minibex
	if realPaver = realPaver || nameless && readsAsRealPaver(log.File); realPaver {
		parse = syntax.RealPaver
	}
	statements := parse(log)
	if err := log.Err(); err != nil {
		return nil, err
	}
	model := elaborate.Model(log, statements, realPaver, options.Defines, options.Functions)
	if err := log.Err(); err != nil {
		return nil, err
	}
	if options.IgnoreObjective && model.Objective != nil {
		first := slices.IndexFunc(statements, func(s *syntax.Node) bool { return s.Kind == syntax.Objective })
		log.Warnf(statements[first].Pos, objectiveIgnored)
		model.Objective = nil
	}
	model.Digest = digest(log, realPaver, options.Defines, model.Corrected)
	return &Spec{model, log.Warnings}, nil
}

func parseNL(name string, data []byte, options LoadOptions) (*Spec, error) {
	if len(options.Defines) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(options.Defines)))
		return nil, fmt.Errorf("%s:1:1: -D %s: an .nl file has no named constants; set the value in the model that it is written from", name, first)
	}
	if len(options.Functions) > 0 {
		return nil, fmt.Errorf("%s:1:1: -func %s: an .nl file has no functions", name, options.Functions[0])
	}
	reading := nl.Options{Names: ampl.Names{Columns: options.ColumnNames, Rows: options.RowNames}, NeedsObjective: options.NeedsObjective}
	if options.IgnoreObjective {
		reading.Unoptimized = objectiveIgnored
	}
	model, warnings, err := nl.Read(name, data, reading)
	if err != nil {
		return nil, err
	}
	return &Spec{model, warnings}, nil
}

// readsAsRealPaver reports whether RealPaver's grammar fits a text better than Minibex's.
func readsAsRealPaver(file *source.File) bool {
	faults := func(parse func(*source.Log) []*syntax.Node, file *source.File) int {
		log := &source.Log{File: file}
		parse(log)
		if list, ok := log.Err().(interface{ Unwrap() []error }); ok {
			return len(list.Unwrap())
		}
		return 0
	}
	minibex := faults(syntax.Minibex, file)
	if minibex == 0 || faults(syntax.RealPaver, file) >= minibex {
		return false
	}
	// Minibex that is cut short before its "end" can pass for RealPaver, but must not.
	return strings.Contains(file.Text, "==") || faults(syntax.Minibex, source.NewFile(file.Name, []byte(file.Text+"\nend"))) > 0
}

// digest depends on the spec's words alone, and on nothing of how it is
// compiled, so that a checkpoint outlives the release that wrote it.
func digest(log *source.Log, realPaver bool, defines map[string]string, corrected bool) string {
	var words strings.Builder
	syntax.WriteTokens(&words, log, realPaver)
	for _, name := range slices.Sorted(maps.Keys(defines)) {
		words.WriteString("\n" + name + "=" + defines[name])
	}
	if corrected {
		words.WriteString("\ncorrected")
	}
	sum := sha256.Sum256([]byte(words.String()))
	return fmt.Sprintf("%x", sum[:16])
}

// Warnings returns what is legal in the spec but may not be meant.
func (s *Spec) Warnings() []string { return slices.Clone(s.warnings) }
