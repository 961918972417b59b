package command

import (
	"io"
	"math"
	"testing"
	"time"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime"
	"github.com/hc4gen/hc4gen/runtime/kernel"
)

func TestTextShowsOnlyTheDigitsThatMeanSomething(t *testing.T) {
	for x, want := range map[interval.Interval]string{
		interval.Point(2.5):                  " = 2.5",
		interval.New(1.23456789, 1.23459876): "in [1.234567, 1.234599]",
		interval.New(-12.3456, 98.7654):      "in [-12.4, 98.8]",
		interval.Entire():                    "in [-inf, inf]",
	} {
		if got := describe(x, false); got != want {
			t.Errorf("%v: got %q, want %q", x, got, want)
		}
	}
}

func TestPrinterHoldsABoundedNumberOfBoxes(t *testing.T) {
	printer := NewPrinter(io.Discard, io.Discard, Format{CSV: true}, []string{"x"}, nil)
	box := runtime.Box{Status: runtime.Inner, Bounds: []interval.Interval{interval.New(0, 1)}}
	for range maxSorted / 2 {
		printer.Add(box)
	}
	if len(printer.held) > 0 || printer.counts[runtime.Inner] != maxSorted/2 {
		t.Errorf("%d boxes are held, and %v written", len(printer.held), printer.counts)
	}
}

func TestSettings(t *testing.T) {
	model := runtime.NewModel(&kernel.Model{Parameters: []string{"p", "pair(1)", "pair(2)"}})
	values, err := Settings{"pair=(1; [2, 3])", "p=0.5", "pair(1)=4"}.apply(Scalars{}, model, make([]interval.Interval, 3))
	if err != nil ||
		values[0] != interval.Point(0.5) || values[1] != interval.Point(4) || values[2] != interval.New(2, 3) {
		t.Errorf("got %v, %v", values, err)
	}
	for _, bad := range []string{"q=1", "pair=1", "p=", "p=x", "p=[2,1]", "p=[1,2", "p=[empty]"} {
		if _, err := (Settings{bad}).apply(Scalars{}, model, values); err == nil {
			t.Errorf("%s is accepted", bad)
		}
	}
}

func TestWidthIsLeftOpenUnlessGiven(t *testing.T) {
	for text, want := range map[string]float64{"auto": 0, "1e-08": 1e-8, "0": math.Inf(-1), "+Inf": math.Inf(1)} {
		var tuning Tuning
		if err := tuning.Eps.Set(text); err != nil || tuning.Eps.String() != text || tuning.Options("", "").Eps != want {
			t.Errorf("-eps %s gives %v and %+v, error %v", text, tuning.Eps, tuning.Options("", ""), err)
		}
	}
}

func TestSlicesGrowOnlyWhileTheyEndInAContinuum(t *testing.T) {
	const asked = time.Millisecond
	p, pending := pace{every: asked, adaptive: true}, row(runtime.Pending, 0, 1, 3)
	for i, step := range []struct {
		found []runtime.Box
		want  time.Duration
	}{
		{row(runtime.Undecided, 10, 2, 5000), asked},
		{row(runtime.Undecided, -1, 1, 1), 2 * time.Second},
		{row(runtime.Inner, 3, 1, 600), 4 * time.Second},
		{row(runtime.Unique, 3, 1, 1), asked},
		{nil, asked},
	} {
		for _, b := range step.found {
			p.see(b)
		}
		if p.endSlice(pending, 100); p.slice(0) != step.want {
			t.Errorf("after step %d a slice takes %v, want %v", i, p.slice(0), step.want)
		}
	}
}

func TestSlicesGrowUntilANodeFits(t *testing.T) {
	p := pace{every: time.Millisecond}
	for range 3 {
		p.endSlice(row(runtime.Pending, 0, 1, 1), 1)
	}
	if got := p.slice(0); got != 8*time.Millisecond {
		t.Errorf("a slice takes %v", got)
	}
}
