package command

import (
	"bufio"
	"fmt"
	"math"
	"time"
	"unicode/utf8"

	"github.com/hc4gen/hc4gen/internal/checkpoint"
	"github.com/hc4gen/hc4gen/internal/decimal"
	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
)

type textLayout struct {
	variables []string
	widest    int
	part      *checkpoint.Part
}

func newTextLayout(variables []string, part *checkpoint.Part) textLayout {
	l := textLayout{variables: variables, part: part}
	for _, name := range variables {
		l.widest = max(l.widest, utf8.RuneCountInString(name))
	}
	return l
}

// wording says what each status means, in the order of the summary.
var wording = []struct {
	status           runtime.Status
	title, one, many string
}{
	{runtime.Unique, "Solution %d, proved: exactly one lies in this box",
		"1 solution is proved.", "%d solutions are proved."},
	{runtime.Inner, "Inner box %d, proved: every point is a solution",
		"1 box is proved to hold only solutions.", "%d boxes are proved to hold only solutions."},
	{runtime.Undecided, "Undecided box %d, not proved: it may hold solutions",
		"1 box is undecided: it may or may not hold solutions.", "%d boxes are undecided: they may or may not hold solutions."},
	{runtime.Pending, "Pending box %d, not explored",
		"The search stopped early: 1 box is not explored.", "The search stopped early: %d boxes are not explored."},
}

func (textLayout) header(*bufio.Writer) {}

func (l textLayout) box(w *bufio.Writer, b runtime.Box, earlier tally) {
	for _, words := range wording {
		if words.status == b.Status {
			fmt.Fprintf(w, words.title+"\n", earlier[b.Status]+1)
		}
	}
	for i, x := range b.Bounds {
		fmt.Fprintf(w, "  %-*s %s\n", l.widest, l.variables[i], describe(x, b.Status == runtime.Inner))
	}
}

// describe prints x up to the first digits in which its bounds differ. Rounding
// an inner box outward would add points that are no solutions, so it is printed
// in full.
func describe(x interval.Interval, full bool) string {
	const fewest, most = 3, 17
	if lo := decimal.Down(x.Lo(), most); lo == decimal.Up(x.Hi(), most) {
		return " = " + lo
	}
	if full {
		return "in " + x.String()
	}
	digits := float64(most)
	if shared := math.Log10(x.Mag() / x.Width()); shared < most {
		digits = min(max(math.Ceil(shared)+2, fewest), most)
	}
	return "in " + x.Text(int(digits))
}

func (l textLayout) footer(w *bufio.Writer, counts tally, totals checkpoint.Totals) {
	if len(counts) > 0 {
		w.WriteByte('\n')
	}
	for _, words := range wording {
		switch n := counts[words.status]; {
		case n == 1:
			fmt.Fprintln(w, words.one)
		case n > 1:
			fmt.Fprintf(w, words.many+"\n", n)
		}
	}
	switch {
	case l.part != nil:
		fmt.Fprintf(w, "This is part %d of %d. Join the parts with hc4gen merge.\n", l.part.Index, l.part.Of)
	case len(counts) == 0:
		fmt.Fprintln(w, "Proved: there is no solution in the domain.")
	case counts[runtime.Pending] > 0:
		fmt.Fprintln(w, "Any solutions that are not found yet lie in the pending boxes.")
	default:
		fmt.Fprintln(w, "Proved: there is no solution outside these boxes.")
	}
	fmt.Fprintf(w, "Searched %d nodes in %v with engine %s.\n", totals.Nodes,
		time.Duration(totals.Seconds*float64(time.Second)).Round(time.Microsecond), totals.Engine)
}
