package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// leastGarbage is how far the heap may always grow between collections, in bytes.
const leastGarbage = 64 << 20

// paceCollector lets garbage reach a fifth of the live heap, where Go would let
// it reach the whole. A fleet's heap is mostly plain numbers, which cost little to
// mark, so this saves much memory for little time. GOGC and GOMEMLIMIT overrule it.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		pace(struct{}{})
	}
}

// pace sets the next collection, and has itself called again after it.
func pace(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new([64]byte), pace, struct{}{})
}

func gcPercent(live uint64) int {
	const leastHeap = 4 << 20 // which Go scales by the percentage too
	return int(max(20, 100*leastGarbage/max(live, leastHeap)))
}
