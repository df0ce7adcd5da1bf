package catalog

import (
	"fmt"
	"strings"
	"sync"

	"hlsl-lsp/analysis/target"
)

// Direct3D 9's functions, such as tex2D, are listed as the methods of the sampler that they take first. Some take
// the location and one more value in a single float4. Their overloads have a parameter for each, and the trait Packed.
var legacyRows = [...]struct {
	suffix string
	row
}{
	{"", row{op: OpSample, required: []Role{Location}, traits: ImplicitDerivatives,
		doc: "Filters the sampler's texture at a location, as `Sample` does. With two gradients it is `SampleGrad`."}},
	{"", row{op: OpSampleGrad, required: []Role{Location, Ddx, Ddy}}},
	{"bias", row{op: OpSampleBias, required: []Role{Location, Bias}, traits: ImplicitDerivatives | Packed,
		doc: "Filters the sampler's texture as `SampleBias` does. The bias is the location's w."}},
	{"grad", row{op: OpSampleGrad, required: []Role{Location, Ddx, Ddy},
		doc: "Filters the sampler's texture with given gradients, as `SampleGrad` does."}},
	{"lod", row{op: OpSampleLevel, required: []Role{Location, Lod}, traits: Packed,
		doc: "Filters the sampler's texture as `SampleLevel` does. The level of detail is the location's w."}},
	{"proj", row{op: OpSample, required: []Role{Location}, traits: ImplicitDerivatives | Packed,
		doc: "Divides the location by its w, and filters the sampler's texture there as `Sample` does."}},
}

// LegacyObjects lists sampler1D, sampler2D, sampler3D and samplerCUBE.
func LegacyObjects() []*Object { return legacyObjects() }

// LegacyObjectOf is the object that a sampler's type such as sampler2D_half stands for, or nil.
func LegacyObjectOf(name string) *Object {
	for _, object := range LegacyObjects() {
		if strings.HasPrefix(name, object.Name) {
			return object
		}
	}
	return nil
}

var legacyObjects = sync.OnceValue(func() []*Object {
	var objects []*Object
	for shape, suffix := range [...]string{Shape1D: "1D", Shape2D: "2D", Shape3D: "3D", ShapeCube: "CUBE"} {
		objects = append(objects, &Object{
			Name: "sampler" + suffix, Doc: "A texture together with its sampler, as in Direct3D 9.", Shape: Shape(shape),
			Combined: true, Legacy: true, Register: 's', MinModel: target.Model60, MinLegacyModel: sm40,
		})
	}
	return objects
})

// LookupLegacy finds a function such as tex2Dlod, and the sampler that it takes. Both are nil for any other name.
func LookupLegacy(name string) (*Object, *Method) {
	for _, object := range legacyObjects() {
		if method := object.Method(name); method != nil {
			return object, method
		}
	}
	return nil, nil
}

// LegacyName is the name of the object's function with a suffix such as "lod".
func (o *Object) LegacyName(suffix string) string {
	return "tex" + strings.TrimPrefix(o.Name, "sampler") + suffix
}

func (o *Object) expandLegacy() {
	for _, entry := range legacyRows {
		r := entry.row
		r.returns, r.traits, r.legacy = ReturnsTexel, r.traits|Filtered, sm40
		if r.doc != "" {
			o.methods = append(o.methods, &Method{Name: o.LegacyName(entry.suffix), Doc: r.doc})
		}
		method := o.methods[len(o.methods)-1]
		method.Overloads = append(method.Overloads, o.overload(&r, method, o.params(&r, r.required)))
	}
}

// WrittenParam is a parameter as a call spells it.
type WrittenParam struct{ Type, Name, Doc string }

// Label is the parameter as it stands in a signature.
func (p WrittenParam) Label() string { return p.Type + " " + p.Name }

// LegacyParams lists the parameters of a function such as tex2Dlod as it is called: the sampler first, and what is packed as one.
func (o *Overload) LegacyParams() []WrittenParam {
	params := []WrittenParam{{o.Object.Name, "s", "The texture, with its filter and address modes."}}
	for i, param := range o.Params {
		params = append(params, WrittenParam{o.ParamType(i, ""), param.Name, param.Doc})
	}
	if !o.Has(Packed) {
		return params
	}
	w := "What the others are divided by."
	if len(o.Params) > 1 {
		w = o.Params[1].Doc
	}
	doc := fmt.Sprintf("In %s: %s In w: %s", "xyz"[:o.Object.Shape.Axes()], lowerFirst(o.Params[0].Doc), lowerFirst(w))
	return append(params[:1], WrittenParam{"float4", "location", doc})
}

func lowerFirst(sentence string) string { return strings.ToLower(sentence[:1]) + sentence[1:] }

// legacySignature writes an overload as it is called: "float4 tex2Dlod(sampler2D s, float4 location)".
func (o *Overload) legacySignature() string {
	var labels []string
	for _, param := range o.LegacyParams() {
		labels = append(labels, param.Label())
	}
	return "float4 " + o.Method.Name + "(" + strings.Join(labels, ", ") + ")"
}
