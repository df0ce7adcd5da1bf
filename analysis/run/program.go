package run

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Program is an entry point that is ready to run. The checker works on demand, so all that a run will ask of it is asked
// here first. After that, several processors can read the tree.
type Program struct {
	unit  *unit.Unit
	entry *types.Function
	stage target.Stage
	// groupSize is [numthreads], and statedWaveSize the [WaveSize] or 0.
	groupSize      [3]int
	statedWaveSize int

	rowMajor, shortCircuits bool
	// bodies is keyed by what calls name, which may be a prototype.
	bodies  map[*types.Function]*types.Body
	reached []*types.Body
	// used holds the globals and fields that are named in code which the entry point reaches.
	used map[*types.Symbol]bool
	// rewritten holds the uniforms that the shader assigns, as FXC lets it.
	rewritten   map[*types.Symbol]bool
	staticOrder []*types.Symbol
	// ordered says that the shader reads or counts in what it writes, so that its groups must run one after another.
	ordered bool

	declarations []*declaration
	declared     map[*types.Symbol][]*declaration
}

// CanRun reports whether an entry point is a pixel shader, or a compute shader with a known group size.
func CanRun(entry *flow.Entry) bool {
	_, _, sized := entry.Threads()
	return entry.Stage == target.Pixel || entry.Stage == target.Compute && sized
}

// Prepare reads an entry point for which CanRun holds. The program lasts no longer than the unit.
func Prepare(u *unit.Unit, entry *flow.Entry) *Program {
	p := &Program{
		unit: u, entry: entry.Function, stage: entry.Stage, rowMajor: isRowMajor(u), shortCircuits: u.Program.ShortCircuits(),
		bodies: map[*types.Function]*types.Body{}, used: map[*types.Symbol]bool{}, rewritten: map[*types.Symbol]bool{},
	}
	_, p.groupSize, _ = entry.Threads()
	if attribute := p.entry.Symbol.Attribute("WaveSize"); attribute != nil {
		p.statedWaveSize = preferredWaveSize(attribute)
	}
	p.include(p.entry)
	// Reading a body adds those that it calls to the list.
	for i := 0; i < len(p.reached); i++ {
		p.readBody(p.reached[i])
	}
	for _, s := range u.Program.Variables {
		if p.used[s] && s.Value == nil && p.isStatic(s) {
			p.staticOrder = append(p.staticOrder, s)
		}
	}
	p.declareResources()
	return p
}

// isRowMajor takes the last "#pragma pack_matrix" to hold for the whole shader.
func isRowMajor(u *unit.Unit) bool {
	rowMajor := u.Plan.Target.RowMajor
	for pragma := range u.Source.Pragmas() {
		if len(pragma.Tokens) > 0 && pragma.Tokens[0].String() == "pack_matrix" {
			rowMajor = strings.Contains(strings.Join(pragma.Words(), ""), "row_major")
		}
	}
	return rowMajor
}

// preferredWaveSize reads [WaveSize(size)] or [WaveSize(least, most, preferred)].
func preferredWaveSize(attribute *types.Attribute) int {
	least, _ := attribute.Integer(0)
	if preferred, stated := attribute.Integer(2); stated {
		return preferred
	}
	if most, stated := attribute.Integer(1); stated {
		return min(max(defaultWaveSize, least), most)
	}
	return least
}

func (p *Program) isStatic(s *types.Symbol) bool {
	return p.rewritten[s] || s.Qualifiers.Has(types.Static) && !s.Qualifiers.Has(types.GroupShared)
}

func (p *Program) include(f *types.Function) {
	if _, seen := p.bodies[f]; seen {
		return
	}
	switch definition := f.Definition(); definition {
	case nil:
		p.bodies[f] = nil
	case f:
		p.bodies[f] = f.Body()
		p.reached = append(p.reached, f.Body())
	default:
		p.include(definition)
		p.bodies[f] = p.bodies[definition]
	}
	for _, param := range f.Params {
		p.readExpr(param.Init)
	}
}

func (p *Program) readBody(body *types.Body) {
	eachExpr(body.Block, p.readExpr)
	for _, written := range body.Writes {
		if root := written.Root(); root.Op == types.OpVariable && root.Symbol.IsBound() && !root.Type.HoldsResource() {
			p.rewritten[root.Symbol] = true
		}
	}
}

// eachExpr visits the outermost expressions of a statement and of those inside it.
func eachExpr(s *types.Stmt, visit func(*types.Expr)) {
	if s == nil {
		return
	}
	for _, e := range s.Roots() {
		if e != nil {
			visit(e)
		}
	}
	for _, child := range s.Children {
		eachExpr(child, visit)
	}
}

func (p *Program) readExpr(e *types.Expr) {
	if e == nil || e.Excluded {
		return
	}
	switch e.Op {
	case types.OpVariable:
		if e.Symbol.Kind == types.GlobalSymbol && !p.used[e.Symbol] {
			p.used[e.Symbol] = true
			if e.Symbol.Value == nil {
				p.readExpr(e.Symbol.Init)
			}
		}
	case types.OpField:
		p.used[e.Symbol] = true
	case types.OpCall:
		p.include(e.Symbol.Function)
	case types.OpTexture:
		call := e.Texture
		reads := call.Reads || call.Atomic || call.Name != nil && call.Overload != nil && call.Overload.Op == catalog.OpLoad
		p.ordered = p.ordered || call.Object.Writable && reads
	}
	p.ordered = p.ordered || e.Type.Kind == types.Object && e.Type.Object.Register == 'u'
	for _, arg := range e.Args {
		p.readExpr(arg)
	}
}

// Reaches reports whether a call stands in a function that the entry point may call.
func (p *Program) Reaches(call *types.TextureCall) bool {
	return !call.Expr.Excluded && slices.ContainsFunc(p.reached, func(body *types.Body) bool { return body.Function == call.Function })
}
