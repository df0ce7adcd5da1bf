package run

import (
	"encoding/json"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

// boundTo is the resource that an input describes. An image that is given for a sampler of Direct3D 9 is the texture that it holds.
func (j *job) boundTo(r *resource, item json.RawMessage) *resource {
	if r.declaration == nil || r.t == nil || r.t.Kind != types.Sampler || !describesImage(item) {
		return r
	}
	for _, call := range j.callsOn(r.declaration.global) {
		if call.Object.Legacy {
			return r.heldTexture(call.Object)
		}
	}
	objects := catalog.LegacyObjects()
	if i := slices.IndexFunc(objects, func(o *catalog.Object) bool { return strings.HasPrefix(r.t.Name, o.Name) }); i >= 0 {
		return r.heldTexture(objects[i])
	}
	return r
}

// describesImage tells the input for a texture from that for a sampler's state.
func describesImage(item json.RawMessage) bool {
	var text string
	if json.Unmarshal(item, &text) == nil {
		return text != "" && !strings.Contains(text, "=")
	}
	var keys map[string]json.RawMessage
	return json.Unmarshal(item, &keys) == nil && (keys["file"] != nil || keys["size"] != nil || keys["mips"] != nil)
}

// packedArguments evaluates the float4 of a function such as tex2Dlod once, since that may have effects, and takes it apart.
func (m *machine) packedArguments(call *types.TextureCall) []value {
	lanes, n := call.Args[0], call.Object.Shape.Axes()
	projects := lanes.Op == types.OpBinary
	if projects {
		lanes = lanes.Args[0]
	}
	whole := m.evalAs(lanes.Args[0], types.VectorOf(types.Float, 4))
	if projects {
		return []value{m.operateOn(types.Divide, types.Float, whole[:n], repeated(whole[3], n))}
	}
	return []value{whole[:n], whole[3:]}
}
