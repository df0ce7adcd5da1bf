// Package texfile reads PNG, JPEG, TGA and DDS files as textures for package sampler.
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

// Options are what a file does not say about itself.
type Options struct {
	// SRGB reads 8-bit colour as sRGB. A DDS file whose format is sRGB is read so in any case.
	SRGB bool
}

// Decode reads a file's content, which it keeps. The name is used only for its suffix, since TGA has no signature.
func Decode(name string, data []byte, options Options) (*sampler.Texture, error) {
	texture, _, err := decode(name, data, options)
	return texture, err
}

// decode also gives the memory that the texture may come to hold.
func decode(name string, data []byte, options Options) (texture *sampler.Texture, cost int64, err error) {
	switch {
	case len(data) == 0:
		err = errors.New("the file is empty")
	case bytes.HasPrefix(data, []byte("DDS ")):
		texture, cost, err = decodeDDS(data, options)
	case bytes.HasPrefix(data, []byte("\x89PNG")):
		texture, cost, err = decodePNG(data, options)
	case bytes.HasPrefix(data, []byte("\xff\xd8\xff")):
		texture, cost, err = decodeJPEG(data, options)
	case bytes.HasPrefix(data, []byte("version https://git-lfs")):
		err = errors.New("it is a Git LFS pointer: run git lfs pull")
	case strings.EqualFold(filepath.Ext(name), ".tga"):
		texture, cost, err = decodeTGA(data, options)
	default:
		err = errors.New("it is not a PNG, JPEG, TGA or DDS file")
	}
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
	if cost = int64(width) * int64(height) * int64(bytesPerTexel); cost > MaxBytes {
		return nil, 0, fmt.Errorf("%d by %d texels would take %d MiB, and the limit is %d", width, height, cost>>20, MaxBytes>>20)
	}
	texture.Format, err = sampler.ParseFormat(format)
	options.apply(&texture.Format)
	return texture, cost, err
}

func (o Options) apply(format *sampler.Format) {
	if o.SRGB && !format.SRGB && format.Kind == sampler.Unorm && format.Channels[2].Bits >= 8 {
		format.Name, format.SRGB = format.Name+"_SRGB", true
	}
}
