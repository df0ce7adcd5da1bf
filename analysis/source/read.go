package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// Why a file that exists is not read. Test for these, and for fs.ErrNotExist, with errors.Is.
var (
	ErrBinary       = errors.New("it is a binary file, not text")
	ErrTooLarge     = errors.New("it is larger than the file size limit of 16 MB")
	ErrFolder       = errors.New("it is a folder")
	ErrNotRegular   = errors.New("it is a device or a pipe, not a file")
	ErrTooManyFiles = fmt.Errorf("the limit of %d files is reached", MaxFiles)
)

func readError(path string, cause error) error {
	return fmt.Errorf("cannot read %s: %w", path, bareCause(cause))
}

// bareCause drops the name of the system call, and the path that the caller repeats.
func bareCause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// ReadFile reads and decodes a file that belongs to no Store. It never waits on a device or a pipe.
func ReadFile(path string) (*File, error) {
	if file, ok := readBuiltIn(path); ok {
		return file, nil
	}
	data, err := readBytes(path)
	if err != nil {
		return nil, readError(path, err)
	}
	return Decode(path, data)
}

func readBytes(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, ErrFolder
	case !info.Mode().IsRegular():
		return nil, ErrNotRegular
	case info.Size() > MaxFileSize:
		return nil, ErrTooLarge
	}
	// Not blocking covers a file that became a pipe a moment ago.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	// The kernel's endless files claim to be empty, so the stated size is all that is read.
	data := make([]byte, info.Size())
	n, err := io.ReadFull(file, data)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = nil
	}
	return data[:n], err
}
