package run

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// ProblemKind is a kind of thing that goes wrong while a shader runs.
type ProblemKind string

// The kinds.
const (
	NaN            ProblemKind = "nan"
	Infinity       ProblemKind = "infinity"
	DivisionByZero ProblemKind = "division-by-zero"
	OutOfRange     ProblemKind = "out-of-range"
	Unset          ProblemKind = "unset"
	Race           ProblemKind = "race"
)

// Problem is one kind of trouble at one place.
type Problem struct {
	Kind    ProblemKind
	Span    source.Span
	Message string
	// At is the first pixel or thread that it mattered to.
	At [3]int

	// sequence is the batch of At.
	sequence int
	reported bool
}

type problemKey struct {
	kind ProblemKind
	span source.Span
}

// findings is the faults that one machine has met, and which faults and assumptions came to matter.
//
// A value matters once it is output, stored in a resource, or decides a branch or an address. A NaN on the side of a
// select that is not taken, or an unset component that is only copied about, never does.
type findings struct {
	faults   map[problemKey]origin
	ofUnset  map[*types.Symbol]origin
	problems []*Problem
	assumed  []*Assumption
	// seen is indexed by origin.
	seen []bool
}

func newFindings() findings {
	return findings{faults: map[problemKey]origin{}, ofUnset: map[*types.Symbol]origin{}}
}

func (m *machine) faultAt(kind ProblemKind, span source.Span, message func() string) origin {
	key := problemKey{kind, span}
	if m.findings.faults[key] == 0 {
		m.findings.faults[key] = m.origins.add(mark{fault: &Problem{Kind: kind, Span: span, Message: message()}})
	}
	return m.findings.faults[key]
}

// faultOnce words a fault only the first time that it is met.
func (m *machine) faultOnce(kind ProblemKind, e *types.Expr, message func() string) origin {
	if e == nil {
		return m.faultAt(kind, m.entry.Symbol.Name.Site(), message)
	}
	return m.faultAt(kind, e.Span(), message)
}

func (m *machine) fault(kind ProblemKind, e *types.Expr, message string) origin {
	return m.faultOnce(kind, e, func() string { return message })
}

// notFinite is the fault of an operation that gave a NaN or an infinity. It is 0 if that only came in with an operand.
func (m *machine) notFinite(result types.Value, operation string, operands ...types.Value) origin {
	kind, name := Infinity, "an infinity"
	if math.IsNaN(result.Float()) {
		kind, name = NaN, "a NaN"
	}
	for _, operand := range operands {
		if math.IsNaN(operand.Float()) || kind == Infinity && !isFinite(operand) {
			return 0
		}
	}
	return m.faultOnce(kind, m.at, func() string {
		words := make([]string, len(operands))
		for i, operand := range operands {
			words[i] = operand.String()
		}
		step := operation + "(" + strings.Join(words, ", ") + ")"
		if len(operation) == 1 {
			step = strings.Join(words, " "+operation+" ")
		}
		if m.at == nil {
			return fmt.Sprintf("%s begins with %s", name, step)
		}
		return fmt.Sprintf("%s begins in %s, with %s", name, brief(m.at), step)
	})
}

// unset is the value of a variable that has been given none.
func (m *machine) unset(s *types.Symbol) value {
	if m.findings.ofUnset[s] == 0 && s.Type.Innermost().Kind != types.Object && !m.unit.Program.StartsAtZero(s) {
		span := syntax.Span(s.Tokens)
		if s.Name != nil {
			span = s.Name.Site()
		}
		problem := &Problem{Kind: Unset, Span: span, Message: s.String() + " is read while it is unset"}
		m.findings.ofUnset[s] = m.origins.add(mark{fault: problem})
	}
	return repeated(column{{origin: m.findings.ofUnset[s]}}, m.leavesOf(s.Type))
}

func (m *machine) unsetValue(e *types.Expr, t *types.Type, message string) value {
	return repeated(column{{origin: m.fault(Unset, e, message)}}, m.leavesOf(t))
}

// matters notes that a value has an effect.
func (m *machine) matters(v value) {
	for _, c := range v {
		for _, lane := range m.active {
			if from := c.at(lane).origin; from != 0 {
				m.mattersTo(lane, from)
			} else if len(c) == 1 {
				break
			}
		}
	}
}

// matter is matters for an origin that all active lanes share.
func (m *machine) matter(from origin) { m.matters(value{{{origin: from}}}) }

func (m *machine) mattersTo(lane int, from origin) {
	f := &m.findings
	if from != 0 && (int(from) >= len(f.seen) || !f.seen[from]) && m.counts(lane) {
		m.report(lane, from)
	}
}

func (m *machine) report(lane int, from origin) {
	f := &m.findings
	f.seen = append(f.seen, make([]bool, len(m.origins.sets)-len(f.seen))...)
	f.seen[from] = true
	for _, problem := range m.origins.faults(from) {
		if !problem.reported {
			problem.reported, problem.At, problem.sequence = true, m.threads[lane].id, m.sequence
			f.problems = append(f.problems, problem)
		}
	}
	for _, assumption := range m.origins.assumptions(from) {
		if !assumption.reported {
			assumption.reported = true
			f.assumed = append(f.assumed, assumption)
		}
	}
}

// given is a clause on the assumptions that an index rests on, or is empty.
func (m *machine) given(from origin) string {
	var names []string
	for _, assumption := range m.origins.assumptions(from) {
		names = append(names, assumption.Name)
	}
	if names == nil {
		return ""
	}
	return "; that rests on the assumed " + strings.Join(names[:min(len(names), 3)], ", ")
}

// mergeFindings gives the same lists however the batches were shared out.
func mergeFindings(machines []*machine) (problems []*Problem, assumed []*Assumption) {
	for _, m := range machines {
		problems, assumed = append(problems, m.findings.problems...), append(assumed, m.findings.assumed...)
	}
	slices.SortStableFunc(problems, func(a, b *Problem) int { return cmp.Compare(a.sequence, b.sequence) })
	seen := map[problemKey]bool{}
	problems = slices.DeleteFunc(problems, func(p *Problem) bool {
		key := problemKey{p.Kind, p.Span}
		repeats := seen[key]
		seen[key] = true
		return repeats
	})
	slices.SortStableFunc(assumed, func(a, b *Assumption) int { return cmp.Compare(a.Name, b.Name) })
	return problems[:min(len(problems), maxProblems)], slices.CompactFunc(assumed, func(a, b *Assumption) bool { return a.Name == b.Name })
}

// brief writes an expression for a message.
func brief(e *types.Expr) string {
	const mostTokens, mostBytes = 40, 60
	text := syntax.Text(e.Tokens[:min(len(e.Tokens), mostTokens)])
	if len(text) > mostBytes || len(e.Tokens) > mostTokens {
		return strings.ToValidUTF8(text[:min(len(text), mostBytes)], "") + "…"
	}
	return text
}
