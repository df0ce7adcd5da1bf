package main

import (
	"io"
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes asks a console to interpret escape sequences, which it otherwise prints.
func enableEscapes(terminal io.Writer) bool {
	handle := windows.Handle(terminal.(*os.File).Fd())
	var mode uint32
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
