package catalog

var mipLevel = Param{Name: "mipLevel", Role: MipLevel, Scalar: Uint, Width: 1, Doc: "The mip, from 0 for the largest."}

// params gives each role its type on this object, and leaves out those that the object does not take.
func (o *Object) params(r *row, roles []Role) []Param {
	params := make([]Param, 0, len(roles))
	for _, role := range roles {
		if o.takes(role) {
			params = append(params, o.param(r, role))
		}
	}
	return params
}

func (o *Object) takes(role Role) bool {
	switch {
	case role.IsSampler():
		return !o.Combined
	case role == Offset:
		return o.Shape <= Shape3D && !o.Writable
	case role == SampleIndex:
		return o.Multisampled
	}
	return true
}

func (o *Object) param(r *row, role Role) Param {
	resource := func(name, doc string) Param { return Param{Name: name, Role: role, Doc: doc} }
	number := func(name string, scalar Scalar, width int, doc string) Param {
		return Param{Name: name, Role: role, Scalar: scalar, Width: width, Out: role == Status, Doc: doc}
	}
	if role == EitherSampler && o.Shape == Shape3D {
		role = Sampler
	}
	switch role {
	case Sampler:
		return resource("sampler", "The filter, address modes and level-of-detail limits.")
	case ComparisonSampler:
		return resource("sampler", "The comparison function, filter, address modes and level-of-detail limits.")
	case EitherSampler:
		return resource("sampler", "The sampler whose bias and limits apply. For DXIL, a comparison sampler needs model 6.8.")
	case Texture:
		return resource("texture", "The texture that this feedback map was created for.")
	case Value:
		return resource("value", "The element to write. It is converted to the format of the view.")
	case Location:
		scalar, width, doc := o.location(r)
		return number("location", scalar, width, doc)
	case CompareValue:
		return number("compareValue", Float, 1,
			"The left side of the sampler's comparison; each texel is the right side. For a UNORM format it is clamped to 0 to 1.")
	case Bias:
		return number("bias", Float, 1, "Added to the level of detail, from -16 to 15.99. A positive bias blurs.")
	case Lod:
		return number("lod", Float, 1,
			"The level of detail, from 0 for the largest mip. A linear mip filter blends two mips by the fraction.")
	case Ddx:
		return number("ddx", Float, o.Shape.Axes(), "How the location changes from one pixel to the next along the screen's x axis.")
	case Ddy:
		return number("ddy", Float, o.Shape.Axes(), "How the location changes from one pixel to the next along the screen's y axis.")
	case Offset:
		if r.traits&Gather != 0 {
			return number("offset", Int, 2, "Whole texels added to the location, each from -32 to 31. It may vary at run time.")
		}
		return number("offset", Int, o.Shape.Axes(),
			"Whole texels added to the location, each from -8 to 7. It must be constant for SPIR-V, and for DXIL before model 6.7.")
	case Clamp:
		return number("clamp", Float, 1,
			"The lowest level of detail to use, so that mips which are not resident are not read. 0 has no effect.")
	case Status:
		return number("status", Uint, 1, "Receives an opaque residency status, to be passed to `CheckAccessFullyMapped`.")
	case SampleIndex:
		if r.traits&Subscripted != 0 {
			return number("sampleIndex", Uint, 1, sampleIndexDoc)
		}
		return number("sampleIndex", Int, 1, sampleIndexDoc)
	}
	return mipLevel
}

const sampleIndexDoc = "The sample, from 0 to one less than the sample count."

func (o *Object) location(r *row) (scalar Scalar, width int, doc string) {
	scalar, width = Int, o.Coordinates()
	if r.traits&Subscripted != 0 {
		scalar = Uint
	}
	switch {
	case o.Shape == ShapeByteAddress:
		return Uint, 1, "The offset in bytes, a multiple of the size of the values read."
	case o.Shape >= ShapeBuffer:
		return scalar, 1, "The index of the element, from 0."
	case r.op == OpLoad || r.op == OpStore:
		doc = "The position in texels, from 0"
		if o.Arrayed {
			doc += ", then the slice"
		}
		if o.HasMips() && scalar == Int {
			return scalar, width + 1, doc + ", then the mip."
		}
		return scalar, width, doc + "."
	}
	doc = "The coordinates, from 0 to 1 across the texture"
	if o.Shape == ShapeCube {
		doc = "A direction from the cube's centre, of any length"
	}
	switch {
	case o.Arrayed && r.traits&Query != 0:
		return Float, width - 1, doc + ". The query takes no array index."
	case o.Arrayed:
		return Float, width, doc + ", then the array index, which is rounded to the nearest."
	}
	return Float, width, doc + "."
}
