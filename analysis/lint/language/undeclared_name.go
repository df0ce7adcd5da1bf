package language

import (
	"cmp"
	"fmt"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var undeclaredName = &lint.Rule{
	Name:     lint.UndeclaredName,
	Summary:  "A variable, function, type or member is not declared.",
	Severity: lint.Error,
	Doc: `The fix is the near name, HLSL's word for one of GLSL's, or the #include of the header that declares the name.

| The name | With every header at hand | With one missing |
|---|---|---|
| Any, with a stated target or in Unity | Error | |
| A typo: it just misses a declared name or a macro, and the project spells it nowhere else | Error | Warning |
| One that a header of the project declares, which this shader does not include | Error | |
| A member that a struct lacks | Error | |
| Any other, which the build may supply | One warning for the run | |

What depends on a name that is not found is counted as unchecked.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) { undeclared(p, f) }, types.UndeclaredName, types.UndeclaredType, types.UndeclaredMember)
		misusedNames.Check(p, body)
	},
	Unseen: unseen,
}

var misusedNames = lint.Wordings{
	types.NotAValue: func(p *lint.Pass, f *types.Fault) {
		p.Blame(f, "'%s' is %s, but a value is wanted here", lint.Word(f), f.Word)
	},
	types.NotAType: func(p *lint.Pass, f *types.Fault) {
		p.Blame(f, "'%s' is a variable, so nothing can be cast to it", lint.Word(f))
	},
	types.NoObject: func(p *lint.Pass, f *types.Fault) {
		p.Blame(f, "'%s' needs an object, and this function is not a method that has one", lint.Word(f))
	},
}

// fromGLSL gives HLSL's word for one of GLSL's.
var fromGLSL = map[string]string{
	"mix": "lerp", "fract": "frac", "inversesqrt": "rsqrt", "dFdx": "ddx", "dFdy": "ddy", "mod": "fmod",
	"floatBitsToInt": "asint", "floatBitsToUint": "asuint", "intBitsToFloat": "asfloat", "uintBitsToFloat": "asfloat",
	"bitCount": "countbits", "findLSB": "firstbitlow", "findMSB": "firstbithigh", "bitfieldReverse": "reversebits",
	"vec2": "float2", "vec3": "float3", "vec4": "float4", "ivec2": "int2", "ivec3": "int3", "ivec4": "int4",
	"uvec2": "uint2", "uvec3": "uint3", "uvec4": "uint4", "bvec2": "bool2", "bvec3": "bool3", "bvec4": "bool4",
	"mat2": "float2x2", "mat3": "float3x3", "mat4": "float4x4",
}

func undeclared(p *lint.Pass, f *types.Fault) {
	token := &f.Tokens[len(f.Tokens)-1]
	missing := lint.Missing{Name: token.String(), NearLocal: f.Symbol != nil, Unseen: f.Unsure}
	name, meant := lint.Clip(syntax.Text(f.Tokens), 80), f.Nearest
	at := lint.SpanOf(f)
	if len(f.Tokens) == 1 {
		at = lint.PlaceOfToken(token)
	}
	var message string
	switch f.Kind {
	case types.UndeclaredType:
		message = fmt.Sprintf("there is no type named '%s'", name)
	case types.UndeclaredMember:
		message, missing.Kind = fmt.Sprintf("%s has no member named '%s'", cmp.Or(ownerOf(f), "the object"), name), lint.MissingMember
	default:
		message = fmt.Sprintf("'%s' is not declared", name)
	}
	if own := spellingInHLSL(name, f.Kind, f.Called); own != "" {
		missing.FromGLSL = true
		p.ReportMissing(at, missing, "%s; that is GLSL, and HLSL has '%s'", message, own).FixName(token, own)
		return
	}
	if syntax.LooksLikeMacro(name) && f.Kind == types.UndeclaredName && !syntax.LooksLikeMacro(meant) && !strings.EqualFold(name, meant) &&
		spelling.Compare(name, meant) != spelling.Mistyped {
		meant = "" // A macro that is missing often has a variable named after it.
	}
	missing.Closeness = spelling.Compare(missing.Name, meant)
	if missing.Closeness != spelling.Mistyped {
		if macro, closeness := p.NearestMacro(missing.Name, leastCloseness(f.Unsure)); closeness > missing.Closeness {
			meant, missing.Closeness = macro, closeness
		}
	}
	p.ReportMissing(at, missing, "%s", message).Suggest(token, meant)
}

func ownerOf(f *types.Fault) string {
	if f.From == nil {
		return ""
	}
	return f.From.String()
}

// leastCloseness is stricter for a name that absent text may declare.
func leastCloseness(unseen bool) spelling.Closeness {
	if unseen {
		return spelling.Mistyped
	}
	return spelling.Near
}

func spellingInHLSL(name string, kind types.FaultKind, called bool) string {
	if kind == types.UndeclaredType || kind == types.UndeclaredName && called {
		return fromGLSL[name]
	}
	return ""
}

// unseen reports a name that absent text may declare, if there is a reason to think that it does not.
func unseen(p *lint.Pass, name types.UnseenName) {
	word := name.Token.String()
	_, closeness := p.NearestMacro(word, spelling.Mistyped)
	if closeness == spelling.Mistyped || spellingInHLSL(word, name.Kind, name.Called) != "" ||
		!name.InMacro && p.MayBeSkipped != nil && p.MayBeSkipped(name.Token.Name) {
		undeclared(p, &types.Fault{Kind: name.Kind, Tokens: []preprocess.Token{*name.Token}, Called: name.Called, Unsure: true})
	}
}
