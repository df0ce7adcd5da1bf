package host

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"hlsl-lsp/analysis/effect"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/scene"
	"hlsl-lsp/analysis/types"
)

// ReShadeFormats has the DXGI name of each format that a texture may have.
var ReShadeFormats = map[string]string{
	"R8": "R8_UNORM", "R16": "R16_UNORM", "R16F": "R16_FLOAT", "R32F": "R32_FLOAT", "R32I": "R32_SINT", "R32U": "R32_UINT",
	"RG8": "R8G8_UNORM", "RG16": "R16G16_UNORM", "RG16F": "R16G16_FLOAT", "RG32F": "R32G32_FLOAT",
	"RGBA8": "R8G8B8A8_UNORM", "RGBA16": "R16G16B16A16_UNORM", "RGBA16F": "R16G16B16A16_FLOAT", "RGBA32F": "R32G32B32A32_FLOAT",
	"RGBA32I": "R32G32B32A32_SINT", "RGBA32U": "R32G32B32A32_UINT", "RGB10A2": "R10G10B10A2_UNORM", "RG11B10F": "R11G11B10_FLOAT",
	"R8G8": "R8G8_UNORM", "R16G16": "R16G16_UNORM", "R16G16F": "R16G16_FLOAT", "R32G32F": "R32G32_FLOAT", "R8G8B8A8": "R8G8B8A8_UNORM",
	"R16G16B16A16": "R16G16B16A16_UNORM", "R16G16B16A16F": "R16G16B16A16_FLOAT", "R32G32B32A32F": "R32G32B32A32_FLOAT",
	"R32G32B32A32I": "R32G32B32A32_SINT", "R32G32B32A32U": "R32G32B32A32_UINT", "R10G10B10A2": "R10G10B10A2_UNORM",
	"R11G11B10F": "R11G11B10_FLOAT",
}

func reshadeEffect(s *Subject) *effect.Effect {
	e, sources := newEffect(), map[string]string{}
	e.ScreenFormat, e.SetsDeclared, e.ReversesDepth = ReShadeFormats["RGBA8"], true, true
	for _, variable := range s.Program.Variables {
		switch {
		case variable.Name == nil || !variable.IsBound():
		case IsReShadeTexture(variable):
			e.Textures[QualifiedName(variable)] = reshadeTexture(s, variable)
		case variable.Type.Innermost().IsNumeric():
			annotations := annotationsOf(variable)
			sources[variable.String()] = annotations.Text("source")
			e.Properties[variable.String()] = reshadeProperty(s.Program, variable, annotations)
		}
	}
	e.BuiltIn = func(name string, scene *scene.Scene, _ bool) []float64 { return reshadeSource(sources[name], scene) }
	for _, t := range TechniquesOf(s.Program) {
		technique := &effect.Technique{Name: t.Name, IsHidden: t.Annotations.IsOn("hidden")}
		for _, written := range t.Passes {
			technique.Passes = append(technique.Passes, reshadePass(s.Program, written))
			if written.IsOn("StencilEnable") {
				e.Note("the stencil test is left out")
			}
		}
		e.Techniques = append(e.Techniques, technique)
	}
	return e
}

// IsReShadeTexture tells a texture from the samplers and storages that read it, whose types may have been rewritten alike.
func IsReShadeTexture(s *types.Symbol) bool {
	isKeyword := func(t preprocess.Token) bool { return strings.HasPrefix(t.String(), "texture") }
	return StatesOf(s).Of("Texture") == nil && slices.ContainsFunc(s.Tokens[:max(indexOf(s.Tokens, s.Name.Name), 0)], isKeyword)
}

func reshadeTexture(s *Subject, variable *types.Symbol) *effect.Texture {
	switch strings.ToUpper(variable.Semantic) {
	case "COLOR", "SV_TARGET":
		return &effect.Texture{Role: effect.Picture}
	case "DEPTH", "SV_DEPTH":
		return &effect.Texture{Role: effect.Depth}
	}
	states := StatesOf(variable)
	t := &effect.Texture{Format: cmp.Or(ReShadeFormats[strings.ToUpper(states.Text("Format"))], ReShadeFormats["RGBA8"])}
	for axis, key := range []string{"Width", "Height", "Depth"} {
		t.Size[axis] = wholeOf(s.Program, states.Of(key), 1)
	}
	t.Mips = wholeOf(s.Program, states.Of("MipLevels"), 1)
	if name := annotationsOf(variable).Text("source"); name != "" {
		t.File = fileNear(s.File, name, ".", "Textures", "../../Textures", "../Textures")
	}
	return t
}

func reshadeProperty(program *types.Program, variable *types.Symbol, annotations States) *effect.Property {
	p := &effect.Property{IsColour: annotations.Text("ui_type") == "color"}
	low, high := numbersOf(program, annotations.Of("ui_min")), numbersOf(program, annotations.Of("ui_max"))
	if low != nil && high != nil {
		p.Range = []float64{low[0], high[0]}
	}
	if variable.Init == nil && annotations.Of("source") == nil && !strings.HasPrefix(variable.String(), "__") {
		p.Value = []float64{0}
	}
	return p
}

// reshadeSource is the value of a uniform that ReShade sets. Times are in milliseconds, and no key is down.
func reshadeSource(name string, s *scene.Scene) []float64 {
	switch name {
	case "":
		return nil
	case "timer":
		return []float64{1000 * s.Time}
	case "frametime":
		return []float64{1000 * scene.FrameTime}
	case "framecount":
		return []float64{math.Floor(s.Time / scene.FrameTime)}
	case "bufready_depth":
		return []float64{1}
	}
	return []float64{0}
}

func reshadePass(program *types.Program, written WrittenPass) *effect.Pass {
	pass := passFrom(program, written, &effect.Pass{Geometry: effect.Generated, State: screenState()})
	pass.Vertices, pass.Strip = wholeOf(program, written.Of("VertexCount"), 3), strings.EqualFold(written.Text("PrimitiveTopology"), "TRIANGLESTRIP")
	if topology := strings.ToUpper(written.Text("PrimitiveTopology")); topology != "" && !strings.HasPrefix(topology, "TRIANGLE") {
		pass.Unsupported = "it draws points or lines"
	}
	pass.Clears, pass.WritesSRGB = written.IsOn("ClearRenderTargets"), written.IsOn("SRGBWriteEnable")
	if mask := numbersOf(program, written.Of("RenderTargetWriteMask")); mask != nil {
		pass.State.WriteMask = uint8(mask[0]) & 15
	}
	for i := range 8 {
		name := written.Of(fmt.Sprint("RenderTarget", i))
		if i == 0 && name == nil {
			name = written.Of("RenderTarget")
		}
		if name == nil {
			break
		}
		pass.Targets = append(pass.Targets, qualifiedAt(program, name))
	}
	for axis, size := range pass.Compute.Arguments {
		if axis < 3 && size != nil {
			pass.GroupSize = cmp.Or(pass.GroupSize, [3]int{1, 1, 1})
			pass.GroupSize[axis] = int(size[0])
		}
	}
	for axis, key := range []string{"DispatchSizeX", "DispatchSizeY", "DispatchSizeZ"} {
		pass.Dispatch[axis] = wholeOf(program, written.Of(key), 1)
	}
	pass.Compute.Arguments = nil
	return pass
}
