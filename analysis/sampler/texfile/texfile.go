// Package texfile reads image files as textures for package sampler. Where a file can be read in more than one way, it
// is read as the loaders of Microsoft's DirectXTex do.
//
// A header's sizes are checked against the file and Direct3D's limits before anything is allocated for them.
// DDS texels are decoded, and missing mips generated, only as they are read.
package texfile

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/sampler"
)

// MaxBytes bounds a file, and the memory that its texels take once read.
const MaxBytes = 256 << 20

// Options overrule what a file says about its colour. With neither set, the file decides.
type Options struct {
	// SRGB reads unsigned, normalised colour of at least 8 bits as sRGB.
	SRGB bool
	// Linear reads colour as it is stored.
	Linear bool
}

// reader decodes one kind of file. cost is the memory that the texture may come to hold.
type reader func(data []byte, options Options) (texture *sampler.Texture, cost int64, err error)

var signatures = []struct {
	start string
	read  reader
}{
	{"DDS ", decodeDDS},
	{"\x89PNG", decodePNG},
	{"\xff\xd8\xff", decodeJPEG},
	{"II*\x00", decodeTIFF},
	{"MM\x00*", decodeTIFF},
	{"BM", decodeBMP},
	{"#?", decodeRadiance},
	{"version https://git-lfs", refuse("it is a Git LFS pointer: run git lfs pull")},
	{"v/1\x01", refuse("OpenEXR is not read: convert the file to DDS, Radiance HDR or TIFF")},
	{"8BPS", refuse("a Photoshop document is not read: export it as PNG, TGA or TIFF")},
	{"II+\x00", refuse("BigTIFF is not read: save the file as plain TIFF")},
	{"MM\x00+", refuse("BigTIFF is not read: save the file as plain TIFF")},
}

func refuse(reason string) reader {
	return func([]byte, Options) (*sampler.Texture, int64, error) { return nil, 0, errors.New(reason) }
}

func readerOf(name string, data []byte) reader {
	if len(data) == 0 {
		return refuse("the file is empty")
	}
	for _, signature := range signatures {
		if bytes.HasPrefix(data, []byte(signature.start)) {
			return signature.read
		}
	}
	if strings.EqualFold(filepath.Ext(name), ".tga") {
		return decodeTGA
	}
	return refuse("it is not a PNG, JPEG, TGA, TIFF, BMP, Radiance HDR or DDS file")
}

// Decode reads a file's content, which it keeps. The name is used only for its suffix, since TGA has no signature.
func Decode(name string, data []byte, options Options) (*sampler.Texture, error) {
	texture, _, err := decode(name, data, options)
	return texture, err
}

func decode(name string, data []byte, options Options) (texture *sampler.Texture, cost int64, err error) {
	texture, cost, err = readerOf(name, data)(data, options)
	if err != nil {
		return nil, 0, err
	}
	if texture.Mips == 1 {
		cost += generateMips(texture)
	}
	return texture, cost, nil
}

// flat describes a single two-dimensional image, if Direct3D and MaxBytes allow it.
func flat(width, height, bytesPerTexel int, format string, options Options) (texture *sampler.Texture, cost int64, err error) {
	texture = &sampler.Texture{Type: sampler.Type{Shape: sampler.Shape2D}, Size: [3]int{width, height, 1}, Layers: 1, Mips: 1, Samples: 1}
	if err := texture.CheckLimits(); err != nil {
		return nil, 0, err
	}
	cost = int64(width) * int64(height) * int64(bytesPerTexel)
	if cost > MaxBytes {
		return nil, 0, fmt.Errorf("%d by %d texels would take %d MiB, and the limit is %d", width, height, cost>>20, MaxBytes>>20)
	}
	texture.Format, err = sampler.ParseFormat(format)
	options.apply(&texture.Format)
	return texture, cost, err
}

// marked is the options for a file whose metadata says whether it is sRGB.
func (o Options) marked(sRGB bool) Options {
	o.SRGB = o.SRGB || sRGB
	return o
}

func (o Options) apply(format *sampler.Format) {
	switch {
	case o.Linear:
		format.Name, format.SRGB = strings.TrimSuffix(format.Name, "_SRGB"), false
	case o.SRGB && !format.SRGB && format.Kind == sampler.Unorm && format.Channels[2].Bits >= 8:
		format.Name, format.SRGB = format.Name+"_SRGB", true
	}
}
