package systemtest

import (
	"runtime"
	"testing"
	"time"
)

// Allocations is [testing.AllocsPerRun] for one run. That counts the whole process, so this first
// ends any collection, and makes room in the heap of timers, which Go's scavenger may otherwise grow.
func Allocations(run func()) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // each processor has a heap of its own
	runtime.GC()
	var timers [8]*time.Timer
	for i := range timers {
		timers[i] = time.AfterFunc(time.Hour, func() {})
	}
	for _, timer := range timers {
		timer.Stop()
	}
	return testing.AllocsPerRun(1, run)
}
