package texfile

import (
	"bytes"
	"encoding/binary"
)

// tiffDirectory is a table of tags in a TIFF file. One that is damaged has no tags.
type tiffDirectory struct {
	file    []byte
	order   binary.ByteOrder
	entries []byte
}

const tiffEntryBytes = 12

// sliceAt is the bytes at an offset, or nil if the data ends before they do.
func sliceAt(data []byte, offset, length int64) []byte {
	if offset+length > int64(len(data)) {
		return nil
	}
	return data[offset : offset+length]
}

func firstDirectory(file []byte) tiffDirectory {
	d := tiffDirectory{file: file, order: binary.LittleEndian}
	if bytes.HasPrefix(file, []byte("MM")) {
		d.order = binary.BigEndian
	}
	if len(file) < 8 {
		return d
	}
	return d.directoryAt(int64(d.order.Uint32(file[4:])))
}

func (d tiffDirectory) directoryAt(offset int64) tiffDirectory {
	d.entries = nil
	if count := sliceAt(d.file, offset, 2); count != nil && offset > 0 {
		d.entries = sliceAt(d.file, offset+2, int64(d.order.Uint16(count))*tiffEntryBytes)
	}
	return d
}

// tiffNumbers is the list of whole numbers that a tag holds.
type tiffNumbers struct {
	data  []byte
	size  int
	order binary.ByteOrder
}

func (n tiffNumbers) len() int { return len(n.data) / max(n.size, 1) }

func (n tiffNumbers) at(i int) int64 { return int64(wordOf(n.data[i*n.size:], n.size, n.order)) }

func wordOf(data []byte, size int, order binary.ByteOrder) uint32 {
	switch size {
	case 1:
		return uint32(data[0])
	case 2:
		return uint32(order.Uint16(data))
	}
	return order.Uint32(data)
}

// tiffTypeSizes has the sizes of BYTE, SHORT, LONG and IFD.
var tiffTypeSizes = map[uint16]int{1: 1, 3: 2, 4: 4, 13: 4}

func (d tiffDirectory) numbers(tag uint16) tiffNumbers {
	for entry := d.entries; len(entry) > 0; entry = entry[tiffEntryBytes:] {
		if d.order.Uint16(entry) != tag {
			continue
		}
		size := tiffTypeSizes[d.order.Uint16(entry[2:])]
		length := int64(size) * int64(d.order.Uint32(entry[4:]))
		if length <= 4 {
			return tiffNumbers{entry[8 : 8+length], size, d.order}
		}
		return tiffNumbers{sliceAt(d.file, int64(d.order.Uint32(entry[8:])), length), size, d.order}
	}
	return tiffNumbers{}
}

// value is a tag's first number, or the fallback if it has none.
func (d tiffDirectory) value(tag uint16, fallback int64) int64 {
	if numbers := d.numbers(tag); numbers.len() > 0 {
		return numbers.at(0)
	}
	return fallback
}
