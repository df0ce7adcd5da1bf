package texfile

import (
	"bytes"
	"encoding/binary"
	"math"
)

// This file finds the metadata by which an image says that it is sRGB. Damaged metadata says nothing.

// pngIsSRGB looks for an sRGB chunk, or a gamma of 1/2.2.
func pngIsSRGB(data []byte) bool {
	const signatureBytes, framingBytes, sRGBGamma = 8, 12, 45455
	for at := int64(signatureBytes); at+framingBytes <= int64(len(data)); {
		chunk := data[at:]
		switch kind := string(chunk[4:8]); {
		case kind == "IDAT":
			return false
		case kind == "sRGB", kind == "gAMA" && binary.BigEndian.Uint32(chunk[8:]) == sRGBGamma:
			return true
		}
		at += framingBytes + int64(binary.BigEndian.Uint32(chunk))
	}
	return false
}

// jpegIsSRGB looks in the Exif segment, which has the form of a TIFF file.
func jpegIsSRGB(data []byte) bool {
	const exifSegment, startOfScan = 0xe1, 0xda
	for at := 2; at+4 <= len(data) && data[at] == 0xff && data[at+1] != startOfScan; {
		if exif, ok := bytes.CutPrefix(data[at+4:], []byte("Exif\x00\x00")); ok && data[at+1] == exifSegment {
			return firstDirectory(exif).isSRGB()
		}
		at += 2 + int(binary.BigEndian.Uint16(data[at+2:]))
	}
	return false
}

func (d tiffDirectory) isSRGB() bool {
	const exifDirectory, colorSpace, sRGB = 34665, 40961, 1
	return d.directoryAt(d.value(exifDirectory, 0)).value(colorSpace, 0) == sRGB
}

// tgaIsSRGB looks for a gamma of 2.2 or 2.4 in the extension area, which the footer of version 2 points to.
func tgaIsSRGB(data []byte) bool {
	const footerBytes, extensionBytes, gammaAt = 26, 495, 478
	if len(data) < footerBytes || !bytes.HasSuffix(data, []byte("TRUEVISION-XFILE.\x00")) {
		return false
	}
	at := int64(binary.LittleEndian.Uint32(data[len(data)-footerBytes:]))
	if at == 0 || at+extensionBytes > int64(len(data)) || binary.LittleEndian.Uint16(data[at:]) != extensionBytes {
		return false
	}
	fraction := data[at+gammaAt:]
	gamma := float64(binary.LittleEndian.Uint16(fraction)) / float64(binary.LittleEndian.Uint16(fraction[2:]))
	return math.Abs(gamma-2.2) < 0.01 || math.Abs(gamma-2.4) < 0.01
}
