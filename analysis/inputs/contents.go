package inputs

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/types"
)

// contents is a resource that is given as bytes.
type contents struct {
	Bytes   *string `json:"bytes"`
	File    string  `json:"file"`
	Format  string  `json:"format"`
	Counter int     `json:"counter"`
	// These are a texture's.
	Type   string `json:"type"`
	Size   []int  `json:"size"`
	Layers int    `json:"layers"`
}

func (c *Chain) readResource(r *resource, item json.RawMessage, dir string) error {
	var given contents
	isText := json.Unmarshal(item, &given.File) == nil
	var keys map[string]json.RawMessage
	if !isText && json.Unmarshal(item, &keys) != nil {
		return errors.New("it must be a path or an object")
	}
	r.source, r.isGiven = FromOverride, true
	switch {
	case r.Type == nil && r.key.declared == nil && keys["bytes"] == nil:
		return nil
	case r.Type != nil && r.Type.Kind == types.Sampler:
		return readSampler(r, item, given.File, isText)
	case r.isTexture() && keys["mips"] != nil:
		return r.setListedTexture(keys)
	case r.isTexture() && keys["pass"] != nil:
		return c.readPass(r, keys["pass"])
	case !isText:
		if err := sampler.DecodeObject(item, &given); err != nil {
			return err
		}
	}
	if given.File != "" && !filepath.IsAbs(given.File) {
		given.File = filepath.Join(dir, filepath.FromSlash(strings.ReplaceAll(given.File, `\`, "/")))
	}
	if r.isTexture() {
		return c.readTexture(r, &given)
	}
	return c.readBuffer(r, &given)
}

func readSampler(r *resource, item json.RawMessage, settings string, isText bool) error {
	r.state = new(sampler.DefaultState())
	r.state.MinLOD, r.state.MaxLOD = 0, 1000 // As in a request to `hlsl-lsp sample`.
	if isText {
		return r.state.Apply(settings)
	}
	return r.state.UnmarshalJSON(item)
}

func (r *resource) setListedTexture(keys map[string]json.RawMessage) error {
	if keys["type"] == nil {
		keys["type"] = json.RawMessage(strconv.Quote(TextureType(r.Type.Texture).String()))
	}
	text, err := json.Marshal(keys)
	if err != nil {
		return err
	}
	var texture sampler.Texture
	if err := texture.UnmarshalJSON(text); err != nil {
		return err
	}
	return r.setTexture(texture.As(TextureType(r.Type.Texture)))
}

func (r *resource) setTexture(texture *sampler.Texture, err error) error {
	if err != nil {
		return err
	}
	r.Texture = texture
	return r.checkFormat()
}

func (r *resource) checkFormat() error {
	if element := r.Type.Elem; element.IsNumeric() && element.Basic.Bytes() < 8 && r.Texture.Format.IsInteger() == element.Basic.IsFloat() {
		return fmt.Errorf("a %s cannot read texels of %s", r.Type, r.Texture.Format.Name)
	}
	return nil
}

func (c *Chain) readTexture(r *resource, given *contents) (err error) {
	want := TextureType(r.Type.Texture)
	if given.File != "" && given.Size == nil {
		r.path = given.File
		return r.setTexture(c.reader.load(given.File, want, texfile.Options{}))
	}
	if len(given.Size) != want.Axes() {
		return fmt.Errorf(`a %s needs a path, or a "size" of %d numbers with "mips", "bytes" or nothing for zeros`, r.Type, want.Axes())
	}
	t := &sampler.Texture{Type: want, Size: [3]int{1, 1, 1}, Layers: max(given.Layers, 1), Mips: 1, Samples: 1}
	copy(t.Size[:], given.Size)
	if t.Format, err = given.format(r); err != nil {
		return err
	}
	if err := r.setTexture(t, t.CheckLimits()); err != nil {
		return err
	}
	needed := run.TexelCount(t) * t.Format.Bytes
	if given.Bytes == nil && given.File == "" {
		r.Data = c.allocate(r, needed)
	} else if r.Data, err = c.bytesOf(r, given); err != nil {
		return err
	}
	if len(r.Data) != needed {
		return fmt.Errorf("a %s needs %d bytes, not %d", t, needed, len(r.Data))
	}
	t.Source = run.NewStoredTexels(t, r.Data)
	return nil
}

func (given *contents) format(r *resource) (sampler.Format, error) {
	if given.Format == "" {
		return FormatFor(r.Type.Elem), nil
	}
	return sampler.ParseFormat(given.Format)
}

func (c *Chain) readBuffer(r *resource, given *contents) (err error) {
	if given.Bytes == nil && given.File == "" {
		return errors.New(`a buffer needs "bytes" in hexadecimal, or a "file"`)
	}
	r.Counter = uint32(given.Counter)
	if r.Data, err = c.bytesOf(r, given); err != nil || !r.IsTypedBuffer() {
		return err
	}
	r.Texture = &sampler.Texture{}
	if r.Texture.Format, err = given.format(r); err != nil {
		return err
	}
	return r.checkFormat()
}

func (c *Chain) bytesOf(r *resource, given *contents) ([]byte, error) {
	if given.Bytes == nil {
		data, err := texfile.ReadBytes(given.File)
		if err != nil {
			return nil, err
		}
		return append(c.allocate(r, len(data))[:0], data...), nil
	}
	digits := strings.Join(strings.Fields(*given.Bytes), "")
	data := c.allocate(r, (len(digits)+1)/2)
	if count, err := hex.Decode(data, []byte(digits)); err != nil {
		return nil, fmt.Errorf(`"bytes" must be pairs of hexadecimal digits, and pair %d is not`, count+1)
	}
	return data, nil
}

// readPass takes what an earlier pass drew.
func (c *Chain) readPass(r *resource, text json.RawMessage) error {
	var name string
	if json.Unmarshal(text, &name) != nil {
		return errors.New(`"pass" must be the name of a pass`)
	}
	if c.options.World == nil || c.options.World.Passes[name] == nil {
		return fmt.Errorf("no pass before this one is named %q", name)
	}
	r.source = FromPass
	return r.setTexture(c.options.World.Passes[name].As(TextureType(r.Type.Texture)))
}
