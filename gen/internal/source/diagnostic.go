package source

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// maxReports bounds errors, and warnings, since later ones are mostly echoes.
const maxReports = 10

// A Log collects the errors and warnings of one file.
type Log struct {
	File     *File
	Warnings []string
	errors   []error
	seen     map[Pos]bool
	stopped  bool
}

// abandon unwinds to the nearest Try.
type abandon struct{}

// Errorf records an error and goes on.
func (l *Log) Errorf(pos Pos, format string, args ...any) {
	if l.first(pos) && !l.stopped {
		l.errors = append(l.errors, errors.New(l.render(pos, fmt.Sprintf(format, args...))))
		l.stopped = len(l.errors) == maxReports
	}
}

// Failf records an error and abandons the innermost [Log.Try].
func (l *Log) Failf(pos Pos, format string, args ...any) {
	l.Errorf(pos, format, args...)
	l.Abandon()
}

// Stopf records an error after which reading must not go on.
func (l *Log) Stopf(pos Pos, format string, args ...any) {
	delete(l.seen, pos)
	l.Errorf(pos, format, args...)
	l.stopped = true
	l.Abandon()
}

// Abandon leaves the innermost [Log.Try] because of an error already recorded.
func (l *Log) Abandon() { panic(abandon{}) }

// Try runs step and reports whether it ran to its end.
func (l *Log) Try(step func()) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil {
			if _, ours := cause.(abandon); !ours {
				panic(cause)
			}
		}
	}()
	step()
	return true
}

// Stopped reports whether reading should end.
func (l *Log) Stopped() bool { return l.stopped }

// Warnf records a warning.
func (l *Log) Warnf(pos Pos, format string, args ...any) {
	if len(l.Warnings) < maxReports && l.first(-1-pos) {
		l.Warnings = append(l.Warnings, l.render(pos, "warning: "+fmt.Sprintf(format, args...)))
	}
}

// Err returns all the errors, or nil.
func (l *Log) Err() error { return errors.Join(l.errors...) }

// first keeps a loop's body from reporting the same place on each turn.
func (l *Log) first(pos Pos) bool {
	if l.seen[pos] {
		return false
	}
	if l.seen == nil {
		l.seen = map[Pos]bool{}
	}
	l.seen[pos] = true
	return true
}

// render returns the message, the text around pos, and a caret under pos.
func (l *Log) render(pos Pos, message string) string {
	const reach, longest = 60, 300
	line, col := l.File.Locate(pos)
	text := []rune(l.File.line(line))
	from := max(0, col-1-reach)
	shown := Printable(string(text[from:min(len(text), col-1+reach)]))
	if len(message) > longest {
		message = strings.ToValidUTF8(message[:longest], "") + "..."
	}
	return fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s^", Printable(l.File.Name), line, col, Printable(message),
		shown, strings.Repeat(" ", col-1-from))
}

// Printable replaces line breaks and other invisible characters by spaces.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
}
