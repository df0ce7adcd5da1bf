package bc

import (
	"compress/gzip"
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"
	"testing"

	"hlsl-lsp/analysis/sampler"
)

func TestAgainstOtherDecoders(t *testing.T) {
	unsigned := func(b []byte) float64 { return float64(b[0]) }
	biased := func(b []byte) float64 { return float64(b[0]) - 128 }
	half := func(b []byte) float64 { return sampler.HalfToFloat(binary.LittleEndian.Uint16(b)) }
	for name, c := range map[string]struct {
		decode                                         func([]byte, int) [4]float64
		blockBytes, texelBytes, channels, channelBytes int
		read                                           func([]byte) float64
		tolerance                                      float64
	}{
		"bc1":   {BC1, 8, 4, 4, 1, unsigned, 1.99},
		"bc2":   {BC2, 16, 4, 4, 1, unsigned, 1.99},
		"bc3":   {BC3, 16, 4, 4, 1, unsigned, 1.99},
		"bc4":   {BC4, 8, 1, 1, 1, unsigned, 1},
		"bc5":   {BC5, 16, 3, 2, 1, unsigned, 1},
		"bc5s":  {BC5Signed, 16, 3, 2, 1, biased, 1.99},
		"bc6h":  {BC6H, 16, 6, 3, 2, half, 0},
		"bc6hs": {BC6HSigned, 16, 6, 3, 2, half, 0},
		"bc7":   {BC7, 16, 4, 4, 1, unsigned, 0},
	} {
		t.Run(name, func(t *testing.T) {
			for record := range slices.Chunk(fixture(t, name), c.blockBytes+16*c.texelBytes) {
				block, texels := record[:c.blockBytes], record[c.blockBytes:]
				for texel := range 16 {
					got := c.decode(block, texel)
					for channel := range c.channels {
						want := c.read(texels[texel*c.texelBytes+channel*c.channelBytes:])
						if !(math.Abs(got[channel]-want) <= c.tolerance) {
							t.Fatalf("block %x, texel %d, channel %d: got %g, want %g", block, texel, channel, got[channel], want)
						}
					}
				}
			}
		})
	}
}

func fixture(t *testing.T, name string) []byte {
	file, err := os.Open("testdata/" + name + ".gz")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	reader, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(reader)
	if err != nil || len(data) == 0 {
		t.Fatalf("%d bytes, %v", len(data), err)
	}
	return data
}

func TestSignedChannelTreatsMinus128AsMinus127(t *testing.T) {
	// The indices are 0, 1, 6 and 7: both endpoints, then both extremes.
	block := []byte{0x80, 10, 0b10_001_000, 0b1111, 0, 0, 0, 0}
	for texel, want := range []float64{-127, 10, -127, 127} {
		if got := BC4Signed(block, texel)[0]; got != want {
			t.Errorf("texel %d: got %g, want %g", texel, got, want)
		}
	}
}
