package probe

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// takeFromRun gives the arguments that nothing states the values that the run passed.
func (p *Probe) takeFromRun() {
	for _, a := range p.Arguments {
		i := slices.IndexFunc(p.Sight.Step.Arguments, func(passed run.Argument) bool { return passed.Name == a.Name })
		if i < 0 || a.complete() {
			continue
		}
		for component, value := range p.Sight.Step.Arguments[i].Value {
			if a.stated>>component&1 == 0 {
				a.Value[component] = value
			}
		}
		if a.stated = 1<<len(a.Value) - 1; a.Source != FromComment {
			a.Source = FromRun
		}
	}
	// The run knows nothing of arguments that are put in from outside.
	if len(p.overridden) > 0 || slices.ContainsFunc(p.Arguments, func(a *Argument) bool { return a.Source == FromComment }) {
		p.Sight.Kernel = nil
	}
	for _, mistake := range p.Sight.Mistakes {
		p.complain(mistake.Span, "%s", mistake.Message)
	}
	switch step := p.Sight.Step; {
	case len(step.Forced) > 0:
		// Code that is entered against its own conditions goes wrong through no fault of the shader.
	case len(step.Assumed) == 0:
		for _, problem := range step.Problems {
			p.complain(problem.Span, "%s", problem.Message)
		}
	case len(step.Problems) > 0:
		p.Doubt = p.underAssumptions(step.Problems[0])
	}
}

func (p *Probe) underAssumptions(problem *run.Problem) string {
	return fmt.Sprintf("with the assumed inputs, %s (%s)", problem.Message, p.lineText(problem.Span))
}

// spoiled says why a step's arguments tell nothing about the shader, or is empty.
func (p *Probe) spoiled(step *run.Step) string {
	if slices.ContainsFunc(step.Assumed, func(a *run.Assumption) bool { return a.NotUnderstood }) {
		return "the arguments come from code that is not understood"
	}
	location := step.Arguments[slices.IndexFunc(step.Arguments, func(a run.Argument) bool { return a.Role == catalog.Location })]
	isNoPlace := slices.ContainsFunc(location.Value, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	if isNoPlace && len(step.Problems) > 0 && len(step.Assumed)+len(step.Forced) > 0 {
		return p.underAssumptions(step.Problems[0])
	}
	return ""
}

// IsExample reports whether the location is made up.
func (p *Probe) IsExample() bool { return p.argument("location").Source.Assumed() }

// Assumptions lists what the run assumed that the arguments and the kernel depend on, other than the call's own resources.
func (p *Probe) Assumptions() (list []*run.Assumption) {
	if p.Sight == nil {
		return nil
	}
	all := p.Sight.Step.Assumed
	if p.Sight.Kernel != nil {
		all = slices.Concat(all, p.Sight.KernelAssumed)
	}
	for _, a := range all {
		isOwn := a.Resource && (a.Name == p.Sight.Step.Resource || p.Sampler != nil && a.Name == p.Sampler.Name)
		if !isOwn && !slices.Contains(list, a) {
			list = append(list, a)
		}
	}
	return list
}

// The most assumptions, and numbers of one, that are put into words.
const maxAssumptionsShown, maxNumbersShown = 6, 4

func (p *Probe) runInputs() (inputs []Input) {
	assumptions := p.Assumptions()
	for _, a := range assumptions[:min(len(assumptions), maxAssumptionsShown)] {
		inputs = append(inputs, Input{Text: AssumptionText(a), Assumed: true})
	}
	if more := len(assumptions) - maxAssumptionsShown; more > 0 {
		inputs = append(inputs, Input{Text: fmt.Sprintf("%d more", more), Assumed: true})
	}
	return inputs
}

// AssumptionText is an assumption in a few words.
func AssumptionText(a *run.Assumption) string {
	switch {
	case a.Value == nil:
		return a.Name + " (" + a.Reason + ")"
	case !a.Settable():
		return fmt.Sprintf("%s=%s (%s)", a.Name, shortVector(a.Value), a.Reason)
	}
	return a.Name + "=" + shortVector(a.Value)
}

func shortVector(values []float64) string {
	side := int(math.Sqrt(float64(len(values))))
	isIdentity := side > 2 && side*side == len(values)
	for i, value := range values {
		isIdentity = isIdentity && (value == 1) == (i%(side+1) == 0) && (value == 0 || value == 1)
	}
	switch {
	case isIdentity:
		return "identity"
	case len(values) > maxNumbersShown:
		return strings.TrimSuffix(vector(values[:maxNumbersShown], 4), ")") + ", …)"
	}
	return vector(values, 4)
}

func integers(values []int) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ", ") + ")"
}

// WhoText says which pixel or thread was run, as in "pixel (11, 13) of 32×32". It is empty if none was.
func (p *Probe) WhoText() string {
	if p.Sight == nil {
		return ""
	}
	who := "pixel"
	if p.Sight.Stage == target.Compute {
		who = "thread"
	}
	return fmt.Sprintf("%s %s of %d×%d", who, integers(p.Sight.At), p.Sight.Size[0], p.Sight.Size[1])
}

// LocationText writes the location.
func (p *Probe) LocationText() string { return vector(p.argument("location").Value, 4) }

// ForcedText says what was overruled to reach the call, or is empty.
func (p *Probe) ForcedText() string {
	if p.Sight == nil || len(p.Sight.Step.Forced) == 0 {
		return ""
	}
	const mostPlaces = 3
	var places []string
	for _, span := range p.Sight.Step.Forced {
		if place := p.lineText(span); !slices.Contains(places, place) && len(places) < mostPlaces {
			places = append(places, place)
		}
	}
	who, _, _ := strings.Cut(p.WhoText(), " ")
	return fmt.Sprintf("this %s does not reach the call, so the way to it was taken anyway at %s", who, strings.Join(places, ", "))
}

func (p *Probe) lineText(span source.Span) string {
	at := p.placeOf(span)
	switch {
	case at.file == nil:
		return "an unknown place"
	case at.file.ID == p.op.Span.File:
		return fmt.Sprint("line ", at.first)
	}
	return fmt.Sprintf("%s:%d", filepath.Base(at.file.Path), at.first)
}

// The weights of a filter are taken to sum to 1, and to be centred, within what 8 bits of sub-texel precision explain.
const sumTolerance, centreTolerance = 0.002, 0.01

// KernelText sums a kernel up, as in "3 reads of 5 texels · weights sum to 0.94 · centre 0.5 texel right of the pixel's".
func (p *Probe) KernelText() string {
	if p.Sight == nil || p.Sight.Kernel == nil {
		return ""
	}
	s, k := p.Sight, p.Sight.Kernel
	parts := []string{counted(len(k.Texels), "texel")}
	if len(s.Reads) > 1 {
		parts[0] += " from " + counted(len(s.Reads), "read")
	}
	if k.Plane.Mip > 0 {
		parts[0] += fmt.Sprint(" in mip ", k.Plane.Mip)
	}
	sum := "sum " + vector([]float64{k.Sum}, 3)
	switch {
	case s.Shares:
		sum = "equal shares, since the result's first component does not change with their first channel"
	case math.Abs(s.OtherPlanes) > sumTolerance:
		sum += ", and " + vector([]float64{s.OtherPlanes}, 3) + " in other mips or slices"
	case math.Abs(k.Sum-1) > sumTolerance && k.Sum != 0:
		sum += ", not 1"
	}
	if parts = append(parts, sum); k.HasCentre {
		parts = append(parts, OffsetText(k.Centre))
	}
	if s.Scale != 1 {
		parts = append(parts, vector([]float64{s.Scale}, 3)+" texels a pixel")
	}
	return strings.Join(parts, " · ")
}

// OffsetText says how far a place is from the pixel's centre.
func OffsetText(offset [2]float64) string {
	var parts []string
	for axis, sides := range [2][2]string{{"left", "right"}, {"up", "down"}} {
		distance, side := math.Round(math.Abs(offset[axis])*100)/100, sides[0]
		if offset[axis] > 0 {
			side = sides[1]
		}
		if math.Abs(offset[axis]) >= centreTolerance {
			parts = append(parts, Number(distance)+" "+side)
		}
	}
	if parts == nil {
		return "centred on the pixel"
	}
	return "off centre by " + strings.Join(parts, " and ") + ", in texels"
}

// NearnessText is OffsetText for a single filtered read of a flat texture. It is empty for one that is far from the pixel.
func (p *Probe) NearnessText() string {
	const nearby = 2
	if p.Sight == nil || p.Sight.Kernel != nil || p.Sampler == nil || p.op.Call.Object.Shape.Axes() != 2 {
		return ""
	}
	var offset [2]float64
	for axis := range offset {
		place := p.argument("location").Value[axis] - (float64(p.Sight.At[axis])+0.5)/float64(p.Sight.Size[axis])
		offset[axis] = place * float64(p.Texture.Size[axis])
		if moved := p.argument("offset"); moved != nil {
			offset[axis] += moved.Value[axis]
		}
		if !(math.Abs(offset[axis]) <= nearby) {
			return ""
		}
	}
	return OffsetText(offset)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
