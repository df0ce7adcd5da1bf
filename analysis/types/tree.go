package types

import (
	"iter"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
)

// Op is the form of an expression.
type Op uint8

// The forms, with what Args holds. Parentheses have no node. Operands, arguments and values are already
// converted to the type that is wanted of them, unless a type involved is not resolved.
const (
	OpUnknown     Op = iota // Something not understood. Args are its parts, which it may read and change.
	OpInvalid               // Something wrong, for which there is a Fault. Args are its parts.
	OpLiteral               // Value.
	OpString                //
	OpVariable              // Symbol.
	OpThis                  //
	OpField                 // Object. Symbol is the field.
	OpSwizzle               // Vector or matrix. Lanes are the components.
	OpIndex                 // Array, vector, matrix, buffer or heap; an integer.
	OpUnary                 // Operand.
	OpBinary                // Left, right. Both have one type.
	OpAssign                // Target, value. With an Operator, the operation is done in the value's type and converted back.
	OpIncrement             // Target. Operator is Add or Subtract.
	OpConditional           // A bool for all components or for each, then the two values.
	OpComma                 // Left, right.
	OpConvert               // Operand of a cast, or of an Implicit conversion.
	OpConstruct             // The parts of a constructor or a list. Each scalar converts to the one that it fills.
	OpCall                  // The object if the function has one, then the arguments. Symbol is the function.
	OpIntrinsic             // The arguments. Builtin is set.
	OpMethod                // A built-in object other than a texture, then the arguments. Builtin is set.
	OpTexture               // The texture, then the arguments or subscripts. Texture is set.
)

// Opaque reports whether nothing is known of what the expression does.
func (o Op) Opaque() bool { return o == OpUnknown || o == OpInvalid }

// MayWrite reports whether the operation can change a variable, intrinsics aside.
func (o Op) MayWrite() bool {
	return o.Opaque() || o == OpAssign || o == OpIncrement || o == OpCall || o == OpMethod
}

// Access says whether an expression can be assigned, or else why not.
type Access uint8

// The answers.
const (
	Temporary       Access = iota // A value that is kept nowhere.
	Assignable                    //
	MaybeAssignable               // Something unknown, or on which the compilers differ.
	ReadOnly                      // Declared const.
	UniformValue                  // Set by the application.
	ReadOnlyMemory                // Part of a buffer, a patch or a record that is only read.
	RepeatedLanes                 // A swizzle that names a component twice.
)

// Expr is a typed expression. The argument for an output parameter keeps its own type: it is converted
// from the parameter's when the call returns, and for "inout" also to it at the start.
type Expr struct {
	Op       Op
	Operator Operator
	Access   Access
	// Postfix marks x++ and x--, and Implicit a conversion that is not written.
	Postfix, Implicit bool
	// Guarded marks what some invocations of the function may skip.
	Guarded bool
	// Excluded marks what stands behind an if whose condition is a constant that skips it.
	Excluded bool
	// Lanes holds a swizzle's Type.Width() components.
	Lanes   [4]uint8
	Type    *Type
	Tokens  []preprocess.Token
	Args    []*Expr
	Value   Value
	Symbol  *Symbol
	Builtin *BuiltinCall
	Texture *TextureCall
}

// Written is the expression as the author wrote it, without the implicit conversion around it.
func (e *Expr) Written() *Expr {
	for e.Implicit {
		e = e.Args[0]
	}
	return e
}

// Span is the expression's place.
func (e *Expr) Span() source.Span { return syntax.Span(e.Tokens) }

// String writes the expression after macro expansion.
func (e *Expr) String() string { return syntax.Text(e.Tokens) }

// IsIntrinsic reports whether the expression calls the intrinsic of that name.
func (e *Expr) IsIntrinsic(name string) bool {
	return e.Op == OpIntrinsic && e.Builtin.Intrinsic.Name == name
}

// Root is the expression without the fields, swizzles and subscripts that select from it.
func (e *Expr) Root() *Expr {
	for e.Op == OpField || e.Op == OpSwizzle || e.Op == OpIndex {
		e = e.Args[0]
	}
	return e
}

// All yields the expression and every one inside it.
func (e *Expr) All() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) { e.visit(yield) }
}

func (e *Expr) visit(yield func(*Expr) bool) bool {
	if !yield(e) {
		return false
	}
	for _, arg := range e.Args {
		if !arg.visit(yield) {
			return false
		}
	}
	return true
}

// BuiltinCall is a call of an intrinsic, or of a method that the catalog does not describe.
type BuiltinCall struct {
	Name      *preprocess.Token
	Intrinsic *builtin.Intrinsic
	// Form is nil if no form takes the arguments.
	Form *builtin.Form
	// Params is the types that Form's parameters have in this call. It is nil unless all are resolved.
	Params []*Type
}

// TextureCall is a method call or subscript on an object of the catalog.
type TextureCall struct {
	Expr     *Expr
	Receiver *Expr
	Object   *catalog.Object
	// Args is the arguments as written. Those of Expr are converted.
	Args []*Expr
	// Name is the method's name. It is nil for a subscript.
	Name *preprocess.Token
	// Overload is nil if the call does not resolve. For a subscript it is the form that reads.
	Overload *catalog.Overload
	// Mismatch says why an existing method or subscript does not take these arguments.
	Mismatch *Mismatch
	// Function is nil in the initial value of a global.
	Function *Function

	// The rest describes a subscript.
	Form catalog.SubscriptForm
	// Reads and Writes are both set by a compound or partial assignment. An atomic sets neither.
	Reads, Writes bool
	// Assignment is the assignment, increment, call or atomic that changes the texel.
	Assignment *Expr
	Atomic     bool
}

// Mismatch is the overload that came closest, and the argument at fault.
type Mismatch struct {
	Closest *catalog.Overload
	// Argument is -1 if the number of arguments is wrong.
	Argument int
}

// Argument is the argument in a role, or nil.
func (c *TextureCall) Argument(role catalog.Role) *Expr {
	if c.Overload == nil {
		return nil
	}
	if i := c.Overload.Index(role); i >= 0 && i < len(c.Args) {
		return c.Args[i]
	}
	return nil
}

// Sampler is the sampler argument of any kind, or nil.
func (c *TextureCall) Sampler() *Expr {
	if c.Overload == nil || c.Overload.SamplerIndex() < 0 {
		return nil
	}
	return c.Args[c.Overload.SamplerIndex()]
}

// NameSpan is the place to blame: the method's name, or the whole subscript.
func (c *TextureCall) NameSpan() source.Span {
	if c.Name != nil {
		return c.Name.Site()
	}
	return c.Expr.Span()
}

// StmtKind is the form of a statement.
type StmtKind uint8

// The forms, with the fields that they use.
const (
	StmtBlock    StmtKind = iota // Children.
	StmtExpr                     // Expr.
	StmtVariable                 // Symbol.
	StmtIf                       // Expr; Children are the branch taken and, if there is one, the other.
	StmtLoop                     // Expr is the condition or nil, Update may be nil, Children[0] is the body.
	StmtSwitch                   // Expr; Children hold the labels among the statements.
	StmtCase                     // Expr, which is nil for default.
	StmtReturn                   // Expr or nil.
	StmtBreak
	StmtContinue
	StmtDiscard
)

// Hint is an attribute on a statement.
type Hint uint8

// The hints.
const (
	NoHint Hint = iota
	HintUnroll
	HintLoop
	HintFlatten
	HintBranch
)

// Stmt is a typed statement. A for loop is a block of its first clause and a StmtLoop.
type Stmt struct {
	Kind StmtKind
	Hint Hint
	// TestLast marks a do loop.
	TestLast bool
	// Attributes is those in front of the statement.
	Attributes []Attribute
	Tokens     []preprocess.Token
	Expr       *Expr
	Update     *Expr
	Symbol     *Symbol
	Children   []*Stmt
}

// Roots is the expressions that the statement itself works out, in order. Some are nil.
func (s *Stmt) Roots() [2]*Expr {
	if s.Kind == StmtVariable {
		return [2]*Expr{s.Symbol.Init}
	}
	return [2]*Expr{s.Expr, s.Update}
}

// Exprs yields the statement's roots and every expression inside them. It leaves out those of its children.
func (s *Stmt) Exprs() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		for _, root := range s.Roots() {
			if root != nil && !root.visit(yield) {
				return
			}
		}
	}
}

// Reference is one use or declaration of a name.
type Reference struct {
	Token  *preprocess.Token
	Symbol *Symbol
	// Written marks the target of an assignment or an out argument.
	Written bool
}

// Body is what checking one function, or all the other declarations, found.
type Body struct {
	// Function is nil for the body that holds a program's other declarations.
	Function *Function
	Block    *Stmt
	// Locals starts with the parameters.
	Locals   []*Symbol
	Textures []*TextureCall
	// Calls holds each OpCall, and Builtins each OpIntrinsic and OpMethod.
	Calls, Builtins []*Expr
	// Considered holds the functions that a call names but may not go to.
	Considered []*Function
	// Selections holds each OpIndex into an array of resources or a heap.
	Selections []*Expr
	// Resources holds each use of a global that holds a resource.
	Resources []*Expr
	// Writes holds each expression that is assigned or passed as an output.
	Writes []*Expr
	// Rebindings holds each assignment to a resource that the application binds.
	Rebindings []*Expr
	// MovesResources reports that a resource is kept in a variable, returned or chosen by a condition.
	MovesResources bool
	// Discards reports a discard statement or a call of clip.
	Discards bool
	// Vague reports an expression that was not understood, and so may hide a call.
	Vague bool
	// Partial reports that statements or values are left out, for a syntax error or because the body was skimmed.
	Partial bool
	Faults  []*Fault
	Errors  []*syntax.Error
	// Unseen holds the uses of names that are not found, and that text which we lack may declare.
	Unseen []UnseenName
	// Summary is where package flow keeps what it has worked out about the function.
	Summary any
	// references is filled only with Options.Index. It continues inherited, which is a base's and too long to copy at each edit.
	references, inherited []Reference
}

// References lists the names that were resolved. There are none without Options.Index.
func (b *Body) References() iter.Seq[Reference] {
	return func(yield func(Reference) bool) {
		for _, list := range [][]Reference{b.inherited, b.references} {
			for _, reference := range list {
				if !yield(reference) {
					return
				}
			}
		}
	}
}
