//go:build !windows

package process

import (
	"errors"
	"syscall"
)

// isRunning uses signal 0, which only asks.
func isRunning(id int) bool { return !errors.Is(syscall.Kill(id, 0), syscall.ESRCH) }
