package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"hlsl-lsp/internal/pages"
)

// firstCollection is the heap size at which a batch run first collects. Most runs end before it.
const firstCollection = 64 << 20

// tuneForBatch sets the runtime up for a run that is over in milliseconds, in which collections and page
// faults would cost as much as the work.
func tuneForBatch() {
	pages.Enable()
	if os.Getenv("GOGC") != "" {
		return
	}
	const defaultFirstCollection = 4 << 20
	usual := debug.SetGCPercent(100 * firstCollection / defaultFirstCollection)
	// The cleanup runs after the first collection. The object is too large to share a block with another.
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
