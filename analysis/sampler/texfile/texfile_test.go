package texfile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"runtime"
	"strings"
	"testing"

	"hlsl-lsp/analysis/sampler"
)

func dds(header ddsHeader, parts ...any) []byte {
	header.Magic, header.Size = binary.LittleEndian.Uint32([]byte("DDS ")), 124
	var file []byte
	for _, part := range append([]any{header}, parts...) {
		file, _ = binary.Append(file, binary.LittleEndian, part)
	}
	return file
}

func fourCC(code string) ddsPixelFormat {
	return ddsPixelFormat{Flags: pixelFourCC, FourCC: [4]byte([]byte(code))}
}

func dx10(format, width, height uint32, texels any) []byte {
	return dds(ddsHeader{Width: width, Height: height, Pixel: fourCC("DX10")}, ddsExtension{Format: format, Dimension: dimension2D}, texels)
}

func masked(flags, bits uint32, masks [4]uint32, texel ...byte) []byte {
	return dds(ddsHeader{Width: 1, Height: 1, Pixel: ddsPixelFormat{Flags: flags, Bits: bits, Masks: masks}}, texel)
}

func tga(kind, width, height, depth, descriptor byte, rest ...byte) []byte {
	return append([]byte{0, 0, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, height, 0, depth, descriptor}, rest...)
}

// mappedTGA has one pixel and a palette of blue and green whose first entry is number 5.
func mappedTGA(pixel byte) []byte {
	file := tga(tgaMapped, 1, 1, 8, 0, 255, 0, 0, 0, 255, 0, pixel)
	file[1], file[3], file[5], file[7] = 1, 5, 2, 24
	return file
}

// bmpOf is one pixel wide. Its masks are 5:6:5.
func bmpOf(height int32, bits uint16, compression uint32, pixels any) []byte {
	header := bmpHeader{PixelsAt: 66, InfoBytes: 40, Width: 1, Height: height, Planes: 1, Bits: bits, Compression: compression}
	var file []byte
	for _, part := range []any{header, [3]uint32{0xf800, 0x07e0, 0x001f}, pixels} {
		file, _ = binary.Append(file, binary.LittleEndian, part)
	}
	copy(file, "BM")
	return file
}

func pngOf(pixels image.Image) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, pixels)
	return file.Bytes()
}

func counting(n int) []byte {
	values := make([]byte, n)
	for i := range values {
		values[i] = byte(i)
	}
	return values
}

type texelCase struct {
	name string
	file []byte
	at   sampler.Position
	want sampler.Color
}

func texelCases() []texelCase {
	type (
		C = sampler.Color
		P = sampler.Position
	)
	const r8uint, red565, blue565 = 62, 0xf800, 0x001f
	one := image.Rect(0, 0, 1, 1)
	var gray bytes.Buffer
	_ = jpeg.Encode(&gray, &image.Gray{Pix: []byte{51}, Stride: 1, Rect: one}, &jpeg.Options{Quality: 100})
	return []texelCase{
		{"a clear PNG texel keeps its colour", pngOf(&image.NRGBA{Pix: []byte{255, 51, 0, 0}, Stride: 4, Rect: one}), P{}, C{1, 0.2, 0, 0}},
		{"16-bit PNG", pngOf(&image.Gray16{Pix: []byte{0, 1}, Stride: 2, Rect: one}), P{}, C{1.0 / 65535, 1.0 / 65535, 1.0 / 65535, 1}},
		{"paletted PNG", pngOf(image.NewPaletted(one, color.Palette{color.NRGBA{255, 0, 0, 51}})), P{}, C{1, 0, 0, 0.2}},
		{"JPEG", gray.Bytes(), P{}, C{0.2, 0.2, 0.2, 1}},

		{"TGA starts at the bottom", tga(tgaTrueColor, 1, 2, 24, 0, 255, 0, 0, 0, 0, 255), P{}, C{1, 0, 0, 1}},
		{"TGA from the top right", tga(tgaTrueColor, 2, 1, 32, 0x38, 0, 0, 0, 0, 255, 0, 0, 51), P{}, C{0, 0, 1, 0.2}},
		{"TGA runs cross rows", tga(tgaGray|tgaRunLength, 2, 2, 8, 0x20, 0x82, 51, 0, 255), P{Y: 1}, C{0.2, 0.2, 0.2, 1}},
		{"16-bit TGA", tga(tgaTrueColor, 2, 1, 16, 0, 0x00, 0x7c, 0x00, 0x80), P{}, C{1, 0, 0, 0}},
		{"TGA runs with no alpha at all", tga(tgaTrueColor|tgaRunLength, 2, 1, 32, 8, 0x81, 0, 0, 255, 0), P{}, C{1, 0, 0, 1}},
		{"mapped TGA", mappedTGA(6), P{}, C{0, 1, 0, 1}},

		{"BMP starts at the bottom", bmpOf(2, 16, bmpPlain, []uint16{0x001f, 0, 0x7c00, 0}), P{}, C{1, 0, 0, 1}},
		{"BMP with masks, from the top", bmpOf(-2, 16, bmpMasked, []uint16{0x07e0, 0, 0, 0}), P{}, C{0, 1, 0, 1}},
		{"the fourth byte of a plain BMP is padding", bmpOf(1, 32, bmpPlain, []byte{255, 0, 0, 51}), P{}, C{0, 0, 1, 1}},

		{"Radiance's exposure", []byte("#?RGBE\nEXPOSURE=2\n\n-Y 1 +X 1\n\x7f\x01\x00\x88"), P{}, C{63.75, 0.75, 0.25, 1}},
		{"Radiance's older runs", []byte("#?RGBE\n\n-Y 1 +X 3\n\x02\x00\x00\x89\x01\x01\x01\x02"), P{X: 2}, C{5, 1, 1, 1}},
		{"Radiance from the bottom", []byte("#?RGBE\r\n\r\n+Y 2 +X 1\r\n\x02\x00\x00\x89\x00\x00\x00\x00"), P{}, C{0, 0, 0, 1}},

		{"luminance flagged as RGB", masked(pixelRGB|pixelHasAlpha, 16, [4]uint32{0xff, 3: 0xff00}, 51, 255), P{}, C{0.2, 1, 0, 1}},
		{"4 bits of luminance", masked(pixelLuminance|pixelHasAlpha, 8, [4]uint32{0x0f, 3: 0xf0}, 0xf3), P{}, C{0.2, 0.2, 0.2, 1}},
		{"a mask of 32 bits is a float", masked(pixelRGB, 32, [4]uint32{0xffffffff}, 0, 0, 0, 0x40), P{}, C{2, 0, 0, 1}},
		{"a palette", masked(pixelPalette, 8, [4]uint32{}, []byte{4: 255, 7: 51, 1024: 1}...), P{}, C{1, 0, 0, 0.2}},
		{"a bump with light", masked(pixelSignedAndLight, 32, [4]uint32{}, 127, 128, 51, 0), P{}, C{0.2, 1, 0, 1}},
		{"a pair of texels", dx10(68, 2, 1, []byte{255, 0, 0, 51}), P{X: 1}, C{1, 0.2, 0, 1}},
		{"depth and stencil", dx10(45, 1, 1, []byte{255, 255, 255, 7}), P{}, C{1, 0, 0, 1}},
		{"too many mips", dds(ddsHeader{Width: 1, Height: 1, Mips: 3, Pixel: fourCC("r\x00\x00\x00")}, float32(2)), P{}, C{2, 0, 0, 1}},
		{"BGRX masks", masked(pixelRGB, 32, [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}, 51, 0, 255, 0), P{}, C{1, 0, 0.2, 1}},
		{"565 masks", masked(pixelRGB, 16, [4]uint32{0xf800, 0x7e0, 0x1f}, 0xe0, 0x07), P{}, C{0, 1, 0, 1}},
		{"luminance", masked(pixelLuminance, 8, [4]uint32{0xff}, 51), P{}, C{0.2, 0, 0, 1}},
		{"signed masks", masked(pixelSigned, 16, [4]uint32{0xff, 0xff00}, 0x80, 127), P{}, C{-1, 1, 0, 1}},
		{"halves", dds(ddsHeader{Width: 1, Height: 1, Pixel: fourCC("\x71\x00\x00\x00")}, []uint16{0x3c00, 0xc000, 1, 0x7bff}), P{},
			C{1, -2, 0x1p-24, 65504}},
		{"floats", dx10(6, 1, 1, []float32{1.5, -2, 3}), P{}, C{1.5, -2, 3, 1}},
		{"sRGB leaves alpha", dx10(29, 1, 1, []byte{255, 128, 0, 51}), P{}, C{1, 0.2158605001, 0, 0.2}},
		{"R11G11B10", dx10(26, 1, 1, uint32(15<<6|16<<17|14<<27)), P{}, C{1, 2, 0.5, 1}},
		{"R10G10B10A2", dx10(24, 1, 1, uint32(1023<<10|1<<30)), P{}, C{0, 1, 0, 1.0 / 3}},
		{"a shared exponent", dx10(67, 1, 1, uint32(256|128<<9|16<<27)), P{}, C{1, 0.5, 0, 1}},
		{"the second BC1 block", dds(ddsHeader{Width: 5, Height: 2, Pixel: fourCC("DXT1")}, [4]uint16{},
			[]uint16{red565, blue565, 2 << 8, 0}), P{X: 4, Y: 1}, C{2.0 / 3, 0, 1.0 / 3, 1}},
		{"BC5", dx10(84, 4, 4, []byte{127, 0, 0, 0, 0, 0, 0, 0, 0x81, 0, 0, 0, 0, 0, 0, 0}), P{}, C{1, -1, 0, 1}},

		// A chain of 2×2 and 1×1 has 5 texels, and face 1 of cube 1 is the eighth chain.
		{"a cube array", dds(ddsHeader{Width: 2, Height: 2, Mips: 2, Pixel: fourCC("DX10")},
			ddsExtension{Format: r8uint, Dimension: dimension2D, Flags: extensionCube, Layers: 2}, counting(60)),
			P{Mip: 1, Layer: 1, Face: 1}, C{39, 0, 0, 1}},
		{"a volume's mip", dds(ddsHeader{Width: 4, Height: 2, Depth: 4, Mips: 2, Pixel: fourCC("DX10")},
			ddsExtension{Format: r8uint, Dimension: dimension3D}, counting(36)), P{Mip: 1, X: 1, Z: 1}, C{35, 0, 0, 1}},
		{"an old cube", dds(ddsHeader{Width: 1, Height: 1, Caps2: caps2Cube | caps2AllFaces, Pixel: fourCC("\x72\x00\x00\x00")},
			[]float32{0, 1, 2, 3, 4, 5}), P{Face: 4}, C{4, 0, 0, 1}},
		{"a generated mip", dx10(41, 4, 1, []float32{1, 2, 4, 8}), P{Mip: 1, X: 1}, C{6, 0, 0, 1}},
		{"a generated mip of an odd size", dx10(41, 3, 1, []float32{1, 2, 6}), P{Mip: 1}, C{3, 0, 0, 1}},
		{"mips are averaged in linear light", dx10(29, 2, 1, []byte{0, 0, 0, 255, 255, 255, 255, 255}), P{Mip: 1}, C{0.5, 0.5, 0.5, 1}},
	}
}

func TestTexels(t *testing.T) {
	for _, c := range texelCases() {
		texture, err := Decode("a.TGA", c.file, Options{})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		if got := texture.Source.Texel(c.at); !isNear(got, c.want, 1e-9) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestASmallGeneratedMipDoesNotAlias(t *testing.T) {
	const side = 512
	checks := make([]byte, side*side)
	for i := range checks {
		checks[i] = byte((i + i/side) % 2 * 255)
	}
	texture, _ := Decode("", dx10(61, side, side, checks), Options{})
	if got := texture.Source.Texel(sampler.Position{Mip: texture.Mips - 1})[0]; math.Abs(got-0.5) > 0.05 {
		t.Errorf("a checkerboard averages to %g", got)
	}
}

func TestBadFilesAreExplainedBeforeAnythingIsAllocated(t *testing.T) {
	claiming := func(side uint32) []byte {
		file := pngOf(image.NewGray(image.Rect(0, 0, 1, 1)))
		binary.BigEndian.PutUint32(file[16:], side)
		binary.BigEndian.PutUint32(file[20:], side)
		binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
		return file
	}
	hugeTGA := tga(tgaTrueColor|tgaRunLength, 0, 0, 32, 0, 0xff, 1, 2, 3, 4)
	hugeTGA[13], hugeTGA[15] = 0x20, 0x20
	for _, c := range []struct {
		file []byte
		want string
	}{
		{nil, "empty"},
		{[]byte("version https://git-lfs.github.com/spec/v1"), "Git LFS"},
		{[]byte("DDS |"), "truncated within its header"},
		{dx10(98, 16384, 16384, byte(0)), "needs 268435456 bytes of texels, and there are 1"},
		{dx10(28, 1<<31, 1, byte(0)), "outside Direct3D's range"},
		{dx10(28, 1, 0, byte(0)), "a height of 0"},
		{dx10(103, 2, 2, byte(0)), "DXGI format 103 is not supported"},
		{dds(ddsHeader{Width: 4, Height: 4, Pixel: fourCC("ETC1")}), `"ETC1" is not supported`},
		{dds(ddsHeader{Width: 4, Height: 4, Mips: 9, Caps2: caps2Cube | caps2AllFaces, Pixel: fourCC("DXT1")}), "1 to 3 mips, not 9"},
		{[]byte("v/1\x01\x02"), "OpenEXR is not read"},
		{[]byte("II*\x00\xff\xff\xff\x7f"), "table of tags"},
		{bmpOf(16000, 32, bmpPlain, byte(0)), "truncated"},
		{bmpOf(1, 8, 1, byte(0)), "BMP compression 1"},
		{[]byte("#?RADIANCE\n\n-Y 8000 +X 8000\n"), "truncated"},
		{[]byte("#?RADIANCE\n\n+X 1 -Y 1\n"), "gives its size as"},
		{[]byte("#?RADIANCE\n\n-Y 1 +X 8\n\x02\x02\x00\x08\xff\x01"), "a run does not fit"},
		{dds(ddsHeader{Width: 4, Height: 4, Caps2: caps2Cube | 0x400, Pixel: fourCC("DXT1")}), "six faces"},
		{masked(0x200, 32, [4]uint32{}), "is not supported"},
		{claiming(8000), "cannot hold 8000 by 8000"},
		{claiming(16000), "the limit is 256"},
		{claiming(1)[:20], "truncated"},
		{claiming(1)[:45], "cannot be decoded"},
		{hugeTGA, "truncated"},
		{tga(32, 1, 1, 8, 0, 0), "image type 32"},
		{mappedTGA(7), "not in its palette"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode("a.tga", c.file, Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 1<<20 {
			t.Errorf("%q came after allocating %d bytes", c.want, allocated)
		}
	}
}
