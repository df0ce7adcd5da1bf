package reflection

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/rootsig"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Interface is all that is known of one entry point's interface, as plain values in the form of `hlsl-lsp reflect`.
type Interface struct {
	Name  string `json:"name"`
	Stage string `json:"stage"`
	// Threads is [numthreads].
	Threads []int `json:"threads,omitempty"`
	// Resources has only those that are used.
	Resources      []Binding   `json:"resources"`
	Inputs         []Parameter `json:"inputs"`
	Outputs        []Parameter `json:"outputs"`
	PatchConstants []Parameter `json:"patchConstants,omitempty"`
	Primitives     []Parameter `json:"primitives,omitempty"`
	RootSignature  []RootRange `json:"rootSignature,omitempty"`
	// Notes says what is left out or unsure.
	Notes []string `json:"notes,omitempty"`
}

// Binding describes a Resource.
type Binding struct {
	Name  string `json:"name"`
	Type  string `json:"type"`
	Class string `json:"class"`
	// Register is nil where a library leaves it to the linker.
	Register *int `json:"register,omitempty"`
	Space    int  `json:"space"`
	// Count is 0 for an unbounded array.
	Count int `json:"count"`
	// Assigned says that the compiler chose the register.
	Assigned bool `json:"assigned,omitempty"`
	// Set and Binding are Vulkan's, where the source states them.
	Set     *int `json:"set,omitempty"`
	Binding *int `json:"binding,omitempty"`
	// Size is that of a constant buffer, and Stride that of a structured buffer's element.
	Size    *int     `json:"size,omitempty"`
	Stride  int      `json:"stride,omitempty"`
	Members []Member `json:"members,omitempty"`
}

// Member is a variable in a buffer, or a field of one.
type Member struct {
	Name string `json:"name"`
	Type string `json:"type"`
	// Offset counts from the start of the buffer or of its element. In an array of structs it is that in the first.
	Offset int `json:"offset"`
	Size   int `json:"size"`
	// Stride is the bytes from one element of an array, or one stored vector of a matrix, to the next.
	Stride int `json:"stride,omitempty"`
	// Order is "row_major" or "column_major" for a matrix or an array of them.
	Order string `json:"order,omitempty"`
	// Bits is the first bit of a bit-field, and its width.
	Bits    []int    `json:"bits,omitempty"`
	Members []Member `json:"members,omitempty"`
}

// Parameter is one row of a signature.
type Parameter struct {
	Semantic string `json:"semantic"`
	Index    int    `json:"index"`
	// Register is nil for an element that takes none.
	Register *int   `json:"register,omitempty"`
	Mask     string `json:"mask"`
	Name     string `json:"name"`
	Type     string `json:"type"`
	Stream   int    `json:"stream,omitempty"`
}

// RootRange is registers that a root signature binds together.
type RootRange struct {
	// Kind is "table", "descriptor", "constants" or "static sampler".
	Kind     string `json:"kind"`
	Class    string `json:"class"`
	Register int64  `json:"register"`
	Space    int64  `json:"space"`
	// Count is 0 for an unbounded range.
	Count int64 `json:"count"`
	// Visibility is a stage, or "all".
	Visibility string `json:"visibility"`
	// State is what a static sampler says of itself.
	State map[string]string `json:"state,omitempty"`
}

// Describe gives the interface of each entry point. A patch-constant function is part of its hull shader.
func Describe(u *unit.Unit) []*Interface {
	var all []*Interface
	for _, entry := range u.Entries {
		if !entry.PatchConstant {
			all = append(all, describeEntry(u, entry))
		}
	}
	return all
}

func describeEntry(u *unit.Unit, entry *flow.Entry) *Interface {
	t, signature := &u.Plan.Target, SignatureOf(u, entry)
	d := &Interface{
		Name: entry.Function.Name(), Stage: unit.Describe(entry).StageName(), Resources: []Binding{},
		Inputs: describeElements(signature.Inputs), Outputs: describeElements(signature.Outputs),
		PatchConstants: describeElements(signature.PatchConstants), Primitives: describeElements(signature.Primitives),
	}
	if _, size, ok := entry.Threads(); ok {
		d.Threads = size[:]
	}
	for _, r := range BindingsOf(u, entry).Resources {
		switch {
		case !r.Used:
		case r.Class == 'b' && entry.Model < target.Model40:
			d.note("%s is left out: Direct3D 9 has constant registers in place of buffers", r.Name)
		default:
			d.Resources = append(d.Resources, d.describeResource(r, t, entry))
		}
	}
	slices.SortStableFunc(d.Resources, compareBindings)
	if root := RootSignatureOf(u, entry); root != nil && !t.SPIRV {
		d.describeRootSignature(root)
	}
	return d
}

func (d *Interface) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

func compareBindings(a, b Binding) int {
	const classes = "btus"
	return cmp.Or(cmp.Compare(strings.Index(classes, a.Class), strings.Index(classes, b.Class)), cmp.Compare(a.Space, b.Space),
		cmp.Compare(*cmp.Or(a.Register, new(Unbounded)), *cmp.Or(b.Register, new(Unbounded))))
}

func (d *Interface) describeResource(r *Resource, t *target.Target, entry *flow.Entry) Binding {
	b := Binding{Name: r.Name, Type: r.TypeName(), Class: string(r.Class), Space: r.Space, Count: r.Count % Unbounded}
	if r.Placement == Stated || t.Stage != target.Library {
		b.Register, b.Assigned = new(r.Register), r.Placement != Stated
	}
	if r.Fields != nil && !compiledByFXC(t, entry) {
		b.Name = strings.NewReplacer("[", ".", "]", "").Replace(r.Name)
	}
	if r.Placement == Likely && b.Register != nil {
		d.note("the register of %s depends on the order in which DXC's optimiser meets it; state one to be sure", b.Name)
	}
	if t.SPIRV && r.Symbol != nil && r.Fields == nil {
		if set, binding, ok := StatedVulkanBinding(r.Symbol, t); ok {
			b.Set, b.Binding = &set, &binding
		}
	}
	d.describeContents(&b, r, t)
	return b
}

// TypeName is that of one element, or else "cbuffer" or "tbuffer".
func (r *Resource) TypeName() string {
	switch {
	case r.Type != nil:
		return r.Type.String()
	case r.Class == 't':
		return "tbuffer"
	}
	return "cbuffer"
}

func (d *Interface) describeContents(b *Binding, r *Resource, t *target.Target) {
	in := r.Storage()
	if in == "" {
		return
	}
	if r.Symbol != nil && t.SPIRV && r.Symbol.Attribute("vk::push_constant") != nil {
		in = PushConstants
	}
	rules, _ := RulesFor(t, in)
	layout := r.Layout(rules)
	switch {
	case layout == nil:
		d.note("the layout of %s is not known", b.Name)
		return
	case IsIrregular(layout, t, in):
		d.note("the layout of %s may differ between versions of the compiler", b.Name)
	}
	if in == StructuredBuffer {
		b.Stride = layout.Size
	} else {
		b.Size = &layout.Size
	}
	budget := maxMembers
	b.Members = describeMembers(layout, 0, &budget)
	if budget < 0 {
		d.note("only the first %d members of %s are listed", maxMembers, b.Name)
	}
}

// maxMembers bounds what nested structs can multiply to.
const maxMembers = 4096

func describeMembers(whole *types.Layout, start int, budget *int) (members []Member) {
	for _, l := range whole.Members {
		if l.Type.Innermost().IsResource() {
			continue
		}
		*budget--
		if *budget < 0 {
			break
		}
		m := Member{Name: l.Symbol.String(), Type: l.Type.String(), Offset: start + l.Offset, Size: l.Size, Stride: l.Stride}
		inner := l
		for inner.Element != nil {
			inner = inner.Element
		}
		switch {
		case inner.Type.Kind == types.Matrix && inner.RowMajor:
			m.Order = "row_major"
		case inner.Type.Kind == types.Matrix:
			m.Order = "column_major"
		case l.Symbol.BitWidth > 0:
			m.Bits = []int{l.FirstBit, l.Symbol.BitWidth}
		}
		m.Members = describeMembers(inner, m.Offset, budget)
		members = append(members, m)
	}
	return members
}

func describeElements(elements []*Element) []Parameter {
	rows := []Parameter{}
	for _, e := range elements {
		for i, row := range e.Rows {
			p := Parameter{
				Semantic: e.Semantic(), Index: row.Index, Mask: e.Mask(), Name: strings.TrimPrefix(e.Name, "."), Type: e.Type.String(),
				Stream: e.Stream,
			}
			if e.Register != NoRegister {
				p.Register = new(e.Register + i)
			}
			rows = append(rows, p)
		}
	}
	return rows
}

var rangeKinds = [...]string{
	rootsig.InTable: "table", rootsig.RootDescriptor: "descriptor", rootsig.RootConstants: "constants", rootsig.StaticSampler: "static sampler",
}

func (d *Interface) describeRootSignature(root *RootSignature) {
	if root.Err != nil {
		d.note("in the root signature, %v", root.Err)
		return
	}
	for _, r := range root.Ranges {
		described := RootRange{Kind: rangeKinds[r.Kind], Class: string(r.Class), Register: r.First, Space: r.Space, Visibility: "all"}
		if r.Last != rootsig.Unbounded {
			described.Count = r.Last - r.First + 1
		}
		if r.Visibility != target.NoStage {
			described.Visibility = r.Visibility.String()
		}
		if r.Kind == rootsig.StaticSampler {
			described.State = map[string]string{}
			for _, setting := range r.State {
				described.State[setting.Name] = setting.Value
			}
		}
		d.RootSignature = append(d.RootSignature, described)
	}
}
