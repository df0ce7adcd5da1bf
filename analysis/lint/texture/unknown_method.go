package texture

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var unknownMethod = &lint.Rule{
	Name:     "unknown-method",
	Summary:  "The object has no such method, member or subscript.",
	Severity: lint.Error,
	Doc: `Each kind of texture has its own methods. Writable and multisampled textures cannot be sampled, cubes cannot
be loaded or subscripted, and only 2D textures and cubes can be gathered.

    RWTexture2D<float4> canvas;
    canvas.Sample(smooth, uv);  // Bind the resource as a Texture2D as well, and sample that.`,
	Body: func(p *lint.Pass, body *types.Body) {
		for _, call := range body.Textures {
			if call.Overload == nil && call.Mismatch == nil {
				reportUnknownMethod(p, call)
			}
		}
		lint.Faults(body, func(f *types.Fault) {
			method := f.Tokens[0].String()
			switch f.From.Kind {
			case types.Array:
				lint.NoteDeclaration(p.Report(lint.SpanOf(f), "%s is an array of textures; pick one with a subscript before calling %s",
					lint.Quote(f.Expr), method), f.Expr)
			case types.HeapItem:
				p.Report(lint.SpanOf(f), "an element of %s has no type yet; assign it to a texture variable, and call %s on that",
					f.From.Name, method)
			default:
				p.Report(lint.SpanOf(f), "%s is a method of the texture, and takes the sampler as its first argument", method)
			}
		}, types.NotATexture)
	},
}

func reportUnknownMethod(p *lint.Pass, call *types.TextureCall) {
	object := call.Object
	if call.Name == nil {
		lint.NoteDeclaration(p.Report(call.NameSpan(), "%s cannot be subscripted%s", object.Name, whyAbsent(object, "Load")), call.Receiver)
		return
	}
	name := call.Name.String()
	if why := whyAbsent(object, name); why != "" {
		lint.NoteDeclaration(p.Report(call.NameSpan(), "%s has no %s%s", object.Name, name, why), call.Receiver)
		return
	}
	if p.MayBeMacro(call.Name) {
		return
	}
	var all, fitting []string
	for _, method := range object.Methods() {
		all = append(all, method.Name)
		if fittingOverload(p, method, call.Args) != nil {
			fitting = append(fitting, method.Name)
		}
	}
	nearest, fits := nearestMethod(name, fitting)
	found := fits
	if !found {
		nearest, found = nearestMethod(name, all)
	}
	if !found {
		p.Report(call.NameSpan(), "%s has no member named '%s'; it has %s", object.Name, name, strings.Join(all, ", "))
		return
	}
	d := p.Report(call.NameSpan(), "%s has no member named '%s'; did you mean '%s'?", object.Name, name, nearest)
	if fits && MayUse(p, call, fittingOverload(p, object.Method(nearest), call.Args)) {
		d.Fix(lint.Safety(strings.EqualFold(name, nearest)), "Change to "+nearest, lint.ReplaceToken(call.Name, nearest))
	}
}

// nearestMethod also knows the words that other shading languages use.
func nearestMethod(name string, methods []string) (string, bool) {
	translated := strings.NewReplacer("Lod", "Level", "LOD", "Level", "Mip", "Level", "Compare", "Cmp", "Fetch", "Load", "GetSize",
		"GetDimensions").Replace(name)
	if slices.Contains(methods, translated) {
		return translated, true
	}
	return spelling.Nearest(name, methods)
}

func fittingOverload(p *lint.Pass, method *catalog.Method, args []*types.Expr) *catalog.Overload {
	for _, overload := range method.Overloads {
		fits := len(overload.Params) == len(args)
		for i := 0; fits && i < len(args); i++ {
			fits = p.Program.Accepts(overload, i, args[i])
		}
		if fits {
			return overload
		}
	}
	return nil
}

// whyAbsent explains a member that other textures have. It is "" for any other name.
func whyAbsent(object *catalog.Object, name string) string {
	elsewhere := name == "mips" || name == "sample" || slices.ContainsFunc(catalog.Objects(), func(other *catalog.Object) bool {
		return other.Method(name) != nil
	})
	samples := strings.HasPrefix(name, "Sample") || strings.HasPrefix(name, "Gather") || strings.HasPrefix(name, "Calculate")
	switch {
	case !elsewhere:
		return ""
	case object.Feedback:
		return ": a feedback map can only be written, with WriteSamplerFeedback"
	case object.Shape == catalog.ShapeSubpass:
		return ": a subpass input is read with SubpassLoad"
	case object.Writable && (samples || name == "mips"):
		return ": a writable view is one mip level and has no filtering; use Load, or bind a read-only view too"
	case (object.Multisampled || object.Shape == catalog.ShapeBuffer) && (samples || name == "mips"):
		return ": it has no mips and no filtering; use Load"
	case object.Shape == catalog.ShapeCube && (name == "Load" || name == "mips"):
		return ": a cube is addressed by direction; use SampleLevel, or bind it as a Texture2DArray"
	case name == "GatherRaw":
		return ": only Texture2D and Texture2DArray have it"
	case strings.HasPrefix(name, "Gather"):
		return ": only 2D textures and cubes can be gathered"
	case strings.HasPrefix(name, "SampleCmp"):
		return ": a 3D texture cannot hold depth"
	case name == "sample" || name == "GetSamplePosition":
		return ": it is not multisampled"
	case strings.HasPrefix(name, "Write"):
		return ": call it on a FeedbackTexture2D, and pass the texture"
	}
	return ": only a subpass input has it"
}
