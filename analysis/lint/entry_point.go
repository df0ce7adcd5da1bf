package lint

import (
	"math"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var entryPoint = &Rule{
	Name:     "entry-point",
	Summary:  "An entry point lacks an attribute or a parameter that its stage needs, or passes a limit.",
	Severity: Error,
	Doc: `| Stage | Needs |
|---|---|
| Compute | [numthreads]: at most 1,024 threads, and 64 along Z |
| Mesh | [numthreads] of at most 128; [outputtopology]; one array each of at most 256 vertices and indices |
| Amplification | [numthreads] of at most 128; one call of DispatchMesh |
| Geometry | [maxvertexcount], for at most 1,024 scalars in all; an array that fits its primitive; a stream |
| Hull | [domain], [partitioning], [outputtopology], [outputcontrolpoints] and [patchconstantfunc] |
| Patch-constant function | Patches of the hull shader's sizes; as many tessellation factors as the domain has |
| Domain | [domain] |
| Ray tracing | No result; an inout payload and the hit's attributes, as the stage has them, both structs |
| Node | No result; [numthreads] and a grid as its launch has them; one input, which suits the launch |

An attribute of another stage, and a [shader] that the profile contradicts, are errors too.`,
	entry: func(p *entryPass) {
		if p.entry.PatchConstant {
			p.checkPatchConstantFunction()
			return
		}
		if p.entry.Stage == target.NoStage || !p.checkStatedStage() {
			return
		}
		p.checkAttributeStages()
		p.checkRequiredAttributes()
		p.checkThreadGroup()
		p.checkNoOutputs()
		p.checkSPIRVStage()
		switch p.entry.Stage {
		case target.Vertex:
			p.checkVertexEntry()
		case target.Geometry:
			p.checkGeometryEntry()
		case target.Hull:
			p.checkHullEntry()
		case target.Domain:
			p.checkPatches()
			p.checkTessellationFactors(p.entry.Function)
		case target.Mesh:
			p.checkMeshEntry()
		case target.Amplification:
			p.checkAmplificationEntry()
		case target.Node:
			p.checkNodeEntry()
		case target.RayGeneration, target.Intersection, target.AnyHit, target.ClosestHit, target.Miss, target.Callable:
			p.checkRayEntry()
		}
	},
}

func (p *entryPass) entrySpan() source.Span { return placeOf(p.entry.Function.Symbol) }

func (p *entryPass) entryAttribute(name string) *types.Attribute {
	return p.entry.Function.Symbol.Attribute(name)
}

// aShader is "a pixel shader".
func aShader(stage target.Stage) string {
	return needs.Article(stage.String()) + " " + stage.String() + " shader"
}

// checkStatedStage reports whether the entry point's [shader] attributes agree with its stage.
func (p *entryPass) checkStatedStage() bool {
	attributes := p.entry.Function.Symbol.Attributes
	for i := range attributes {
		a := &attributes[i]
		if stage, ok := target.StageOfAttribute(a.Text()); ok && strings.EqualFold(a.Name, "shader") && stage != p.entry.Stage {
			p.refuse(byDXC, attributeSpan(a), "this makes %s %s, but it is compiled as %s",
				p.entry.Function.Name(), aShader(stage), aShader(p.entry.Stage))
			return false
		}
	}
	return true
}

func (p *entryPass) checkAttributeStages() {
	attributes := p.entry.Function.Symbol.Attributes
	for i := range attributes {
		a := &attributes[i]
		known := builtin.LookupAttribute(a.Name)
		if known == nil {
			continue
		}
		switch use := known.Use(); {
		case use.Stages != 0 && !use.Stages.Has(p.entry.Stage) && (use.EarlyStages || p.target.Stage != target.Library):
			by := byDXIL
			if use.EarlyStages {
				by = byDXC
			}
			p.refuse(by, attributeSpan(a), "[%s] is not for %s", a.Name, aShader(p.entry.Stage))
		case known.Name == "WaveSize" && p.Stated:
			needed, what := target.Model66, "[WaveSize]"
			if len(a.Args) > 1 {
				needed, what = target.Model68, "a range of wave sizes"
			}
			if p.entry.Model < needed {
				p.fixModel(p.refuse(byDXC, attributeSpan(a), "%s needs shader model %s, and the target is %s",
					what, needed, p.entry.Model), needed)
			}
		}
	}
}

// requiredAttributes lists what each stage cannot do without, and who misses it.
var requiredAttributes = []struct {
	stage target.Stage
	name  string
	by    compilers
}{
	{target.Compute, "numthreads", byAll},
	{target.Amplification, "numthreads", byAll},
	{target.Mesh, "numthreads", byAll},
	{target.Mesh, "outputtopology", byAll},
	{target.Geometry, "maxvertexcount", byAll},
	{target.Hull, "patchconstantfunc", byAll},
	{target.Hull, "outputtopology", byAll},
	{target.Hull, "outputcontrolpoints", byAll},
	{target.Hull, "domain", byDXILValidator | byFXC},
	{target.Hull, "partitioning", byDXILValidator | byFXC},
	{target.Domain, "domain", byDXILValidator | byFXC},
}

func (p *entryPass) checkRequiredAttributes() {
	// An attribute that we do not know may be a macro for one of these.
	if (!p.Stated || p.lacksText()) && slices.ContainsFunc(p.entry.Function.Symbol.Attributes, func(a types.Attribute) bool {
		return builtin.LookupAttribute(a.Name) == nil
	}) {
		return
	}
	var missing []string
	var by compilers
	for _, required := range requiredAttributes {
		if required.stage == p.entry.Stage && p.entryAttribute(required.name) == nil && required.by.covers(p.compilers()) &&
			!p.skipsAttribute(required.name) {
			missing, by = append(missing, "["+required.name+"]"), by|required.by
		}
	}
	span := p.entrySpan()
	if p.compilers() == byFXC {
		span = p.entry.Function.Symbol.Tokens[0].Site() // Where FXC puts it.
	}
	if missing != nil {
		p.refuse(by, span, "%s is %s, so it needs %s", p.entry.Function.Name(), aShader(p.entry.Stage), listed(missing, "and"))
	}
}

func (p *entryPass) checkThreadGroup() {
	a, size, known := p.entry.Threads()
	if a == nil || len(a.Args) != len(size) || !p.entry.Stage.HasThreadGroups() {
		return
	}
	if i := slices.IndexFunc(a.Args, isTakenAsZero); i >= 0 {
		p.refuse(byAll, p.entrySpan(), "%s has no thread group, since %s is not a constant integer",
			p.entry.Function.Name(), quote(a.Args[i])).
			note(attributeSpan(a), "the size is given here")
		return
	}
	if !known {
		return
	}
	const mostThreads, mostAlongZ, mostForMeshes, mostForModel4 = 1024, 64, 128, 768
	total := min(size[0], mostThreads+1) * min(size[1], mostThreads+1) * min(size[2], mostThreads+1)
	isMesh := p.entry.Stage == target.Mesh || p.entry.Stage == target.Amplification
	by, limit := byAll, ""
	switch {
	case slices.Min(size[:]) < 1:
		limit = "each side must be 1 or more"
	case total > mostThreads:
		limit = "a group has at most 1024 threads"
	case isMesh && total > mostForMeshes:
		by, limit = byDXILValidator, aShader(p.entry.Stage)+" has at most 128 threads"
	case size[2] > mostAlongZ && !isMesh:
		by, limit = byDXILValidator|byFXC, "Z can be at most 64"
	case p.entry.Model < target.Model50 && (total > mostForModel4 || size[2] > 1):
		by, limit = byFXC, "before shader model 5.0 a group has at most 768 threads, and Z must be 1"
	default:
		return
	}
	p.refuse(by, p.entrySpan(), "%s has a thread group of %d by %d by %d, but %s",
		p.entry.Function.Name(), size[0], size[1], size[2], limit).
		note(attributeSpan(a), "the size is given here")
}

// isTakenAsZero reports whether an attribute's argument is a fraction, or a variable with no value.
func isTakenAsZero(arg *types.Expr) bool {
	if arg.Op == types.OpVariable {
		return arg.Symbol.Init == nil && arg.Symbol.Kind == types.GlobalSymbol && arg.Type.Kind == types.Scalar
	}
	return arg.Value.Known && arg.Value.Float() != math.Trunc(arg.Value.Float())
}

// checkNoOutputs finds a result or an out parameter in a stage that writes elsewhere.
func (p *entryPass) checkNoOutputs() {
	f, stage := p.entry.Function, p.entry.Stage
	if stage.Prefix() == "lib" {
		if f.Result.Resolved() && f.Result.Kind != types.Void {
			p.refuse(byAll, p.entrySpan(), "%s is %s, so it must return void", f.Name(), aShader(stage))
		}
		return
	}
	var last *types.Symbol
	for _, e := range p.signature() {
		if e.point == 0 && e.root != last {
			last = e.root
			p.refuse(byAll, placeOf(e.root), "%s is an output, which %s cannot have", &element{symbol: e.root}, aShader(stage))
		}
	}
}

func (p *entryPass) checkVertexEntry() {
	hasPosition := slices.ContainsFunc(p.signature(), func(e element) bool { return e.is("SV_Position") })
	if p.entryAttribute("clipplanes") != nil && !hasPosition && !p.target.BackCompatible && !p.lacksDeclarations() {
		p.refuse(byDXIL, p.entrySpan(), "[clipplanes] needs an SV_Position output to clip")
	}
}

// checkSPIRVStage finds a stage that the target environment lacks.
func (p *entryPass) checkSPIRVStage() {
	environment, extensions := p.target.Vulkan.Environment, p.target.Vulkan.Extensions
	isOld := environment == "" || environment == "vulkan1.0" || environment == "vulkan1.1"
	switch stage := p.entry.Stage; {
	case !p.Stated:
	case stage == target.Node && environment != "vulkan1.3":
		p.refuse(bySPIRV, p.entrySpan(), "a node shader needs -fspv-target-env=vulkan1.3")
	case stage.Prefix() == "lib" && isOld && !slices.Contains(extensions, "SPV_NV_ray_tracing"):
		p.refuse(bySPIRV, p.entrySpan(), "%s needs -fspv-target-env=vulkan1.1spirv1.4 or later", aShader(stage))
	}
}
