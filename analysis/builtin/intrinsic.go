package builtin

import (
	"strings"
	"sync/atomic"
)

// Traits are the facts about an intrinsic that flow analysis needs.
type Traits uint16

// The traits. An intrinsic with neither SideEffects nor ReadsState is a function of its arguments.
const (
	// SideEffects marks a call that matters even if its result and out arguments are unused.
	SideEffects Traits = 1 << iota
	// PerComponent means that each component of the result depends only on that of each argument.
	PerComponent
	// Derivative marks ddx, ddy, their variants and fwidth.
	Derivative
	// Atomic marks the Interlocked family.
	Atomic
	// WaveUniform means that all active lanes of a wave get the same result, whatever the arguments.
	WaveUniform
	// QuadUniform means the same of a quad. Whatever is WaveUniform has it too.
	QuadUniform
	// Varying means that lanes can get different results from the same arguments.
	Varying
	// ReadsState means that the result is never a compile-time constant.
	ReadsState
	// Legacy marks Direct3D 9's tex2D family.
	Legacy
)

// Has reports whether any of the given traits is present.
func (t Traits) Has(traits Traits) bool { return t&traits != 0 }

// The combinations that the tables use.
const (
	pure       Traits = 0
	each              = PerComponent
	effect            = SideEffects
	state             = ReadsState
	perLane           = Varying | ReadsState
	perQuad           = QuadUniform | ReadsState
	perWave           = WaveUniform | perQuad
	derivative        = Derivative | PerComponent | ReadsState
	mutation          = SideEffects | perLane
	atomicOp          = Atomic | mutation
	legacy            = Legacy | ReadsState
)

// Intrinsic is a built-in function or method.
type Intrinsic struct {
	Name, Doc string
	Forms     []Form
	Traits    Traits
}

// Form is one overload.
type Form struct {
	Returns  Type
	Params   []Param
	Variadic bool // Any number of arguments may follow Params.
}

// Param is a parameter. An inout parameter is both In and Out.
type Param struct {
	Name    string
	Type    Type
	In, Out bool
}

// String writes the parameter as HLSL would.
func (p Param) String() string {
	text := p.Type.String() + " " + p.Name
	switch {
	case p.In && p.Out:
		return "inout " + text
	case p.Out:
		return "out " + text
	}
	return text
}

// Signature writes the form as a prototype with the given name.
func (f Form) Signature(name string) string {
	params := make([]string, 0, len(f.Params)+1)
	for _, p := range f.Params {
		params = append(params, p.String())
	}
	if f.Variadic {
		params = append(params, "...")
	}
	return f.Returns.String() + " " + name + "(" + strings.Join(params, ", ") + ")"
}

// function is a row of a table. Its forms read "result(type name, out type name)", with "; " between
// them and types as for parseType. A "|" in place of a comma adds the form that stops there.
type function struct {
	name   string
	traits Traits
	forms  string
	doc    string
}

func (f *function) parse() *Intrinsic {
	intrinsic := &Intrinsic{Name: f.name, Doc: f.doc, Traits: f.traits}
	for text := range strings.SplitSeq(f.forms, "; ") {
		result, params, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
		form := Form{Returns: parseType(result)}
		for group := range strings.SplitSeq(params, " | ") {
			for param := range strings.SplitSeq(group, ", ") {
				if param == "..." {
					form.Variadic = true
				} else if param != "" {
					form.Params = append(form.Params, parseParam(param))
				}
			}
			intrinsic.Forms = append(intrinsic.Forms, form)
		}
	}
	return intrinsic
}

func parseParam(text string) Param {
	text, inout := strings.CutPrefix(text, "inout ")
	text, out := strings.CutPrefix(text, "out ")
	typeName, name, _ := strings.Cut(text, " ")
	return Param{Name: name, Type: parseType(typeName), In: !out, Out: out || inout}
}

// once returns the slot's value, building it on first use. Racing callers all get the same pointer.
func once[T any](slot *atomic.Pointer[T], build func() *T) *T {
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, build())
	}
	return slot.Load()
}

var (
	functionTables  = [...][]function{mathFunctions[:], pipelineFunctions[:], legacyFunctions[:]}
	parsedFunctions [len(mathFunctions) + len(pipelineFunctions) + len(legacyFunctions)]atomic.Pointer[Intrinsic]
)

// LookupIntrinsic returns the global function of that name, or nil.
func LookupIntrinsic(name string) *Intrinsic {
	first := 0
	for _, table := range functionTables {
		for i := range table {
			if table[i].name == name {
				return once(&parsedFunctions[first+i], table[i].parse)
			}
		}
		first += len(table)
	}
	return nil
}

// Intrinsics returns every global function, grouped by subject.
func Intrinsics() []*Intrinsic {
	all := make([]*Intrinsic, 0, len(parsedFunctions))
	for _, table := range functionTables {
		for i := range table {
			all = append(all, once(&parsedFunctions[len(all)], table[i].parse))
		}
	}
	return all
}
