package command

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"

	"github.com/hc4gen/hc4gen/internal/decimal"
	"github.com/hc4gen/hc4gen/runtime"
)

// A jsonLayout is the list of variables.
type jsonLayout []string

func (l jsonLayout) header(w *bufio.Writer) {
	names, _ := json.Marshal(l) // strings always marshal
	fmt.Fprintf(w, `{"variables": %s, "boxes": [`, names)
}

func (jsonLayout) box(w *bufio.Writer, b runtime.Box, earlier tally) {
	if len(earlier) > 0 {
		w.WriteByte(',')
	}
	w.WriteString("\n" + `{"status": "` + string(b.Status) + `", "box": [`)
	for i, x := range b.Bounds {
		if i > 0 {
			w.WriteString(", ")
		}
		w.WriteByte('[')
		w.WriteString(jsonBound(x.Lo(), decimal.Down))
		w.WriteString(", ")
		w.WriteString(jsonBound(x.Hi(), decimal.Up))
		w.WriteByte(']')
	}
	w.WriteString("]}")
}

func jsonBound(x float64, format func(float64, int) string) string {
	if math.IsInf(x, 0) {
		return `"` + format(x, 0) + `"`
	}
	return format(x, 0)
}

func (jsonLayout) footer(w *bufio.Writer, counts tally, stats runtime.Stats) {
	fmt.Fprintf(w, "\n"+`], "complete": %t, "stats": {"engine": %q, "seconds": %g, "nodes": %d, "revisions": %d, "projections": %d}}`+"\n",
		counts[runtime.Pending] == 0, stats.Engine, stats.Elapsed.Seconds(), stats.Nodes, stats.Revisions, stats.Projections)
}
