package source

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	textencoding "golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEncodingsDecodeAndRewrite(t *testing.T) {
	for _, c := range []struct {
		encoding textencoding.Encoding
		comments []string
	}{
		{unicode.UTF8, []string{"é 表 😀"}},
		{unicode.UTF8BOM, []string{"é"}},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), []string{"é 😀"}},
		{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), []string{"é 😀"}},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), []string{"表"}},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), []string{"表"}},
		{charmap.Windows1252, []string{"café", "don’t", "Größe", "© 2020", "élan", "90° – “x”", "ação"}},
		// The second byte of 表, 能 and 誠 is a backslash.
		{japanese.ShiftJIS, []string{"表", "機能", "テクスチャを読む", "UV座標"}},
		{simplifiedchinese.GBK, []string{"纹理采样", "计算法线", "中文誠"}},
	} {
		for _, comment := range c.comments {
			text := "/* " + comment + " */ a; // " + comment + "\r\nfloat b;"
			saved, err := c.encoding.NewEncoder().Bytes([]byte(text))
			must(t, err)
			file, err := Decode("a", saved)
			must(t, err)
			if file.Text != text {
				t.Errorf("%v: got %q, want %q", c.encoding, file.Text, text)
				continue
			}
			a, end := uint32(strings.Index(text, "a;")), uint32(len(text))
			want, _ := c.encoding.NewEncoder().String(strings.Replace(text, "a;", "xy;", 1) + "//" + comment)
			if got := file.Rewrite([]Edit{{end, end, "//" + comment}, {a, a + 1, "xy"}, {a, a + 2, "overlaps"}}); string(got) != want {
				t.Errorf("%v: rewritten as %q, want %q", c.encoding, got, want)
			}
		}
	}
}

func TestAStrayByteLeavesUTF8LinesAlone(t *testing.T) {
	file, err := Decode("a", []byte("// naïve\n// caf\xe9\n"))
	if err != nil || file.Text != "// naïve\n// café\n" {
		t.Errorf("%+v, %v", file, err)
	}
}

func FuzzRewriteKeepsEveryByte(f *testing.F) {
	for _, seed := range []string{"\xff\xfea\x00\x00\xd8b", "\xef\xbb\xbf\x81\n\xc3\xa9", "\x95\x5c\x81\x8d\xff", "a\x00\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, saved []byte) {
		if file, err := Decode("a", saved); err == nil {
			var edits []Edit
			for offset := range file.Text {
				edits = append(edits, Edit{Start: uint32(offset), End: uint32(offset)})
			}
			if got := file.Rewrite(edits); !bytes.Equal(got, saved) {
				t.Errorf("%q became %q", saved, got)
			}
		}
	})
}

func TestPositions(t *testing.T) {
	file := &File{Text: "é😀x\r\nb\rc\n"}
	for offset, want := range map[uint32]string{0: "1:1", 6: "1:3", 7: "1:4", 9: "2:1", 11: "3:1", 13: "4:1"} {
		line, column := file.Position(offset)
		if got := fmt.Sprint(line, ":", column); got != want || file.Offset(line, column) != offset {
			t.Errorf("offset %d is at %s, and back at %d", offset, got, file.Offset(line, column))
		}
	}
	if file.LineText(1) != "é😀x" || file.LineText(2) != "b" || file.LineText(9) != "" || file.Offset(2, 99) != 10 {
		t.Error("wrong line text, or a column past the line's end is not clamped")
	}
}

func TestFilesThatAreNotRead(t *testing.T) {
	dir := writeFiles(t, "binary", "\x89PNG\x00\x00\x00\rIHDR", "large", "")
	must(t, os.Truncate(filepath.Join(dir, "large"), MaxFileSize+1))
	for name, want := range map[string]error{"binary": ErrBinary, "large": ErrTooLarge, ".": ErrFolder, "none": os.ErrNotExist} {
		if _, err := ReadFile(filepath.Join(dir, name)); !errors.Is(err, want) || !strings.Contains(err.Error(), dir) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWriteAtomic(t *testing.T) {
	dir := writeFiles(t, "a", "old")
	path := filepath.Join(dir, "a")
	must(t, os.Chmod(path, 0o750))
	must(t, WriteAtomic(path, []byte("new")))
	info, err := os.Stat(path)
	must(t, err)
	if runtime.GOOS != "windows" && info.Mode().Perm() != 0o750 {
		t.Errorf("the mode is %v", info.Mode())
	}
	must(t, os.Chmod(path, 0o444))
	err = WriteAtomic(path, []byte("newer"))
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); err == nil || string(data) != "new" || len(entries) != 1 {
		t.Errorf("read-only: error %v, content %q, %d files", err, data, len(entries))
	}
}
