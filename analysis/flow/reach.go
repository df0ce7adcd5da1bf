package flow

import (
	"slices"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Entry is a function at which a stage starts, or that a library exports.
type Entry struct {
	Function *types.Function
	// Stage is NoStage for an exported function.
	Stage target.Stage
	// Model is the shader model that the entry point is compiled for.
	Model target.Model
	// Variant is the feature level's profile, if a technique names one.
	Variant string
	// PatchConstant marks a hull shader's patch-constant function.
	PatchConstant bool
	// Reason says what the stage was inferred from. It is empty if the stage was stated.
	Reason string
	// Guessed marks a stage that rests on weak evidence, such as a name.
	Guessed bool
}

// Threads is the entry point's [numthreads] attribute and its values. ok is false unless all are constant.
func (e *Entry) Threads() (attribute *types.Attribute, size [3]int, ok bool) {
	attribute = e.Function.Symbol.Attribute("numthreads")
	ok = attribute != nil
	for i := 0; ok && i < len(size); i++ {
		size[i], ok = attribute.Integer(i)
	}
	return attribute, size, ok
}

// Call is a call of the user's own function.
type Call struct {
	Expr *types.Expr
	// Caller is nil for the initial value of a global.
	Caller *types.Function
}

// Reached is a function that an entry point calls, directly or not, whatever the conditions on the way.
type Reached struct {
	Body *types.Body
	// Excluded says that every way here stands behind an if on a constant that skips it.
	Excluded bool
	// Guarded says that some way here passes a condition.
	Guarded bool

	via  *types.Expr
	from *Reached
}

// Calls is the shortest chain of calls that leads here, the innermost first.
func (r *Reached) Calls() []Call {
	var calls []Call
	for ; r.from != nil && len(calls) < maxCallDepth; r = r.from {
		calls = append(calls, Call{Expr: r.via, Caller: r.from.Body.Function})
	}
	return calls
}

// Reach lists the program's globals, the entry point and all that they call.
func Reach(program *types.Program, entry *Entry) []*Reached {
	all := []*Reached{{Body: program.Globals}, {Body: entry.Function.Body()}}
	known := map[*types.Function]*Reached{entry.Function: all[1]}
	for queue := slices.Clone(all); len(queue) > 0; queue = queue[1:] {
		caller := queue[0]
		for _, call := range caller.Body.Calls {
			f := call.Symbol.Function.Definition()
			if f == nil {
				continue
			}
			excluded, guarded := caller.Excluded || call.Excluded, caller.Guarded || call.Guarded
			callee := known[f]
			switch {
			case callee == nil:
				callee = &Reached{Body: f.Body(), Excluded: excluded, via: call, from: caller}
				known[f], all = callee, append(all, callee)
			case callee.Excluded && !excluded:
				callee.Excluded, callee.via, callee.from = false, call, caller
			case callee.Guarded || !guarded:
				continue
			}
			callee.Guarded = callee.Guarded || guarded
			queue = append(queue, callee)
		}
	}
	return all
}
