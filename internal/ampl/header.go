// Package ampl holds what the reader of .nl files and the writer of .sol files share.
package ampl

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// HeaderLines is the length of a header, which is text in both forms of the file.
const HeaderLines = 10

// A Header is the start of an .nl file.
type Header struct {
	Binary, BigEndian bool
	// Options are the values after their count on the first line. A .sol file repeats them.
	Options []int
	VBTol   float64 // given only if the second option is 3

	Variables, Constraints, Objectives, DefinedVariables int
	LogicalConstraints, Complementarities                int
	JacobianEntries, GradientEntries                     int
	// Nonlinear counts the variables that are so in constraints and in objectives, and
	// NonlinearIntegers those that are integers and nonlinear in just these.
	Nonlinear, NonlinearIntegers   Classes
	LinearBinaries, LinearIntegers int
	Size                           int // in bytes
}

// Classes counts variables by where they are nonlinear.
type Classes struct{ Both, Constraints, Objectives int }

// A HeaderError is a fault in a line of the header.
type HeaderError struct {
	Line    int
	Message string
}

func (e *HeaderError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func faultf(line int, format string, args ...any) error {
	return &HeaderError{line, fmt.Sprintf(format, args...)}
}

// countLines describes the lines after the first. Writers may leave out the later numbers of some.
var countLines = [HeaderLines - 1]struct {
	least int
	what  string
}{
	{3, "variables, constraints and objectives"},
	{2, "nonlinear constraints and objectives"},
	{2, "network constraints"},
	{3, "nonlinear variables"},
	{2, "network variables and functions"},
	{5, "discrete variables"},
	{2, "nonzeros"},
	{2, "the longest names' characters"},
	{5, "common expressions"},
}

const byteOrderMark = "\uFEFF"

// Starts reports whether data begins as an .nl file does, and as no spec can.
func Starts(data []byte) bool {
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	return len(data) > 1 && (data[0] == 'g' || data[0] == 'b') && '0' <= data[1] && data[1] <= '9'
}

// ReadHeader reads the header that data starts with. Its error is a [*HeaderError].
func ReadHeader(data []byte) (Header, error) {
	var h Header
	var counts [HeaderLines + 1][6]int // by line
	rest := bytes.TrimPrefix(data, []byte(byteOrderMark))
	for line := 1; line <= HeaderLines; line++ {
		var text []byte
		var whole bool
		text, rest, whole = bytes.Cut(rest, []byte("\n"))
		text, _, _ = bytes.Cut(text, []byte("#"))
		var err error
		if line == 1 {
			err = h.readOptions(string(text))
		} else if whole {
			err = readCounts(line, string(text), counts[line][:])
		}
		if err == nil && !whole {
			err = faultf(line, "the file ends within its header of %d lines", HeaderLines)
		}
		if err != nil {
			return Header{}, err
		}
	}
	h.Size = len(data) - len(rest)
	h.Variables, h.Constraints, h.Objectives, h.LogicalConstraints = counts[2][0], counts[2][1], counts[2][2], counts[2][5]
	h.Complementarities = max(counts[3][2], counts[3][3])
	h.JacobianEntries, h.GradientEntries = counts[8][0], counts[8][1]
	for _, count := range counts[10][:5] {
		h.DefinedVariables += count
	}
	const littleEndian, bigEndian = 1, 2
	arithmetic := counts[6][2]
	if h.Binary && arithmetic > bigEndian {
		return Header{}, faultf(6, "the numbers are of kind %d, and only IEEE doubles (%d and %d) can be read", arithmetic, littleEndian, bigEndian)
	}
	h.BigEndian = h.Binary && arithmetic == bigEndian
	h.Nonlinear = Classes{Constraints: counts[5][0], Objectives: counts[5][1], Both: counts[5][2]}
	h.LinearBinaries, h.LinearIntegers = counts[7][0], counts[7][1]
	h.NonlinearIntegers = Classes{Both: counts[7][2], Constraints: counts[7][3], Objectives: counts[7][4]}
	return h, nil
}

func (h *Header) readOptions(text string) error {
	const mostOptions, withVBTol = 9, 3
	if text == "" || text[0] != 'g' && text[0] != 'b' {
		return faultf(1, "this is no .nl file, which starts with g (text) or b (binary)")
	}
	h.Binary = text[0] == 'b'
	fields := strings.Fields(text[1:])
	if len(fields) == 0 {
		return nil
	}
	count, err := strconv.Atoi(fields[0])
	if err != nil || count < 0 || count > mostOptions {
		return faultf(1, "expected a count of options from 0 to %d, found %.20q", mostOptions, fields[0])
	}
	if fields = fields[1:]; len(fields) < count {
		return faultf(1, "expected %d options, found %d", count, len(fields))
	}
	for _, field := range fields[:count] {
		option, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return faultf(1, "expected a whole number as an option, found %.20q", field)
		}
		h.Options = append(h.Options, int(option))
	}
	if count >= 2 && h.Options[1] == withVBTol && len(fields) > count {
		if h.VBTol, err = strconv.ParseFloat(fields[count], 64); err != nil {
			return faultf(1, "expected a tolerance after the options, found %.20q", fields[count])
		}
	}
	return nil
}

func readCounts(line int, text string, counts []int) error {
	const largest = math.MaxInt32 / 8 // so that sums of counts fit any int
	expected, found := countLines[line-2], 0
	for field := range strings.FieldsSeq(text) {
		if found == len(counts) {
			break
		}
		count, err := strconv.ParseUint(field, 10, 64) // the greatest value, if it is out of range
		if count > largest {
			return faultf(line, "a count of %s is too large: %.20s", expected.what, field)
		} else if err != nil {
			return faultf(line, "expected a count of %s, found %.20q", expected.what, field)
		}
		counts[found] = int(count)
		found++
	}
	if found < expected.least {
		return faultf(line, "expected %d counts of %s, found %d", expected.least, expected.what, found)
	}
	return nil
}
