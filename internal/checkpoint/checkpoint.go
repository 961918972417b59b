// Package checkpoint reads and writes the files of -checkpoint and -split.
// docs/long-runs.md describes the format.
package checkpoint

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc64"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/hc4gen/hc4gen/internal/atomicfile"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

const (
	magic   = "hc4gen-checkpoint "
	version = "1"
)

// MaxParts bounds a split.
const MaxParts = 100_000

// A Part places a file among those of one -split.
type Part struct {
	Run   string `json:"run"` // equal for the parts of one split
	Index int    `json:"index"`
	Of    int    `json:"of"`
}

// Totals is the work done so far.
type Totals struct {
	Engine      runtime.Engine `json:"engine"`
	Seconds     float64        `json:"seconds"`
	Nodes       int64          `json:"nodes"`
	Revisions   int64          `json:"revisions"`
	Projections int64          `json:"projections"`
}

// TotalsOf returns the totals of one search.
func TotalsOf(s runtime.Stats) Totals {
	return Totals{s.Engine, s.Elapsed.Seconds(), s.Nodes, s.Revisions, s.Projections}
}

// Plus adds later work.
func (t Totals) Plus(u Totals) Totals {
	return Totals{u.Engine, t.Seconds + u.Seconds, t.Nodes + u.Nodes, t.Revisions + u.Revisions, t.Projections + u.Projections}
}

// A Header says what is being solved, and how.
type Header struct {
	Model       string   `json:"model"`
	Fingerprint string   `json:"fingerprint"`
	Variables   []string `json:"variables"`
	// Parameters holds the bounds of the run-time constants, as a box's line does.
	Parameters string         `json:"parameters"`
	Method     runtime.Method `json:"method"`
	Eps        string         `json:"eps"`
	Part       *Part          `json:"part,omitempty"`
	Explored   float64        `json:"explored"`
	Totals     Totals         `json:"stats"`
}

// AppendBounds appends each bound, after a space, with the fewest digits that
// read back exactly.
func AppendBounds(line []byte, box []interval.Interval) []byte {
	for _, x := range box {
		line = strconv.AppendFloat(append(line, ' '), x.Lo(), 'g', -1, 64)
		line = strconv.AppendFloat(append(line, ' '), x.Hi(), 'g', -1, 64)
	}
	return line
}

// ParseBounds is the reverse of AppendBounds.
func ParseBounds(text string) (box []interval.Interval, err error) {
	for pair := range slices.Chunk(strings.Fields(text), 2) {
		lo, errLo := strconv.ParseFloat(pair[0], 64)
		hi, errHi := strconv.ParseFloat(pair[len(pair)-1], 64)
		if errLo != nil || errHi != nil || len(pair) != 2 || interval.New(lo, hi).IsEmpty() {
			return nil, errors.New("bad bounds")
		}
		box = append(box, interval.New(lo, hi))
	}
	return box, nil
}

// AppendBox appends a box's line.
func AppendBox(line []byte, b runtime.Box) []byte {
	return append(AppendBounds(AppendBounds(append(line, b.Status...), b.Bounds), b.Isolation), '\n')
}

// IsStatus reports whether a file may give a box this status.
func IsStatus(s runtime.Status) bool {
	return s == runtime.Unique || s == runtime.Inner || s == runtime.Undecided || s == runtime.Pending
}

func parseBox(line string, variables int) (runtime.Box, error) {
	status, text, _ := strings.Cut(line, " ")
	bounds, err := ParseBounds(text)
	b, size := runtime.Box{Status: runtime.Status(status)}, variables
	if b.Status == runtime.Unique {
		size *= 2
	}
	if err != nil || len(bounds) != size || !IsStatus(b.Status) {
		return b, errors.New("this is no box")
	}
	if b.Bounds = bounds[:variables:variables]; b.Status == runtime.Unique {
		b.Isolation = bounds[variables:]
	}
	return b, nil
}

func trailer(sum uint64) string { return fmt.Sprintf("end %016x\n", sum) }

// Write replaces the file at path atomically. lines holds the lines of some
// boxes, and boxes the rest.
func Write(path string, header Header, lines io.Reader, boxes []runtime.Box) error {
	return atomicfile.Write(path, func(file io.Writer) error {
		sum := crc64.New(crc64.MakeTable(crc64.ECMA))
		w := bufio.NewWriter(io.MultiWriter(file, sum))
		w.WriteString(magic + version + "\n")
		if err := json.NewEncoder(w).Encode(header); err != nil {
			return err
		}
		if _, err := io.Copy(w, lines); err != nil {
			return err
		}
		for _, b := range boxes {
			w.Write(AppendBox(w.AvailableBuffer(), b))
		}
		if err := w.Flush(); err != nil {
			return err
		}
		_, err := io.WriteString(file, trailer(sum.Sum64()))
		return err
	})
}

// Is reports whether the file at path starts as a checkpoint does.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // looking into a pipe would empty it
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, len(magic))
	_, err = io.ReadFull(file, start)
	return err == nil && string(start) == magic
}

// Read returns a file's header and, unless visit is nil, gives it each box. Damage
// is only known at the end, so a caller that acts on boxes should read twice.
func Read(path string, visit func(runtime.Box) error) (header Header, err error) {
	file, err := os.Open(path)
	if err != nil {
		return header, err
	}
	defer file.Close()
	reader, sum := bufio.NewReader(file), crc64.New(crc64.MakeTable(crc64.ECMA))
	if start, _ := reader.Peek(len(magic)); string(start) != magic {
		return header, fmt.Errorf("%s:1:1: this is not a checkpoint", path)
	}
	for number := 1; ; number++ {
		damaged := func(cause string) error {
			return fmt.Errorf("%s:%d:1: the checkpoint is damaged: %s", path, number, cause)
		}
		line, err := reader.ReadBytes('\n')
		switch {
		case err == io.EOF:
			return header, damaged("it is cut short")
		case err != nil:
			return header, err
		case number == 1:
			if found := strings.TrimSpace(string(line[len(magic):])); found != version {
				return header, fmt.Errorf("%s:1:1: checkpoint format %.20q is not known to this release, which reads %s", path, found, version)
			}
		case number == 2:
			if err := json.Unmarshal(line, &header); err != nil || len(header.Variables) == 0 {
				return header, damaged("its header is unreadable")
			}
		case bytes.HasPrefix(line, []byte("end ")):
			if _, err := reader.Peek(1); string(line) != trailer(sum.Sum64()) || err != io.EOF {
				return header, damaged("its checksum is wrong")
			}
			return header, nil
		case visit != nil:
			b, err := parseBox(string(line), len(header.Variables))
			if err != nil {
				return header, damaged(err.Error())
			}
			if err := visit(b); err != nil {
				return header, err
			}
		}
		sum.Write(line)
	}
}
