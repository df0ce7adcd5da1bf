package texfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/sampler"
)

// A pixel is three mantissas and the exponent that they share, a byte each.
const radiancePixelBytes = 4

var (
	errTruncatedRadiance = errors.New("the Radiance file is truncated")
	errRadianceRun       = errors.New("the Radiance file is damaged: a run does not fit its row")
)

type radianceHeader struct {
	width, height int
	// exposure is what the stored values were multiplied by.
	exposure             float64
	upward, fromTheRight bool
	// isXYZ says that the channels are those of CIE 1931.
	isXYZ bool
}

func decodeRadiance(data []byte, options Options) (*sampler.Texture, int64, error) {
	header, rest, err := readRadianceHeader(data)
	if err != nil {
		return nil, 0, err
	}
	texture, cost, err := flat(header.width, header.height, radiancePixelBytes, "R32G32B32A32_FLOAT", options)
	if err != nil {
		return nil, 0, err
	}
	// A row is allocated only once those before it were there, so a header cannot claim more memory than the file earns.
	var rows [][]byte
	for range header.height {
		row := make([]byte, header.width*radiancePixelBytes)
		if rest, err = readRadianceRow(row, rest); err != nil {
			return nil, 0, err
		}
		rows = append(rows, row)
	}
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		if header.upward {
			at.Y = header.height - 1 - at.Y
		}
		if header.fromTheRight {
			at.X = header.width - 1 - at.X
		}
		pixel, color := rows[at.Y][at.X*radiancePixelBytes:], sampler.Color{3: 1}
		for channel := 0; channel < 3 && pixel[3] != 0; channel++ {
			color[channel] = math.Ldexp(float64(pixel[channel])+0.5, int(pixel[3])-128-8) / header.exposure
		}
		if x, y, z := color[0], color[1], color[2]; header.isXYZ {
			// These are the primaries and the white of sRGB.
			return sampler.Color{3.2406*x - 1.5372*y - 0.4986*z, -0.9689*x + 1.8758*y + 0.0415*z, 0.0557*x - 0.2040*y + 1.0570*z, 1}
		}
		return color
	})
	return texture, cost, nil
}

// readRadianceHeader reads lines of settings, a blank line, and a line such as "-Y 480 +X 640".
func readRadianceHeader(data []byte) (header radianceHeader, rest []byte, err error) {
	nextLine := func() (string, bool) {
		line, after, found := bytes.Cut(data, []byte("\n"))
		data = after
		return strings.TrimSpace(string(line)), found
	}
	header.exposure = 1
	for line, _ := nextLine(); line != ""; line, _ = nextLine() {
		key, value, _ := strings.Cut(line, "=")
		value = strings.TrimSpace(value)
		if key == "FORMAT" && value != "32-bit_rle_rgbe" && value != "32-bit_rle_xyze" {
			return header, nil, fmt.Errorf("the Radiance format %.40q is not supported", value)
		}
		header.isXYZ = header.isXYZ || key == "FORMAT" && value == "32-bit_rle_xyze"
		// Some programs write an exposure of 0, which means nothing.
		if exposure, _ := strconv.ParseFloat(value, 64); key == "EXPOSURE" && 1e-12 <= exposure && exposure <= 1e12 {
			header.exposure *= exposure
		}
	}
	size, found := nextLine()
	if !found {
		return header, nil, errTruncatedRadiance
	}
	var down, across rune
	if _, err := fmt.Sscanf(size, "%cY %d %cX %d", &down, &header.height, &across, &header.width); err != nil {
		return header, nil, fmt.Errorf(`the Radiance file gives its size as %.40q, and not as in "-Y 480 +X 640"`, size)
	}
	header.upward, header.fromTheRight = down == '+', across == '-'
	return header, data, nil
}

func readRadianceRow(row, data []byte) (rest []byte, err error) {
	// A row that starts with 2, 2 and its width holds each channel apart, in runs.
	width := len(row) / radiancePixelBytes
	rest, inRuns := bytes.CutPrefix(data, []byte{2, 2, byte(width >> 8), byte(width)})
	if !inRuns {
		return readRadiancePixels(row, data)
	}
	for channel := 0; channel < radiancePixelBytes && err == nil; channel++ {
		rest, err = readRadianceChannel(row[channel:], width, rest)
	}
	return rest, err
}

func readRadianceChannel(row []byte, width int, data []byte) ([]byte, error) {
	for x := 0; x < width; {
		if len(data) == 0 {
			return nil, errTruncatedRadiance
		}
		count, stored := int(data[0]), int(data[0])
		if count > 128 {
			count, stored = count-128, 1
		}
		switch {
		case count == 0 || x+count > width:
			return nil, errRadianceRun
		case len(data) < 1+stored:
			return nil, errTruncatedRadiance
		}
		for i := range count {
			row[(x+i)*radiancePixelBytes] = data[1+min(i, stored-1)]
		}
		x, data = x+count, data[1+stored:]
	}
	return data, nil
}

// readRadiancePixels reads the older form, in which the pixel 1, 1, 1, n repeats the one before it. Each such pixel
// that follows another gives the next byte of the count.
func readRadiancePixels(row, data []byte) ([]byte, error) {
	for filled, shift := 0, 0; filled < len(row); data = data[radiancePixelBytes:] {
		if len(data) < radiancePixelBytes {
			return nil, errTruncatedRadiance
		}
		if !bytes.HasPrefix(data, []byte{1, 1, 1}) {
			filled += copy(row[filled:], data[:radiancePixelBytes])
			shift = 0
			continue
		}
		repeats := int(data[3]) << shift
		if filled == 0 || shift > 8 || filled+repeats*radiancePixelBytes > len(row) {
			return nil, errRadianceRun
		}
		for range repeats {
			filled += copy(row[filled:], row[filled-radiancePixelBytes:filled])
		}
		shift += 8
	}
	return data, nil
}
