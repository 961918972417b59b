package interval_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	. "github.com/hc4gen/hc4gen/interval"
)

// A vector is one undecorated statement of an ITL file.
type vector struct {
	position  string // file:line
	text      string
	operator  string
	arguments []Interval
	n         int // the integer argument, if any
	results   []Interval
	scalars   []string // results that are numbers or booleans
}

var (
	itlComment    = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	itlStructure  = regexp.MustCompile(`^(testcase\s+\S+\s*\{|\}|)$`)
	itlDecoration = regexp.MustCompile(`\]_(com|dac|def|trv|ill)|\[nai\]`)
	itlStatement  = regexp.MustCompile(`^(\w+)\s+([^=;]+)=([^=;]+);$`)
	itlOperand    = regexp.MustCompile(`\[[^\]]*\]|\S+`)
)

// readVectors loads the ITF1788 suite, which is too big and differently
// licensed to live in the repository.
func readVectors(t *testing.T) []vector {
	root := os.Getenv("HC4_TESTDATA")
	if root == "" {
		t.Skip("set HC4_TESTDATA to a directory that holds itf1788/*.itl")
	}
	paths, err := filepath.Glob(filepath.Join(root, "itf1788", "*.itl"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no itf1788/*.itl under %s", root)
	}
	var vectors []vector
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source := itlComment.ReplaceAllStringFunc(string(data), func(comment string) string {
			return strings.Repeat("\n", strings.Count(comment, "\n"))
		})
		for i, line := range strings.Split(source, "\n") {
			if line = strings.TrimSpace(line); itlStructure.MatchString(line) || itlDecoration.MatchString(line) {
				continue
			}
			v := vector{position: fmt.Sprintf("%s:%d", filepath.Base(path), i+1), text: line}
			if err := v.parse(); err != nil {
				t.Fatalf("%s: %s: %v", v.position, line, err)
			}
			vectors = append(vectors, v)
		}
	}
	return vectors
}

func (v *vector) parse() error {
	parts := itlStatement.FindStringSubmatch(v.text)
	if parts == nil {
		return strconv.ErrSyntax
	}
	v.operator = parts[1]
	arguments, integers, err := parseOperands(parts[2])
	if err == nil && len(integers) > 0 {
		v.n, err = strconv.Atoi(strings.Join(integers, " "))
	}
	if err != nil {
		return err
	}
	v.arguments = arguments
	v.results, v.scalars, err = parseOperands(parts[3])
	return err
}

func parseOperands(text string) (intervals []Interval, scalars []string, err error) {
	for _, operand := range itlOperand.FindAllString(text, -1) {
		if operand[0] != '[' {
			scalars = append(scalars, operand)
			continue
		}
		x, err := Parse(operand)
		if err != nil {
			return nil, nil, err
		}
		// The vectors come from C++ tests, where a decimal means the nearest float.
		if loText, hiText, ok := strings.Cut(strings.Trim(operand, "[]"), ","); ok {
			lo, err := strconv.ParseFloat(strings.TrimSpace(loText), 64)
			if err != nil {
				return nil, nil, err
			}
			hi, err := strconv.ParseFloat(strings.TrimSpace(hiText), 64)
			if err != nil {
				return nil, nil, err
			}
			x = New(lo, hi)
		}
		intervals = append(intervals, x)
	}
	return intervals, scalars, nil
}
