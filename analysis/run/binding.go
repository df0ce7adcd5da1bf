package run

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/lazy"
	"hlsl-lsp/internal/spelling"
)

// binding is the resources that one key of the inputs gives.
type binding struct {
	key       string
	isList    bool
	resources []*resource
}

var registerKey = lazy.Regexp(`^(?i)([btus])(\d{1,9})(?:[ ,]+space(\d{1,9}))?$`)

func (j *job) bind(input config.InputResource) error {
	b := &binding{key: input.Key, isList: input.IsList}
	for i, item := range input.Items {
		r, err := j.resourceFor(input.Key, i)
		if err == nil {
			r = j.boundTo(r, item)
			r.given = true
			err = j.readResource(r, item, filepath.Dir(input.Place.Path))
		}
		if err != nil {
			return &config.Error{Place: input.Place, Message: fmt.Sprintf("resource %q: %v", input.Key, err)}
		}
		if r.declaration != nil {
			j.resources[r.resourceKey] = r
		}
		b.resources = append(b.resources, r)
	}
	j.bindings = append(j.bindings, b)
	return nil
}

// resourceFor finds the resource of item i under a key.
func (j *job) resourceFor(key string, i int) (*resource, error) {
	name, subscript, _ := strings.Cut(strings.TrimSuffix(key, "]"), "[")
	first, _ := strconv.ParseUint(subscript, 10, 30)
	var names []string
	for _, d := range j.declarations {
		names = append(names, d.name)
		switch element := int(first) + i; {
		case d.name != name:
		case element < d.count:
			return d.resource(element, ""), nil
		case d.isArray || !d.placed:
			return nil, fmt.Errorf("%s has only %d elements", name, d.count)
		default:
			return j.resourceAtRegister(d.class, d.space, d.register+element, true)
		}
	}
	if parts := registerKey().FindStringSubmatch(key); parts != nil {
		register, _ := strconv.Atoi(parts[2])
		space, _ := strconv.Atoi(parts[3])
		return j.resourceAtRegister(strings.ToLower(parts[1])[0], space, register+i, i > 0)
	}
	if nearest, ok := spelling.Nearest(name, names); ok {
		return nil, fmt.Errorf("the shader has no resource of that name; did you mean %q?", nearest)
	}
	return nil, errors.New(`the shader has no resource of that name; use a variable's name, or a register such as "t1 space0"`)
}

// resourceAtRegister lets a register be empty where an application's would be: in a range, or for want of a resource that is not used.
func (j *job) resourceAtRegister(class byte, space, register int, inRange bool) (*resource, error) {
	if d := j.atRegister(class, space, register); d != nil {
		return d.resource(register-d.register, ""), nil
	}
	name := fmt.Sprintf("%c%d space%d", class, register, space)
	isUnused := func(d *declaration) bool { return d.global != nil && d.class == class && !d.placed }
	if inRange || slices.ContainsFunc(j.declarations, isUnused) {
		return &resource{name: name}, nil
	}
	var taken []string
	for _, d := range j.declarations {
		if d.placed && len(taken) < 8 {
			taken = append(taken, fmt.Sprintf("%s at %c%d space%d", d.name, d.class, d.register, d.space))
		}
	}
	if taken == nil {
		return nil, errors.New("the shader has no resources")
	}
	return nil, fmt.Errorf("the shader has nothing at %s; it has %s", name, strings.Join(taken, ", "))
}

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

func (j *job) readResource(r *resource, item json.RawMessage, dir string) error {
	var c contents
	isText := json.Unmarshal(item, &c.File) == nil
	var keys map[string]json.RawMessage
	if !isText && json.Unmarshal(item, &keys) != nil {
		return errors.New("it must be a path or an object")
	}
	isTexture := r.t != nil && r.t.Kind == types.Texture && !r.isTypedBuffer()
	switch {
	case r.declaration == nil && keys["bytes"] == nil:
		return nil
	case r.t != nil && r.t.Kind == types.Sampler:
		return readSampler(r, item, c.File, isText)
	case isTexture && keys["mips"] != nil:
		return r.setListedTexture(keys)
	case !isText:
		if err := sampler.DecodeObject(item, &c); err != nil {
			return err
		}
	}
	if c.File != "" && !filepath.IsAbs(c.File) {
		c.File = filepath.Join(dir, filepath.FromSlash(strings.ReplaceAll(c.File, `\`, "/")))
	}
	if isTexture {
		return j.readTexture(r, &c)
	}
	return j.readBuffer(r, &c)
}

func readSampler(r *resource, item json.RawMessage, settings string, isText bool) error {
	r.state = sampler.DefaultState()
	r.state.MinLOD, r.state.MaxLOD = 0, 1000 // As in a request to `hlsl-lsp sample`.
	if isText {
		return r.state.Apply(settings)
	}
	return r.state.UnmarshalJSON(item)
}

func (r *resource) setListedTexture(keys map[string]json.RawMessage) error {
	if keys["type"] == nil {
		keys["type"] = json.RawMessage(strconv.Quote(TextureType(r.t.Texture).String()))
	}
	text, err := json.Marshal(keys)
	if err != nil {
		return err
	}
	var texture sampler.Texture
	if err := texture.UnmarshalJSON(text); err != nil {
		return err
	}
	return r.setTexture(texture.As(TextureType(r.t.Texture)))
}

func (r *resource) setTexture(texture *sampler.Texture, err error) error {
	if err != nil {
		return err
	}
	r.texture = texture
	return r.checkFormat()
}

func (r *resource) checkFormat() error {
	if element := r.t.Elem; element.IsNumeric() && element.Basic.Bytes() < 8 && r.texture.Format.IsInteger() == element.Basic.IsFloat() {
		return fmt.Errorf("a %s cannot read texels of %s", r.t, r.texture.Format.Name)
	}
	return nil
}

func (j *job) readTexture(r *resource, c *contents) (err error) {
	want := TextureType(r.t.Texture)
	if c.File != "" && c.Size == nil {
		return r.setTexture(j.options.Files.Load(c.File, want, texfile.Options{}))
	}
	if len(c.Size) != want.Axes() {
		return fmt.Errorf(`a %s needs a path, or a "size" of %d numbers with "mips", "bytes" or nothing for zeros`, r.t, want.Axes())
	}
	t := &sampler.Texture{Type: want, Size: [3]int{1, 1, 1}, Layers: max(c.Layers, 1), Mips: 1, Samples: 1}
	copy(t.Size[:], c.Size)
	if t.Format, err = c.format(r); err != nil {
		return err
	}
	if err := r.setTexture(t, t.CheckLimits()); err != nil {
		return err
	}
	needed := texelCount(t) * t.Format.Bytes
	if c.Bytes == nil && c.File == "" {
		r.data = j.allocate(r, needed)
	} else if r.data, err = j.bytesOf(r, c); err != nil {
		return err
	}
	if len(r.data) != needed {
		return fmt.Errorf("a %s needs %d bytes, not %d", t, needed, len(r.data))
	}
	t.Source = storedTexels{t, r.data}
	return nil
}

func (c *contents) format(r *resource) (sampler.Format, error) {
	if c.Format == "" {
		return formatFor(r.t.Elem), nil
	}
	return sampler.ParseFormat(c.Format)
}

func (j *job) readBuffer(r *resource, c *contents) (err error) {
	if c.Bytes == nil && c.File == "" {
		return errors.New(`a buffer needs "bytes" in hexadecimal, or a "file"`)
	}
	r.counter = uint32(c.Counter)
	if r.data, err = j.bytesOf(r, c); err != nil || !r.isTypedBuffer() {
		return err
	}
	r.texture = &sampler.Texture{}
	if r.texture.Format, err = c.format(r); err != nil {
		return err
	}
	return r.checkFormat()
}

func (j *job) bytesOf(r *resource, c *contents) ([]byte, error) {
	if c.Bytes == nil {
		data, err := texfile.ReadBytes(c.File)
		if err != nil {
			return nil, err
		}
		return append(j.allocate(r, len(data))[:0], data...), nil
	}
	digits := strings.Join(strings.Fields(*c.Bytes), "")
	data := j.allocate(r, (len(digits)+1)/2)
	if count, err := hex.Decode(data, []byte(digits)); err != nil {
		return nil, fmt.Errorf(`"bytes" must be pairs of hexadecimal digits, and pair %d is not`, count+1)
	}
	return data, nil
}
