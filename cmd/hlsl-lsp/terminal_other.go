//go:build !windows

package main

import "io"

func enableEscapes(io.Writer) bool { return true }
