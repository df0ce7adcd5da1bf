package stage

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var payloadAccess = &lint.Rule{
	Name:     "payload-access",
	Summary:  "A ray payload's read and write qualifiers are missing or do not match.",
	Severity: lint.Error,
	Doc: `From model 6.7, unless -disable-payload-qualifiers is given, a DXIL payload is a [raypayload] struct. Each of its
fields says which stages write it and which read it, and what is written must be read later.

    struct [raypayload] Hit { float3 color : write(closesthit, miss) : read(caller); };

The rule does not compare the qualifiers with what each shader really reads and writes.`,
	Shader: func(p *lint.Pass) {
		for _, s := range p.Program.Declared {
			if len(s.Access) > 0 {
				checkAccess(p, s)
			} else if len(s.Attributes) > 0 && s.Kind == types.TypeSymbol && s.Attribute("raypayload") != nil &&
				needsPayloadQualifiers(p) {
				checkQualified(p, s)
			}
		}
	},
	Entry: func(p *lint.EntryPass) {
		params := p.Entry.Function.Params
		hasPayload := p.Entry.Stage == target.AnyHit || p.Entry.Stage == target.ClosestHit || p.Entry.Stage == target.Miss
		if !hasPayload || !needsPayloadQualifiers(p.Pass) || len(params) == 0 || params[0].Type.Kind != types.Struct {
			return
		}
		if record := params[0].Type.Record.Symbol; record.Attribute("raypayload") == nil && params[0].Qualifiers.Has(types.Out) {
			p.Report(lint.PlaceOf(params[0]),
				"from shader model 6.7 the payload %s needs [raypayload], unless -disable-payload-qualifiers is given",
				record).Note(lint.PlaceOf(record), "it is declared here")
		}
	},
}

func needsPayloadQualifiers(p *lint.Pass) bool {
	return p.Compilers() == lint.ByDXIL && p.Target.Stage == target.Library && p.Target.Model >= target.Model67 && !p.Target.NoPayloadQualifiers
}

func checkQualified(p *lint.Pass, s *types.Symbol) {
	if s.Type.Kind != types.Struct {
		return
	}
	for _, field := range s.Type.Record.Fields {
		if t := field.Type.Innermost(); len(field.Access) == 0 && t.Resolved() && t.Kind != types.Struct {
			p.Report(lint.PlaceOf(field), "'%s' is part of a [raypayload], so it needs read and write qualifiers", field)
		}
	}
}

var payloadStages = []string{"caller", "anyhit", "closesthit", "miss"}

func checkAccess(p *lint.Pass, field *types.Symbol) {
	stages := map[bool][]string{}
	given := map[bool]bool{}
	for _, access := range field.Access {
		if given[access.Writes] {
			p.Refuse(lint.ByAll, access.Word.Site(), "'%s' has %s twice; list its stages in one", field, access.Word)
			return
		}
		if i := slices.IndexFunc(access.Stages, func(stage string) bool { return !slices.Contains(payloadStages, stage) }); i >= 0 {
			p.Refuse(lint.ByAll, access.Word.Site(), "%s takes %s, not '%s'", access.Word, lint.Listed(payloadStages, "or"), access.Stages[i])
			return
		}
		given[access.Writes], stages[access.Writes] = true, access.Stages
	}
	// A ray goes from the caller to any-hit shaders, then to a closest-hit or a miss shader, and back.
	readers, writers := stages[false], stages[true]
	for _, stage := range writers {
		isLate := stage == "closesthit" || stage == "miss"
		if !given[false] || isLate && !slices.Contains(readers, "caller") {
			p.Refuse(lint.ByAll, lint.PlaceOf(field), "'%s' is written by %s, but no later stage reads it", field, stage)
			return
		}
	}
	for _, stage := range readers {
		if !given[true] || stage != "caller" && !slices.Contains(writers, "caller") && !slices.Contains(writers, "anyhit") {
			p.Refuse(lint.ByAll, lint.PlaceOf(field), "'%s' is read by %s, but no earlier stage writes it", field, stage)
			return
		}
	}
}
