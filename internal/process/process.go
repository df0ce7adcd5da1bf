// Package process notices when another process ends.
package process

import (
	"context"
	"time"
)

const pollInterval = time.Second

// AfterEnd calls a function on another goroutine if a process ends before the context does. It reports whether the process
// is watched. One that cannot be seen is not, since it may be an editor outside the container that we run in.
func AfterEnd(ctx context.Context, id int, ended func()) bool {
	if id <= 0 || !isRunning(id) {
		return false
	}
	go func() {
		for isRunning(id) {
			select {
			case <-time.After(pollInterval):
			case <-ctx.Done():
				return
			}
		}
		ended()
	}()
	return true
}
