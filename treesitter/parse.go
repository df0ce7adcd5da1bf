package treesitter

/*
#cgo CFLAGS: -std=c11
#include "flatten.h"
*/
import "C"

import (
	"bytes"
	"math"
	"runtime"
	"slices"
	"time"
	"unsafe"

	_ "github.com/smacker/go-tree-sitter" // links the C runtime
)

// Node and hlsl_node must have the same size.
var _ [unsafe.Sizeof(Node{})]byte = [C.sizeof_hlsl_node]byte{}

// idle holds parsers between calls. A sync.Pool would drop them without freeing their C memory.
var idle = make(chan *C.hlsl_parser, runtime.GOMAXPROCS(0))

// A parser's buffers stay as large as its largest text needed, so it is freed after a text this long.
const maxPooledText = 1 << 18

// timeLimit bounds error recovery, which can be quadratic. It is wall time, so it leaves a wide
// margin for a busy machine.
func timeLimit(text []byte) time.Duration {
	return 2*time.Second + time.Duration(len(text))*10*time.Microsecond
}

// Parse returns the tree of a text, whatever its errors. It is safe for concurrent use.
func Parse(text []byte) *Tree { return parseWithin(text, timeLimit(text)) }

func parseWithin(text []byte, limit time.Duration) *Tree {
	if len(text) > math.MaxInt32 {
		return abandoned(text)
	}
	var parser *C.hlsl_parser
	select {
	case parser = <-idle:
	default:
		parser = newParser()
	}
	tree := copyTree(C.hlsl_parse(parser, chars(text), C.uint32_t(len(text)), C.uint64_t(limit.Microseconds())), text)
	if len(text) <= maxPooledText {
		select {
		case idle <- parser:
			return tree
		default:
		}
	}
	C.hlsl_parser_delete(parser)
	return tree
}

// Document parses successive versions of one text, reusing what did not change. The zero value is
// ready for use. It is not safe for concurrent use, and holds C memory until Close.
type Document struct {
	parser *C.hlsl_parser
	text   []byte
}

// Update returns the same tree as Parse would. Trees returned earlier stay valid.
func (d *Document) Update(text []byte) *Tree {
	if len(text) > math.MaxInt32 {
		return abandoned(text)
	}
	if d.parser == nil {
		d.parser = newParser()
	}
	limit := C.uint64_t(timeLimit(text).Microseconds())
	result := C.hlsl_reparse(d.parser, chars(text), C.uint32_t(len(text)), limit, editBetween(d.text, text))
	d.text = append(d.text[:0], text...)
	return copyTree(result, text)
}

// Close frees the document's memory. A later Update starts afresh.
func (d *Document) Close() {
	if d.parser != nil {
		C.hlsl_parser_delete(d.parser)
	}
	*d = Document{}
}

// editBetween describes all that lies between the common prefix and the common suffix as one edit.
func editBetween(before, after []byte) C.hlsl_edit {
	start, oldEnd, newEnd := 0, len(before), len(after)
	for start < min(oldEnd, newEnd) && before[start] == after[start] {
		start++
	}
	for start < min(oldEnd, newEnd) && before[oldEnd-1] == after[newEnd-1] {
		oldEnd, newEnd = oldEnd-1, newEnd-1
	}
	edit := C.hlsl_edit{start: C.uint32_t(start), old_end: C.uint32_t(oldEnd), new_end: C.uint32_t(newEnd)}
	edit.start_row, edit.start_column = pointAfter(before[:start])
	edit.old_end_row, edit.old_end_column = pointAfter(before[:oldEnd])
	edit.new_end_row, edit.new_end_column = pointAfter(after[:newEnd])
	return edit
}

func pointAfter(text []byte) (row, column C.uint32_t) {
	return C.uint32_t(bytes.Count(text, []byte{'\n'})), C.uint32_t(len(text) - 1 - bytes.LastIndexByte(text, '\n'))
}

func newParser() *C.hlsl_parser {
	parser := C.hlsl_parser_new()
	if parser == nil {
		panic("treesitter: the runtime does not support the generated parser's ABI")
	}
	return parser
}

func chars(text []byte) *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(text))) }

func copyTree(result C.hlsl_result, text []byte) *Tree {
	if result.count == 0 {
		return abandoned(text)
	}
	return &Tree{
		Nodes:       slices.Clone(unsafe.Slice((*Node)(unsafe.Pointer(result.nodes)), result.count)),
		HasError:    bool(result.has_error),
		ErrorOffset: uint32(result.error_offset),
	}
}

func abandoned(text []byte) *Tree {
	root := Node{Kind: KindError, End: uint32(min(len(text), math.MaxInt32)), Next: 1}
	return &Tree{Nodes: []Node{root}, HasError: true, TimedOut: true}
}
