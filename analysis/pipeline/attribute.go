package pipeline

import (
	"errors"
	"math"
	"strings"

	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/scene"
	"hlsl-lsp/analysis/scene/mesh"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/types"
)

// attribute gives an input's value at each vertex of a mesh.
type attribute func(vertex int) [4]float32

func everywhere(value ...float32) attribute { return func(int) [4]float32 { return [4]float32(value) } }

func (d *Draw) stored(key string) attribute {
	values := d.Mesh.Attributes[key]
	if values == nil {
		return nil
	}
	return func(vertex int) [4]float32 { return values[vertex] }
}

func vectorOf(value [4]float32) scene.Vector {
	return scene.Vector{float64(value[0]), float64(value[1]), float64(value[2])}
}

func valueOf(v scene.Vector) [4]float32 {
	return [4]float32{float32(v[0]), float32(v[1]), float32(v[2]), 1}
}

// meshAttribute goes by an input's name before its semantic, since engines put anything in a TEXCOORD. It may be nil.
func (d *Draw) meshAttribute(port code.Port) attribute {
	has := func(pattern string) bool { return inputs.NameHas(nameOf(port), pattern) }
	fromBottom, tangents := d.World.Effect.FromBottom && d.World.OnMesh, d.stored(mesh.Tangent)
	switch width := port.Columns; {
	case tangents == nil || len(port.Rows) > 1:
		return nil
	case has("weight blendweight"):
		return everywhere(1, 0, 0, 0)
	case has("indices joint bone blendindices"), has("instance + pos position rot rotation offset"):
		return everywhere(0, 0, 0, 0)
	case !port.Type.Innermost().Basic.IsFloat() || width == 1:
		return nil
	case has("bitangent binormal"):
		return func(vertex int) [4]float32 {
			return valueOf(vectorOf(d.Mesh.Attributes[mesh.Normal][vertex]).Cross(vectorOf(tangents(vertex))))
		}
	case has("tangent") && fromBottom:
		return func(vertex int) [4]float32 {
			t := tangents(vertex)
			return [4]float32{t[0], t[1], t[2], -t[3]}
		}
	case has("tangent"):
		return tangents
	case has("normal nor nrm norm") && width > 2:
		return d.stored(mesh.Normal)
	case has("color colour col tint"):
		if colours := d.stored(mesh.Colour); colours != nil {
			return colours
		}
		return everywhere(1, 1, 1, 1)
	case has("pos position vertex"):
		return d.stored(mesh.Position)
	case has("uv tex texcoord coord") && fromBottom:
		return func(vertex int) [4]float32 {
			uv := d.Mesh.Attributes[mesh.UV][vertex]
			return [4]float32{uv[0], 1 - uv[1], 0, 1}
		}
	case has("uv tex texcoord coord"):
		return d.stored(mesh.UV)
	}
	return nil
}

func (d *Draw) vertexFeeds(port code.Port) (feeds []feed) {
	chain, semantic := d.Vertex.Chain, semanticOf(port)
	for row := 0; row*port.Columns < len(port.Scalars) && !chain.IsSet(port.Name); row++ {
		values := d.stored(strings.TrimPrefix(keyOf(port, row), "SV_"))
		if !d.Mesh.IsPlain {
			values = d.meshAttribute(port)
		}
		for i, s := range port.Scalars[row*port.Columns:][:port.Columns] {
			switch {
			case semantic == "SV_VERTEXID":
				feeds = append(feeds, wholeNumberFeed(s.Basic, idColumn(0)))
			case semantic == "SV_INSTANCEID":
				feeds = append(feeds, wholeNumberFeed(s.Basic, idColumn(1)))
			case values != nil:
				feeds = append(feeds, attributeFeed(values, i, s.Basic))
			case strings.HasPrefix(semantic, "SV_"):
				feeds = append(feeds, feed{})
			}
		}
	}
	if len(feeds) != len(port.Scalars) {
		return uniformFeeds(chain, port)
	}
	return feeds
}

func attributeFeed(values attribute, component int, basic types.Basic) feed {
	return feed{fill: func(b *batch, column simd.Column) {
		for lane := range column {
			if x := values(b.ids[lane][0])[component]; basic == types.Float {
				column[lane] = math.Float32bits(x)
			} else {
				column[lane] = wordOf(basic, float64(x))
			}
		}
	}}
}

// varying is what a pixel shader with no vertex shader gets for an input. It may be nil.
func (d *Draw) varying(port code.Port) attribute {
	if d.Mesh.IsPlain {
		return d.stored(keyOf(port, 0))
	}
	has := func(pattern string) bool { return inputs.NameHas(nameOf(port), pattern) }
	positions := d.stored(mesh.Position)
	switch {
	case port.Columns < 3 || len(port.Rows) > 1:
	case has("shadow"):
		return func(vertex int) [4]float32 { return transformed(scene.Shadow(), positions(vertex)) }
	case has("view eye camera + dir direction vec vector"):
		return func(vertex int) [4]float32 { return valueOf(d.World.Scene.Eye().Plus(-1, vectorOf(positions(vertex)))) }
	case has("light + dir direction vec vector"):
		return func(int) [4]float32 { return valueOf(scene.Sun()) }
	}
	return d.meshAttribute(port)
}

func transformed(m scene.Matrix, value [4]float32) [4]float32 {
	v := m.Apply([4]float64{float64(value[0]), float64(value[1]), float64(value[2]), float64(value[3])})
	return [4]float32{float32(v[0]), float32(v[1]), float32(v[2]), float32(v[3])}
}

// plainVertices stands in for a vertex shader.
func (d *Draw) plainVertices(pixel *code.Program) (*vertices, error) {
	positions, camera := d.stored(mesh.Position), d.World.Scene.Projection().After(d.World.Scene.View())
	if positions == nil {
		return nil, errors.New("a mesh with no POSITION needs a vertex shader; name one with --vertex")
	}
	if d.Mesh.IsPlain || d.World.IsFlat {
		camera = scene.Identity()
	}
	v := &vertices{slots: map[string]slot{}}
	all := []attribute{func(vertex int) [4]float32 { return transformed(camera, positions(vertex)) }}
	for _, port := range pixel.Inputs {
		if values := d.varying(port); values != nil && !strings.HasPrefix(semanticOf(port), "SV_") {
			v.slots[keyOf(port, 0)], all = slot{4 * len(all), 4, types.Float}, append(all, values)
		}
	}
	v.stride = 4 * len(all)
	for i := range d.Mesh.Vertices * d.Mesh.Instances {
		for _, values := range all {
			for _, x := range values(i % d.Mesh.Vertices) {
				v.words = append(v.words, math.Float32bits(x))
			}
		}
	}
	return v, nil
}
