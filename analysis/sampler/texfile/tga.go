package texfile

import (
	"encoding/binary"
	"errors"
	"fmt"

	"hlsl-lsp/analysis/sampler"
)

const (
	tgaMapped, tgaTrueColor, tgaGray = 1, 2, 3
	tgaRunLength                     = 8

	tgaRightToLeft, tgaTopToBottom = 0x10, 0x20
)

var errTruncatedTGA = errors.New("the TGA file is truncated")

type tgaHeader struct {
	IDBytes, HasPalette, Type byte
	FirstEntry, Entries       uint16
	EntryBits                 byte
	_                         [2]uint16
	Width, Height             uint16
	Bits, Descriptor          byte
}

func (h *tgaHeader) kind() byte { return h.Type &^ tgaRunLength }

// layout names the channels of a pixel or, in a mapped image, of an entry of the palette. It is "" if that is unknown.
func (h *tgaHeader) layout() string {
	colorBits := h.Bits
	switch {
	case h.kind() == tgaGray:
		return map[byte]string{8: "R8", 16: "R8A8"}[h.Bits]
	case h.kind() == tgaMapped && (h.Bits == 8 || h.Bits == 16):
		colorBits = h.EntryBits
	case h.kind() != tgaTrueColor:
		return ""
	}
	// Writers do not keep to the header's count of alpha bits, so the pixels decide whether there is alpha.
	return map[byte]string{15: "B5G5R5X1", 16: "B5G5R5A1", 24: "B8G8R8", 32: "B8G8R8A8"}[colorBits]
}

type tgaImage struct {
	tgaHeader
	stored          sampler.Format
	palette, pixels []byte
	pixelBytes      int
}

func decodeTGA(data []byte, options Options) (*sampler.Texture, int64, error) {
	m := &tgaImage{}
	headerBytes, err := binary.Decode(data, binary.LittleEndian, &m.tgaHeader)
	if err != nil {
		return nil, 0, errTruncatedTGA
	}
	if m.stored, err = sampler.ParseFormat(m.layout() + "_UNORM"); err != nil {
		return nil, 0, fmt.Errorf("TGA image type %d with %d bits a pixel is not supported", m.Type, m.Bits)
	}
	m.pixelBytes = (int(m.Bits) + 7) / 8
	options = options.marked(m.stored.Channels[2].Bits == 8 && tgaIsSRGB(data))
	texture, cost, err := flat(int(m.Width), int(m.Height), m.pixelBytes, rgba8, options)
	if err != nil {
		return nil, 0, err
	}
	if err := m.readPixels(data[min(headerBytes+int(m.IDBytes), len(data)):]); err != nil {
		return nil, 0, err
	}
	if !m.usesAlpha() {
		m.stored.Channels[3] = sampler.Channel{}
	}
	m.stored.SRGB, texture.Source = texture.Format.SRGB, m
	if m.Type&tgaRunLength == 0 {
		cost = 0
	}
	return texture, cost + int64(len(data)), nil
}

func (m *tgaImage) count() int { return int(m.Width) * int(m.Height) }

func (m *tgaImage) readPixels(data []byte) error {
	paletteBytes := 0
	if m.HasPalette != 0 {
		paletteBytes = int(m.Entries) * ((int(m.EntryBits) + 7) / 8)
	}
	if len(data) < paletteBytes {
		return errTruncatedTGA
	}
	m.palette, m.pixels = data[:paletteBytes], data[paletteBytes:]
	if m.Type&tgaRunLength != 0 {
		m.pixels = expandRuns(m.pixels, m.count(), m.pixelBytes)
	}
	if len(m.pixels) < m.count()*m.pixelBytes {
		return errTruncatedTGA
	}
	for i := 0; m.kind() == tgaMapped && i < m.count(); i++ {
		if n := m.entry(i); n < 0 || n >= paletteBytes/m.stored.Bytes {
			return fmt.Errorf("pixel %d of the TGA file has colour %d, which is not in its palette", i, n+int(m.FirstEntry))
		}
	}
	return nil
}

func (m *tgaImage) entry(pixel int) int {
	return int(wordOf(m.pixels[pixel*m.pixelBytes:], m.pixelBytes, binary.LittleEndian)) - int(m.FirstEntry)
}

func (m *tgaImage) colorOf(pixel int) []byte {
	if m.kind() == tgaMapped {
		return m.palette[m.entry(pixel)*m.stored.Bytes:]
	}
	return m.pixels[pixel*m.pixelBytes:]
}

// usesAlpha is false if alpha is zero throughout, which is how many programs save an opaque image.
func (m *tgaImage) usesAlpha() bool {
	alpha := m.stored.Channels[3]
	for i := 0; alpha.Bits > 0 && i < m.count(); i++ {
		// Alpha is the highest bits of the last byte.
		if m.colorOf(i)[m.stored.Bytes-1]>>(8-alpha.Bits) != 0 {
			return true
		}
	}
	return false
}

func (m *tgaImage) Texel(at sampler.Position) sampler.Color {
	if m.Descriptor&tgaRightToLeft != 0 {
		at.X = int(m.Width) - 1 - at.X
	}
	if m.Descriptor&tgaTopToBottom == 0 {
		at.Y = int(m.Height) - 1 - at.Y
	}
	color := m.stored.Decode(m.colorOf(at.Y*int(m.Width) + at.X))
	if m.kind() == tgaGray {
		color[1], color[2] = color[0], color[0]
	}
	return color
}

// expandRuns returns fewer than count pixels if the packets end early.
func expandRuns(packets []byte, count, pixelBytes int) []byte {
	const longestRun = 128
	if len(packets)/(1+pixelBytes)*longestRun < count {
		return nil
	}
	pixels := make([]byte, 0, (count+longestRun)*pixelBytes)
	for len(pixels) < count*pixelBytes && len(packets) > 0 {
		repeats, size := 1, (int(packets[0]&0x7f)+1)*pixelBytes
		if packets[0]&0x80 != 0 {
			repeats, size = size/pixelBytes, pixelBytes
		}
		if len(packets) < 1+size {
			break
		}
		for range repeats {
			pixels = append(pixels, packets[1:1+size]...)
		}
		packets = packets[1+size:]
	}
	return pixels
}
