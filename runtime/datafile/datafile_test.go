package datafile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hc4gen/hc4gen/interval"
	"github.com/hc4gen/hc4gen/runtime/datafile"
)

func TestOneColumn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "levels.csv")
	if err := os.WriteFile(path, []byte("level\n1\n2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	one, two := interval.Point(1), interval.Point(2)
	cells := make([]interval.Interval, 3)
	if err := datafile.Read(path, &cells); err != nil || !slices.Equal(cells, []interval.Interval{one, two}) {
		t.Errorf("got %v, %v", cells, err)
	}
	type row [1]interval.Interval
	var rows []row
	if err := datafile.Read(path, &rows); err != nil || !slices.Equal(rows, []row{{one}, {two}}) {
		t.Errorf("got %v, %v", rows, err)
	}
}

func checkRejected[Row comparable](t *testing.T, row Row, mention string) {
	t.Helper()
	rows := []Row{row}
	err := datafile.Read("testdata/readings.csv", &rows)
	if err == nil || !strings.Contains(err.Error(), mention) || !slices.Equal(rows, []Row{row}) {
		t.Errorf("got %v, %v; want the rows unchanged and %q", rows, err, mention)
	}
}

func TestErrorsLeaveRowsUnchanged(t *testing.T) {
	checkRejected(t, [3]interval.Interval{interval.Point(7)}, "readings.csv: row 2, column 3")
	checkRejected(t, 1.5, "type float64")
	checkRejected(t, [2]float64{}, "type [2]float64")
	checkRejected(t, [0]interval.Interval{}, "type [0]interval.Interval")
	checkRejected(t, [2][1]interval.Interval{}, "type [2][1]interval.Interval")
	if datafile.Read[interval.Interval]("testdata/readings.csv", nil) == nil {
		t.Error("no error for a nil pointer")
	}
}
