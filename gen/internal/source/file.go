// Package source holds a spec's text and the diagnostics that point into it.
package source

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Pos is a byte offset in a [File]'s text.
type Pos int32

// A File is a spec as UTF-8 with one newline character at each line's end.
type File struct {
	Name  string
	Text  string
	lines []Pos

	// The last position resolved, so that one long line is not rescanned.
	lastPos Pos
	lastCol int
}

// NewFile decodes a spec.
func NewFile(name string, data []byte) *File {
	f := &File{Name: name, Text: decode(data), lines: []Pos{0}, lastCol: 1}
	for i := range len(f.Text) {
		if f.Text[i] == '\n' {
			f.lines = append(f.lines, Pos(i+1))
		}
	}
	return f
}

// Locate returns the line and the column, in characters, of pos, counting from 1.
func (f *File) Locate(pos Pos) (line, col int) {
	line, _ = slices.BinarySearch(f.lines, pos+1)
	if start := f.lines[line-1]; f.lastPos < start || f.lastPos > pos {
		f.lastPos, f.lastCol = start, 1
	}
	f.lastCol += utf8.RuneCountInString(f.Text[f.lastPos:pos])
	f.lastPos = pos
	return line, f.lastCol
}

func (f *File) line(number int) string {
	text, _, _ := strings.Cut(f.Text[f.lines[number-1]:], "\n")
	return text
}
