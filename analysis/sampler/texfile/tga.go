package texfile

import (
	"encoding/binary"
	"errors"
	"fmt"

	"hlsl-lsp/analysis/sampler"
)

const (
	tgaHeaderBytes = 18

	tgaMapped, tgaTrueColor, tgaGray = 1, 2, 3
	tgaRunLength                     = 8

	tgaAlphaBits, tgaRightToLeft, tgaTopToBottom = 0x0f, 0x10, 0x20
)

var errTruncatedTGA = errors.New("the TGA file is truncated")

func decodeTGA(data []byte, options Options) (*sampler.Texture, int64, error) {
	if len(data) < tgaHeaderBytes {
		return nil, 0, errTruncatedTGA
	}
	field := func(at int) int { return int(binary.LittleEndian.Uint16(data[at:])) }
	kind, width, height, depth, descriptor := data[2]&^tgaRunLength, field(12), field(14), int(data[16]), data[17]
	firstEntry, entryDepth, paletteBytes := field(3), int(data[7]), 0
	if data[1] != 0 {
		paletteBytes = field(5) * ((entryDepth + 7) / 8)
	}
	colorDepth := depth
	if kind == tgaMapped {
		colorDepth = entryDepth
	}
	// Many writers leave the count of alpha bits at 0 in a 32-bit file that has alpha, so only 16 bits consult it.
	layout := map[int]string{15: "B5G5R5X1", 16: "B5G5R5X1", 24: "B8G8R8", 32: "B8G8R8A8"}[colorDepth]
	switch {
	case kind == tgaGray:
		layout = map[int]string{8: "R8", 16: "R8A8"}[depth]
	case kind != tgaTrueColor && (kind != tgaMapped || depth != 8 && depth != 16):
		layout = ""
	case colorDepth == 16 && descriptor&tgaAlphaBits != 0:
		layout = "B5G5R5A1"
	}
	if layout == "" {
		return nil, 0, fmt.Errorf("TGA image type %d with %d bits a pixel is not supported", data[2], depth)
	}
	pixelBytes := (depth + 7) / 8
	texture, cost, err := flat(width, height, pixelBytes, rgba8, options)
	if err != nil {
		return nil, 0, err
	}
	paletteAt := tgaHeaderBytes + int(data[0])
	if len(data) < paletteAt+paletteBytes {
		return nil, 0, errTruncatedTGA
	}
	palette, pixels := data[paletteAt:][:paletteBytes], data[paletteAt+paletteBytes:]
	if data[2]&tgaRunLength != 0 {
		pixels = expandRuns(pixels, width*height, pixelBytes)
	}
	if len(pixels) < width*height*pixelBytes {
		return nil, 0, errTruncatedTGA
	}
	stored, err := sampler.ParseFormat(layout + "_UNORM")
	if err != nil {
		return nil, 0, err
	}
	entry := func(pixel []byte) int {
		if pixelBytes == 2 {
			return int(binary.LittleEndian.Uint16(pixel)) - firstEntry
		}
		return int(pixel[0]) - firstEntry
	}
	for i := 0; kind == tgaMapped && i < width*height; i++ {
		if n := entry(pixels[i*pixelBytes:]); n < 0 || n >= paletteBytes/stored.Bytes {
			return nil, 0, fmt.Errorf("pixel %d of the TGA file has colour %d, which is not in its palette", i, n+firstEntry)
		}
	}
	stored.SRGB = texture.Format.SRGB
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		if descriptor&tgaRightToLeft != 0 {
			at.X = width - 1 - at.X
		}
		if descriptor&tgaTopToBottom == 0 {
			at.Y = height - 1 - at.Y
		}
		pixel := pixels[(at.Y*width+at.X)*pixelBytes:]
		if kind == tgaMapped {
			pixel = palette[entry(pixel)*stored.Bytes:]
		}
		color := stored.Decode(pixel)
		if kind == tgaGray {
			color[1], color[2] = color[0], color[0]
		}
		return color
	})
	if data[2]&tgaRunLength == 0 {
		cost = 0
	}
	return texture, cost + int64(len(data)), nil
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
