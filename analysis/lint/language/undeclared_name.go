package language

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var undeclaredName = &lint.Rule{
	Name:     "undeclared-name",
	Summary:  "A variable, function, type or member is not declared.",
	Severity: lint.Error,
	Doc: `Names from GLSL get their HLSL spelling as a fix.

With no stated target the build may supply names, so this is an error only for a likely typing mistake. Any other
name gives one warning for the whole run, and the code around it is still checked. After a missing include only a
slip in the name of a local or a field is reported, as a warning.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) { undeclared(p, f) }, types.UndeclaredName, types.UndeclaredType, types.UndeclaredMember)
		misusedNames.Check(p, body)
	},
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
	message, meant := describeUndeclared(f)
	var d *lint.Diagnostic
	switch {
	case f.Unsure:
		d = p.Blame(f, "%s", message)
	case p.Stated || isSurelyWrong(p, f, meant):
		if d = p.Report(lint.SpanOf(f), "%s", message); f.Symbol == nil {
			p.UnlessHeaderIsMissing(d)
		}
	case syntax.LooksLikeMacro(token.String()) && meant == "":
		p.UnknownMacro(token)
	default:
		d = p.UnknownName(f.Tokens, message)
	}
	if meant != "" {
		d.Fix(lint.Unsafe, fmt.Sprintf("Change to '%s'", meant), lint.ReplaceToken(token, meant))
	}
}

// describeUndeclared gives the message for a name, and the name that was probably meant or "".
func describeUndeclared(f *types.Fault) (message, meant string) {
	name := lint.Clip(syntax.Text(f.Tokens), 80)
	switch f.Kind {
	case types.UndeclaredType:
		message = fmt.Sprintf("there is no type named '%s'", name)
	case types.UndeclaredMember:
		message = fmt.Sprintf("%s has no member named '%s'", f.From, name)
	default:
		message = fmt.Sprintf("'%s' is not declared", name)
	}
	if own := fromGLSL[name]; own != "" && (f.Called || f.Kind == types.UndeclaredType) && f.Kind != types.UndeclaredMember {
		return fmt.Sprintf("%s; that is GLSL, and HLSL has '%s'", message, own), own
	}
	isMacro := f.Kind == types.UndeclaredName && f.Symbol == nil && syntax.LooksLikeMacro(name)
	if isMacro && !syntax.LooksLikeMacro(f.Nearest) && !strings.EqualFold(name, f.Nearest) {
		return message, "" // A macro that is missing often has a variable named after it.
	}
	if f.Nearest != "" {
		message += fmt.Sprintf("; did you mean '%s'?", f.Nearest)
	}
	return message, f.Nearest
}

// isSurelyWrong reports whether no build is likely to supply a name.
func isSurelyWrong(p *lint.Pass, f *types.Fault, meant string) bool {
	return looksLikeSlip(p, f, meant) && !p.InSkippedText(lint.Word(f))
}

func looksLikeSlip(p *lint.Pass, f *types.Fault, meant string) bool {
	name := lint.Word(f)
	switch {
	case f.Symbol != nil:
		return true
	case len(p.Entries) == 0:
		return false // The file may be a header, whose includer declares the name.
	case syntax.LooksLikeMacro(name):
		return syntax.LooksLikeMacro(meant) && spelling.IsSlip(strings.ToLower(name), strings.ToLower(meant))
	}
	isVariable := f.Kind == types.UndeclaredName && !f.Called
	return f.Kind == types.UndeclaredMember || meant != "" && meant == fromGLSL[name] ||
		isVariable && strings.EqualFold(name, meant) || spelling.IsOneLetterOff(name, meant) && (isVariable || len(name) > 4)
}
