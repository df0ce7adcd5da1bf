package types

import (
	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/preprocess"
)

// FaultKind is a kind of mistake, or of oddity that the compiler warns about.
type FaultKind uint8

// The faults, with the fields that they set besides Tokens. Those of a texture call that does not
// resolve are on its TextureCall instead.
const (
	// Textures and other resources

	LegacyType      FaultKind = iota // A Direct3D 9 sampler type.
	VulkanOnly                       // A name that exists only with -spirv.
	HeapTooEarly                     // A descriptor heap below model 6.6.
	MissingElement                   // From is a texture with no template argument.
	BadElement                       // From is a texture whose element cannot be a texel.
	NotATexture                      // A texture's method on From, which is a sampler, an array or a heap element.
	BadSwizzle                       // Expr is a texture result that lacks the component.
	Widened                          // Expr is a texture result too narrow for To.
	Narrowed                         // Expr is a texture result that To cuts short.
	MiscountedParts                  // Expr is a constructor that holds a texture result.
	NarrowStore                      // Expr is too narrow for the texel To.
	WrongResource                    // Expr cannot become To. Callee and Symbol, its parameter, are set for an argument.
	WrongHeap                        // Expr is an element of the heap that does not hold To.
	ZeroedResource                   // Expr is a number cast to To, which holds a resource.

	// Names

	UndeclaredName   // Nearest, and Symbol if that is a local. Called says that it is called.
	UndeclaredType   // Nearest.
	UndeclaredMember // From is the struct or object; Nearest; Called.
	TemplateTooEarly // A template before HLSL 2021.
	TemplateTooDeep  // MaxTemplateDepth was reached.
	NotAValue        // Word says what the name is instead.
	NotAType         // A cast names a variable.
	NotCallable      // Expr.
	NoObject         // A field or method is named where there is no object.
	Redefined        // Symbol is the earlier declaration.

	// Conversions

	CannotConvert  // Expr, To.
	CannotCast     // Expr, To.
	WrongPartCount // Expr is a constructor or a list with Count scalars.
	BadPart        // Expr cannot be a part of To.
	NoConstructor  // To is a struct or an object.
	Truncated      // Expr, To. Callee and Symbol, its parameter, are set if Expr receives an output.
	NarrowedDouble // Expr, To.
	SwappedFlag    // Expr is a float that is passed as a bool, beside a bool that is passed as a float.
	ChangedLiteral // Expr, To.

	// Operators, which Word names

	NotNumeric         // Expr.
	NotInteger         // Expr.
	BoolArithmetic     // Expr is a bool or an enum that is counted or added to.
	NoSuchOperation    // From is a type for which the operator is not defined.
	VectorLogic        // Expr is the && or ||.
	VectorChoice       // Expr is the ?:.
	ChoicesDiffer      // From, To.
	ConditionNotScalar // Expr. Word is the statement.
	Unbracketed        // Expr is an operand that binds more tightly than it seems to.
	NotAssignable      // Expr. Word is the operator, or Symbol the output parameter of Callee.

	// Selection

	NoComponent     // Expr is the scalar, vector or matrix.
	NoMembers       // Expr.
	LengthRemoved   // Expr is the array.
	NotIndexable    // Expr.
	BadIndex        // Expr is the index.
	IndexOutOfRange // From is what is indexed, and Count the index.

	// Calls

	NoOverload    // Expr is the call. Callee is the closest of Count, and Index the argument at fault, or -1 for their number.
	AmbiguousCall // Expr is the call, of Callee or of Rival.
	NoForm        // Expr is the call of a built-in. Form is the closest, Index as above, and Word what is wanted.

	// Declarations

	MisplacedQualifier // Word is the kind of declaration.
	ClashingQualifiers // Word is the other.
	QualifierNeeds     // Word says what it needs, and From is the type.
	RepeatedQualifier  //
	StaticDiffers      // Symbol is a method's declaration, of which this is the definition.
	ReservedWord       //
	BadNumber          // Word says why.
	BadArraySize       // Word says why.
	IncompleteType     // From.
	BadTypeArguments   // Word says what the built-in template takes.
	BadAnnotation      // Word says what is wrong with a register, a packoffset, a semantic or a width.
	Unsupported        // Word names something that the language lacks.
	Unusual            // Word says what DXC takes with a warning.
	IgnoredValue       // Symbol is a global that the application sets.
	SetFromItself      // Symbol.

	// Statements

	ValueFromVoid  // Callee is the function.
	NoReturnValue  // Callee.
	MissingReturn  // Callee.
	StrayStatement // Word says where it must stand.
	BadCase        // Word says why.
	FallsThrough   // The label of a case that FXC wants ended.
	UnusedResult   // Expr. Word is the "," or ";" that follows.

	// FaultKinds is the number of kinds.
	FaultKinds
)

// concernsTextures reports whether a fault holds even if the statements around it were skimmed.
func (k FaultKind) concernsTextures() bool { return k <= TemplateTooDeep }

// Fault is one mistake.
type Fault struct {
	Kind FaultKind
	// Unsure marks what some compiler that may build the shader accepts, or what text that we lack could cure.
	Unsure bool
	Called bool
	Tokens []preprocess.Token

	Expr          *Expr
	From, To      *Type
	Symbol        *Symbol
	Callee, Rival *Function
	Form          *builtin.Form
	Count, Index  int
	Word          string
	// Nearest is a declared name that is spelled much the same, or "".
	Nearest string
}

func (c *checker) fault(f *Fault) { c.body.Faults = append(c.body.Faults, f) }

// faultAt records a fault that needs no more than a place and a word.
func (c *checker) faultAt(kind FaultKind, tokens []preprocess.Token, word string) {
	c.fault(&Fault{Kind: kind, Tokens: tokens, Word: word})
}

// blame records a fault of an expression.
func (c *checker) blame(kind FaultKind, e *Expr, word string) {
	c.fault(&Fault{Kind: kind, Tokens: e.Tokens, Expr: e, From: e.Type, Word: word})
}

func oneToken(token *preprocess.Token) []preprocess.Token { return []preprocess.Token{*token} }
