package source

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	textencoding "golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

type form uint8

const (
	plainUTF8 form = iota
	utf16LE
	utf16BE
	windows1252
	shiftJIS
	gbk
)

// encoding is how a file was saved.
type encoding struct {
	form form
	mark string // The byte-order mark, if any.
	// mostlyUTF8 marks a UTF-8 file into which lines in a legacy code page were pasted.
	mostlyUTF8 bool
}

const utf8Mark = "\xef\xbb\xbf"

// detectEncoding returns the encoding and the bytes after the byte-order mark.
func detectEncoding(data []byte) (encoding, []byte) {
	var found encoding
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return encoding{form: utf16LE, mark: "\xff\xfe"}, data[2:]
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return encoding{form: utf16BE, mark: "\xfe\xff"}, data[2:]
	case bytes.HasPrefix(data, []byte(utf8Mark)):
		found.mark, data = utf8Mark, data[len(utf8Mark):]
	default:
		if wide, ok := unmarkedUTF16(data); ok {
			return encoding{form: wide}, data
		}
	}
	if utf8.Valid(data) {
		return found, data
	}
	var legacy []byte
	balance := 0
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			legacy = append(legacy, line...)
			balance--
		} else if utf8.RuneCount(line) != len(line) {
			balance++
		}
	}
	found.mostlyUTF8 = balance >= 0 || found.mark != ""
	found.form = windows1252
	best := 0
	for _, candidate := range []form{shiftJIS, gbk} {
		if score := candidate.likelihood(legacy); score > best {
			found.form, best = candidate, score
		}
	}
	return found, data
}

// unmarkedUTF16 relies on shaders being largely ASCII, which leaves every other byte zero.
func unmarkedUTF16(data []byte) (form, bool) {
	head := data[:min(len(data), 4096)]
	if len(data)%2 != 0 || bytes.IndexByte(head, 0) < 0 {
		return 0, false
	}
	little, big := 0, 0
	for i := 0; i < len(head); i += 2 {
		if head[i+1] == 0 && isTextByte(head[i]) {
			little++
		} else if head[i] == 0 && isTextByte(head[i+1]) {
			big++
		}
	}
	if big > little {
		return utf16BE, big*8 > len(head)
	}
	return utf16LE, little*8 > len(head)
}

func isTextByte(c byte) bool { return ' ' <= c && c <= '~' || c == '\t' || c == '\n' || c == '\r' }
func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// startsPair reports whether the data starts with a two-byte character of the code page.
func (f form) startsPair(data []byte) bool {
	if len(data) < 2 || data[0] < 0x81 || data[1] < 0x40 || data[1] == 0x7f {
		return false
	}
	lead, trail := data[0], data[1]
	if f == shiftJIS {
		return (lead <= 0x9f || 0xe0 <= lead && lead <= 0xfc) && trail <= 0xfc
	}
	return f == gbk && lead != 0xff && trail != 0xff
}

// likelihood is positive where the bytes read better in this two-byte code page than in Windows-1252.
func (f form) likelihood(data []byte) int {
	score := 0
	for i := 0; i < len(data); i++ {
		lead := data[i]
		switch {
		case lead < 0x80:
		case f.startsPair(data[i:]):
			trail := data[i+1]
			alone := (i == 0 || data[i-1] < 0x80 && (i == 1 || data[i-2] < 0x80)) && !f.startsPair(data[i+2:])
			switch {
			case alone && (isLetter(trail) || i > 0 && isLetter(data[i-1])):
				score -= 2 // More likely an accent or an apostrophe in a Latin word.
			case f == shiftJIS && lead <= 0x9f, f == gbk && lead >= 0xa1 && trail >= 0xa1:
				score += 2 // The characters in daily use.
			default:
				score++
			}
			i++
		case f == shiftJIS && 0xa1 <= lead && lead <= 0xdf: // Half-width kana prove nothing.
		default:
			score -= 6
		}
	}
	return score
}

func (f form) codePage() textencoding.Encoding {
	switch f {
	case shiftJIS:
		return japanese.ShiftJIS
	case gbk:
		return simplifiedchinese.GBK
	}
	return charmap.Windows1252
}

// characters calls visit with each character and the offset of its saved bytes.
func (e encoding) characters(data []byte, visit func(r rune, offset int)) {
	if e.form == utf16LE || e.form == utf16BE {
		e.wideCharacters(data, visit)
		return
	}
	decoder := e.form.codePage().NewDecoder()
	var decoded [2 * utf8.UTFMax]byte
	offset := 0
	for line := range bytes.Lines(data) {
		isUTF8 := e.mostlyUTF8 && utf8.Valid(line)
		for i := 0; i < len(line); {
			r, size := rune(line[i]), 1
			switch {
			case r < 0x80:
			case isUTF8:
				r, size = utf8.DecodeRune(line[i:])
			default:
				if e.form.startsPair(line[i:]) {
					size = 2
				}
				// Whatever fails to decode comes out as U+FFFD.
				n, _, _ := decoder.Transform(decoded[:], line[i:i+size], true)
				r, _ = utf8.DecodeRune(decoded[:n])
			}
			visit(r, offset+i)
			i += size
		}
		offset += len(line)
	}
}

func (e encoding) wideCharacters(data []byte, visit func(r rune, offset int)) {
	var order binary.ByteOrder = binary.LittleEndian
	if e.form == utf16BE {
		order = binary.BigEndian
	}
	for i := 0; i+1 < len(data); i += 2 {
		r, start := rune(order.Uint16(data[i:])), i
		if utf16.IsSurrogate(r) {
			var low rune
			if i+3 < len(data) {
				low = rune(order.Uint16(data[i+2:]))
			}
			r = utf16.DecodeRune(r, low)
			if r != utf8.RuneError {
				i += 2
			}
		}
		visit(r, start)
	}
}

// decode may share the data, which must not change afterwards.
func (e encoding) decode(data []byte) string {
	if e.form != plainUTF8 {
		text := make([]byte, 0, len(data))
		e.characters(data, func(r rune, _ int) { text = utf8.AppendRune(text, r) })
		data = text
	}
	return unsafe.String(unsafe.SliceData(data), len(data))
}

func (e encoding) appendEncoded(out []byte, text string) []byte {
	switch {
	case e.form == plainUTF8 || e.mostlyUTF8:
		return append(out, text...)
	case e.form == utf16LE || e.form == utf16BE:
		var order binary.AppendByteOrder = binary.LittleEndian
		if e.form == utf16BE {
			order = binary.BigEndian
		}
		for _, unit := range utf16.Encode([]rune(text)) {
			out = order.AppendUint16(out, unit)
		}
		return out
	}
	// The encoder cannot fail, because it replaces what the code page lacks.
	encoded, _ := textencoding.ReplaceUnsupported(e.form.codePage().NewEncoder()).String(text)
	return append(out, encoded...)
}
