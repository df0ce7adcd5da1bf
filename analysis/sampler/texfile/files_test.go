package texfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/sampler"
)

func readTestFile(t testing.TB, name string) []byte {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writtenFiles(t testing.TB) (names []string) {
	entries, err := os.ReadDir("testdata/written")
	if len(entries) == 0 {
		t.Fatal("no files", err)
	}
	for _, entry := range entries {
		names = append(names, "written/"+entry.Name())
	}
	return names
}

func isNear(got, want sampler.Color, tolerance float64) bool {
	return slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

func TestFilesThatOtherProgramsWrote(t *testing.T) {
	for _, name := range writtenFiles(t) {
		texture, err := Decode(name, readTestFile(t, name), Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		channels, _, _ := strings.Cut(filepath.Base(name), "-")
		for i := range 20 * 18 {
			at := sampler.Position{X: i % 20, Y: i / 20}
			want := sampler.Color{float64(at.X) * 10 / 255, float64(at.Y) * 10 / 255, 0.2, 1}
			if strings.HasPrefix(channels, "grey") {
				want[1], want[2] = want[0], want[0]
			}
			if strings.HasSuffix(channels, "a") {
				want[3] = 0.8
			}
			// Radiance keeps 8 bits of the largest channel.
			if got := texture.Source.Texel(at); !isNear(got, want, 1.0/400) {
				t.Errorf("%s at %d, %d: got %v, want %v", name, at.X, at.Y, got, want)
				break
			}
		}
	}
}

const half = 0.21586 // 128 of 255 in sRGB.

func TestFilesThatLoadersDisagreeOn(t *testing.T) {
	for _, c := range []struct {
		name string
		at   sampler.Position
		want sampler.Color
	}{
		{"legacy-1010102.dds", sampler.Position{}, sampler.Color{1, 0, 0, 1}},
		{"srgb-flag.dds", sampler.Position{}, sampler.Color{half, half, half, 1}},
		{"a8l8-count-of-8.dds", sampler.Position{X: 1}, sampler.Color{64.0 / 255, 128.0 / 255, 0, 1}},
		{"volume-by-flag.dds", sampler.Position{Z: 1}, sampler.Color{1, 0, 0, 1}},
		{"zero-alpha.tga", sampler.Position{}, sampler.Color{1, 0, 0, 1}},
		{"srgb-chunk.png", sampler.Position{}, sampler.Color{half, half, half, 1}},
		{"srgb-exif.jpg", sampler.Position{}, sampler.Color{half, half, half, 1}},
		{"srgb-exif.tif", sampler.Position{}, sampler.Color{half, half, half, 1}},
	} {
		texture, err := Decode(c.name, readTestFile(t, c.name), Options{})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := texture.Source.Texel(c.at); !isNear(got, c.want, 1e-5) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// tgaWithGamma is one pixel of 128, followed by an extension area and a footer.
func tgaWithGamma(numerator, denominator byte) []byte {
	file, extension := tga(tgaTrueColor, 1, 1, 24, 0, 128, 128, 128), make([]byte, 495)
	binary.LittleEndian.PutUint16(extension, 495)
	extension[478], extension[480] = numerator, denominator
	return slices.Concat(file, extension, []byte{byte(len(file)), 7: 0}, []byte("TRUEVISION-XFILE.\x00"))
}

func TestOptionsOverruleTheFile(t *testing.T) {
	const stored = 128.0 / 255
	for name, c := range map[string]struct {
		file []byte
		own  float64
	}{
		"an sRGB chunk":   {readTestFile(t, "srgb-chunk.png"), half},
		"an sRGB format":  {dx10(29, 1, 1, []byte{128, 0, 0, 0}), half},
		"a linear format": {dx10(28, 1, 1, []byte{128, 0, 0, 0}), stored},
		"a gamma of 2.2":  {tgaWithGamma(22, 10), half},
		"a gamma of 1":    {tgaWithGamma(1, 1), stored},
		"grey":            {tga(tgaGray, 1, 1, 8, 0, 128), stored},
	} {
		for options, want := range map[Options]float64{{}: c.own, {SRGB: true}: half, {Linear: true}: stored} {
			texture, _ := Decode("a.tga", c.file, options)
			if got := texture.Source.Texel(sampler.Position{})[0]; math.Abs(got-want) > 1e-5 {
				t.Errorf("%s with %+v: got %g, want %g", name, options, got, want)
			}
		}
	}
}

func TestAFileThatIsCutShortIsAnError(t *testing.T) {
	for _, name := range writtenFiles(t) {
		file := readTestFile(t, name)
		for length := range len(file) / 2 {
			if _, err := Decode(name, file[:length], Options{}); err == nil {
				t.Errorf("%s is read from its first %d bytes", name, length)
				break
			}
		}
	}
}

func FuzzDDS(f *testing.F) {
	for format := uint32(60); format < 100; format++ {
		f.Add(dx10(format, 4, 3, counting(48)))
	}
	fuzz(f, "DDS ")
}

func FuzzTGA(f *testing.F)      { fuzz(f, "\x00") }
func FuzzTIFF(f *testing.F)     { fuzz(f, "II", "MM") }
func FuzzBMP(f *testing.F)      { fuzz(f, "BM") }
func FuzzRadiance(f *testing.F) { fuzz(f, "#?") }
func FuzzMetadata(f *testing.F) { fuzz(f, "\x89PNG", "\xff\xd8") }

// fuzz starts from the test files that begin in one of some ways. It requires that the first and last texel of each mip
// can be read from any file that is accepted.
func fuzz(f *testing.F, starts ...string) {
	seeds := [][]byte{tgaWithGamma(22, 10)}
	for _, c := range texelCases() {
		seeds = append(seeds, c.file)
	}
	for _, name := range append(writtenFiles(f), "srgb-chunk.png", "srgb-exif.jpg", "srgb-exif.tif") {
		seeds = append(seeds, readTestFile(f, name))
	}
	for _, seed := range seeds {
		if slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(string(seed), start) }) {
			f.Add(seed)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		texture, err := Decode("a.tga", file, Options{})
		if err != nil {
			return
		}
		if err := texture.CheckLimits(); err != nil {
			t.Fatal(err)
		}
		for mip := range texture.Mips {
			size, layer, face := texture.MipSize(mip), texture.Layers-1, texture.Type.Faces()-1
			texture.Source.Texel(sampler.Position{Mip: mip})
			texture.Source.Texel(sampler.Position{Mip: mip, Layer: layer, Face: face, X: size[0] - 1, Y: size[1] - 1, Z: size[2] - 1})
		}
	})
}

// greyTIFF has the rows (1, 2, 3) and (4, 5, 6), and one more tag.
func greyTIFF(tag, value uint16) []byte {
	file := []byte("II*\x00\x0e\x00\x00\x00\x01\x02\x03\x04\x05\x06\x07\x00")
	for _, entry := range [][2]uint16{
		{tagWidth, 3}, {tagHeight, 2}, {tagBitsPerSample, 8}, {tagPhotometric, tiffGrey}, {tagStripOffsets, 8}, {tagStripBytes, 6}, {tag, value},
	} {
		file, _ = binary.Append(file, binary.LittleEndian, [6]uint16{entry[0], 3, 1, 0, entry[1]})
	}
	return file
}

func TestATIFFIsTurnedAsItsTagsSay(t *testing.T) {
	for tag, want := range map[[2]uint16]string{
		{tagOrientation, 1}: "1 2 3", {tagOrientation, 2}: "3 2 1", {tagOrientation, 3}: "6 5 4", {tagOrientation, 4}: "4 5 6",
		{tagOrientation, 5}: "1 4", {tagOrientation, 6}: "4 1", {tagOrientation, 7}: "6 3", {tagOrientation, 8}: "3 6", {tagFillOrder, 2}: "128 64 192",
	} {
		texture, err := Decode("a.tif", greyTIFF(tag[0], tag[1]), Options{})
		if err != nil {
			t.Fatal(err)
		}
		var row []string
		for x := range texture.Size[0] {
			row = append(row, fmt.Sprint(math.Round(255*texture.Source.Texel(sampler.Position{X: x})[0])))
		}
		if got := strings.Join(row, " "); got != want {
			t.Errorf("tag %v: the first row is %s, want %s", tag, got, want)
		}
	}
}

func TestRadiancesXYZBecomesRGB(t *testing.T) {
	texture, err := Decode("a.hdr", []byte("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x79\x7f\x8b\x81"), Options{})
	if err != nil || !isNear(texture.Source.Texel(sampler.Position{}), sampler.Color{1, 1, 1, 1}, 0.02) {
		t.Errorf("the white of D65 gives %v, %v", texture.Source.Texel(sampler.Position{}), err)
	}
}
