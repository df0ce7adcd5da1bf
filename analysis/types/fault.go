package types

import "hlsl-lsp/analysis/preprocess"

// FaultKind is a mistake that the checker is sure of.
type FaultKind uint8

// The faults, with the fields that they set besides Tokens. Those of a texture call that does not
// resolve are on its TextureCall instead.
const (
	UndeclaredName   FaultKind = iota // Nearest.
	UndeclaredType                    // Nearest.
	UndeclaredMember                  // From is the struct; Nearest.
	LegacyType                        // A Direct3D 9 sampler type.
	VulkanOnly                        // A name that exists only with -spirv.
	HeapTooEarly                      // A descriptor heap below model 6.6.
	TemplateTooEarly                  // A template before HLSL 2021.
	TemplateTooDeep                   // MaxTemplateDepth was reached.
	MissingElement                    // From is a texture with no template argument.
	BadElement                        // From is a texture whose element cannot be a texel.
	NotATexture                       // A texture's method on From, which is a sampler, an array or a heap element.
	BadSwizzle                        // Expr is a texture result that lacks the component.
	Widened                           // Expr is a texture result too narrow for To.
	Narrowed                          // Expr is a texture result that To cuts short.
	MiscountedParts                   // Expr is a constructor that holds a texture result.
	NarrowStore                       // Expr is too narrow for the texel To.
	WrongResource                     // Expr cannot become To. Callee and Param are set for an argument.
	WrongHeap                         // Expr is an element of the heap that does not hold To.
	ZeroedResource                    // Expr is a number cast to To, which holds a resource.
)

// Fault is one mistake.
type Fault struct {
	Kind     FaultKind
	Tokens   []preprocess.Token
	Expr     *Expr
	From, To *Type
	Callee   *Function
	Param    *Symbol
	// Nearest is a declared name that is spelled much the same, or "".
	Nearest string
}
