package lsp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// maxMessage leaves room for the largest file that is read, with every other character escaped.
const maxMessage = 64 << 20

// frameError is a frame that was skipped. The stream can still be read.
type frameError string

func (e frameError) Error() string { return string(e) }

// readFrame reads one message. The library's own reader is not used because it has no size limit
// that can be set, and gives up the connection at the first bad header.
func readFrame(in *bufio.Reader) ([]byte, error) {
	length, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	if length > maxMessage {
		if _, err := io.CopyN(io.Discard, in, length); err != nil {
			return nil, err
		}
		return nil, frameError(fmt.Sprintf("a message of %d bytes is past the message size limit of %d MB", length, maxMessage>>20))
	}
	body := make([]byte, length)
	_, err = io.ReadFull(in, body)
	return body, err
}

func readHeader(in *bufio.Reader) (length int64, err error) {
	const name = "content-length:"
	length = -1
	for started := false; ; {
		line, err := in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		text := string(bytes.ToLower(bytes.TrimSpace(line)))
		// The body of a frame with a bad header runs into the next header, so the name may start anywhere.
		switch at := strings.LastIndex(text, name); {
		case at >= 0:
			if length, err = strconv.ParseInt(strings.TrimSpace(text[at+len(name):]), 10, 64); err != nil {
				length = -1
			}
		case text == "" && length >= 0:
			return length, nil
		case text == "" && started:
			return 0, frameError("a message has no valid Content-Length header")
		}
		started = started || text != ""
	}
}

func writeFrame(out io.Writer, body []byte) error {
	frame := fmt.Appendf(make([]byte, 0, len(body)+32), "Content-Length: %d\r\n\r\n", len(body))
	_, err := out.Write(append(frame, body...))
	return err
}
