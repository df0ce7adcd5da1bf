package sampler

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const longestRequest = 64 << 20

// Serve answers each line of JSON with one line, until the input ends. docs/sampler.md has the protocol.
// A bad request is answered with its error; the error returned is one of reading or writing.
func Serve(r io.Reader, w io.Writer) error { return serve(r, w, longestRequest) }

func serve(r io.Reader, w io.Writer, longest int) error {
	input := asUTF8(r)
	var line []byte
	for number := 1; ; number++ {
		line = line[:0]
		err := bufio.ErrBufferFull
		for errors.Is(err, bufio.ErrBufferFull) {
			var part []byte
			part, err = input.ReadSlice('\n')
			if len(line) <= longest {
				line = append(line, part...)
			}
		}
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return fmt.Errorf("reading request %d: %w", number, err)
		case len(line) == 0:
			return nil
		}
		text, fault := []byte(nil), fmt.Errorf("the request is longer than %d bytes", longest)
		if len(line) <= longest {
			text, fault = answer(bytes.TrimPrefix(line, []byte("\ufeff")))
		}
		if fault != nil {
			text, _ = json.Marshal(map[string]string{"error": fmt.Sprintf("line %d: %v", number, fault)})
		}
		if _, err := w.Write(append(text, '\n')); err != nil {
			return fmt.Errorf("writing answer %d: %w", number, err)
		}
	}
}

// asUTF8 decodes the UTF-16 that Windows PowerShell writes, which starts with a byte-order mark.
func asUTF8(r io.Reader) *bufio.Reader {
	input := bufio.NewReaderSize(r, 64<<10)
	if first, _ := input.Peek(1); len(first) == 0 || first[0] < 0xfe {
		return input
	}
	return bufio.NewReader(transform.NewReader(input, unicode.BOMOverride(transform.Nop)))
}

func answer(line []byte) (text []byte, err error) {
	defer func() {
		if bug := recover(); bug != nil {
			err = fmt.Errorf("internal error: %v", bug)
		}
	}()
	texture, state, request, err := decodeRequest(line)
	if err != nil {
		return nil, err
	}
	result, err := Run(texture, state, request)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
