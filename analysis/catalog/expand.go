package catalog

import (
	"slices"

	"hlsl-lsp/analysis/target"
)

func (o *Object) expand() {
	if o.Legacy {
		o.expandLegacy()
		return
	}
	for i := range rows {
		if r := &rows[i]; r.on(o) {
			method := &Method{Name: r.name, Doc: r.doc}
			for _, params := range o.parameterLists(r) {
				method.Overloads = append(method.Overloads, o.overload(r, method, params))
			}
			o.methods = append(o.methods, method)
		}
	}
	for form, r := range subscriptRows {
		if !r.on(o) {
			continue
		}
		method := &Method{Name: r.name, Doc: r.doc}
		r.op, r.returns, r.traits, r.legacy = OpLoad, ReturnsTexel, Subscripted, sm40
		method.Overloads = append(method.Overloads, o.overload(&r, method, o.params(&r, r.required)))
		if o.Writable {
			r.op, r.returns, r.traits = OpStore, ReturnsVoid, Subscripted|Writes
			method.Overloads = append(method.Overloads, o.overload(&r, method, o.params(&r, slices.Concat(r.required, []Role{Value}))))
		}
		copy(o.subscripts[form][:], method.Overloads)
	}
}

func (o *Object) parameterLists(r *row) [][]Param {
	if r.op == OpGetDimensions {
		return o.dimensionLists()
	}
	required, optional := o.params(r, r.required), o.params(r, r.optional)
	var lists [][]Param
	for n := range len(optional) + 1 {
		lists = append(lists, slices.Concat(required, optional[:n]))
	}
	if o.Shape >= ShapeByteAddress {
		return lists[1:]
	}
	if r.perTexel && o.Shape != ShapeCube {
		offsets := o.params(r, []Role{Offset, Offset, Offset, Offset, Status})
		for i, component := range []string{"x", "y", "z", "w"} {
			offsets[i].Name += string(rune('1' + i))
			offsets[i].Doc = "Whole texels added to the location for the result's " + component + ", each from -32 to 31."
		}
		lists = append(lists, slices.Concat(required, offsets[:4]), slices.Concat(required, offsets))
	}
	return lists
}

func (o *Object) dimensionLists() [][]Param {
	if o.Shape == ShapeBuffer {
		return [][]Param{{{Name: "width", Role: Dimension, Scalar: Uint, Width: 1, Out: true, Doc: "Receives the number of elements."}}}
	}
	var plain, ofMip [][]Param
	for _, scalar := range []Scalar{Uint, Float} {
		output := func(name, what string) Param {
			return Param{Name: name, Role: Dimension, Scalar: scalar, Width: 1, Out: true, Doc: "Receives the " + what + "."}
		}
		sizes := []Param{output("width", "width in texels")}
		if o.Shape != Shape1D {
			sizes = append(sizes, output("height", "height in texels"))
		}
		switch {
		case o.Shape == Shape3D:
			sizes = append(sizes, output("depth", "depth in texels"))
		case o.Arrayed && o.Shape == ShapeCube:
			sizes = append(sizes, output("elements", "number of cubes"))
		case o.Arrayed:
			sizes = append(sizes, output("elements", "number of slices"))
		}
		if o.Multisampled {
			sizes = append(sizes, output("samples", "number of samples in a texel"))
		}
		plain = append(plain, sizes)
		if o.HasMips() {
			ofMip = append(ofMip, slices.Concat([]Param{mipLevel}, sizes, []Param{output("levels", "number of mips")}))
		}
	}
	return append(plain, ofMip...)
}

func (o *Object) overload(r *row, method *Method, params []Param) *Overload {
	v := &Overload{Object: o, Method: method, Params: params, Returns: r.returns, Op: r.op, Traits: r.traits,
		Channel: r.channel, MinModel: max(r.model, o.MinModel), Features: r.features}
	if first := v.Index(Offset); first >= 0 && first+1 < len(params) && params[first+1].Role == Offset {
		v.Traits |= FourOffsets
	}
	tiled := v.Index(Status) >= 0 || v.Index(Clamp) >= 0 && !o.Feedback
	if tiled {
		v.Features |= TiledResources
	}
	if o.RasterizerOrdered {
		v.Features |= RasterizerOrderedViews
	}
	if o.Writable && o.Multisampled {
		v.Features |= WritableMSAATextures
		if v.Op == OpStore {
			v.Features |= AdvancedTextureOps
		}
	}
	if r.legacy != NoModel && o.MinLegacyModel != NoModel {
		v.MinLegacyModel = max(r.legacy, o.MinLegacyModel)
		// The tiled forms, gather4_po and bufinfo are instructions of model 5.0.
		if tiled || v.Has(FourOffsets) || v.Op == OpGetDimensions && o.Shape == ShapeBuffer {
			v.MinLegacyModel = sm50
		}
		if v.Has(Comparison) && o.Arrayed {
			v.MinLegacyModel = max(v.MinLegacyModel, sm41)
		}
	}
	v.NoSPIRV = v.whyNoSPIRV()
	v.setStages()
	return v
}

func (v *Overload) whyNoSPIRV() string {
	switch o := v.Object; {
	case o.Feedback:
		return "Vulkan has no sampler feedback"
	case v.Op == OpGatherRaw:
		return "SPIR-V has no gather of unconverted texels"
	case v.Op == OpGatherCmp && v.Channel != 0:
		return "a comparison gather in SPIR-V reads only the red channel"
	case o.Writable && o.Multisampled:
		return "DXC does not compile writable multisampled textures to SPIR-V"
	case o.Shape >= ShapeByteAddress:
		return "SPIR-V reports residency only for images"
	case v.Op == OpSampleCmpGrad && o.Combined && o.Shape == Shape2D && o.Arrayed:
		return "DXC declares SampleCmpGrad on vk::SampledTexture2DArray but matches no call to it"
	}
	return ""
}

func (v *Overload) setStages() {
	pixel := target.Stages(target.Pixel)
	v.Stages, v.SPIRVStages = target.AllStages, target.AllStages
	v.LegacyStages = target.Stages(target.Pixel, target.Vertex, target.Geometry, target.Hull, target.Domain, target.Compute)
	switch o := v.Object; {
	case o.RasterizerOrdered, o.Shape == ShapeSubpass, o.Feedback && v.Has(ImplicitDerivatives):
		v.Stages, v.SPIRVStages, v.LegacyStages = pixel, pixel, pixel
	case v.Has(ImplicitDerivatives):
		v.Stages = target.Stages(target.Pixel, target.Compute, target.Mesh, target.Amplification, target.Node)
		v.SPIRVStages, v.LegacyStages = v.Stages, pixel
		// DXC checks these two itself, and more strictly than SPIR-V's validator checks the others.
		if v.Op == OpSample || v.Op == OpSampleBias {
			v.SPIRVStages &^= target.Stages(target.Mesh, target.Amplification)
		}
	}
	if v.NoSPIRV != "" {
		v.SPIRVStages = 0
	}
	if v.MinLegacyModel == NoModel {
		v.LegacyStages = 0
	}
}
