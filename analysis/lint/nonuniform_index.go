package lint

import (
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var nonuniformIndex = &Rule{
	Name:     "nonuniform-index",
	Summary:  "A resource index can differ across a wave and is not marked.",
	Severity: Warning,
	Doc: `Without NonUniformResourceIndex the driver may use one lane's index for the whole wave. AMD hardware does, so
the bug shows only there, where a wave covers two materials.

The mark must be the last thing done to the index:

    textures[NonUniformResourceIndex(material * 4 + 2)]

An index from constants, SV_GroupID or a wave intrinsic needs none.`,
	entry: func(p *entryPass) {
		if p.entry.Model < target.Model51 {
			return
		}
		for _, reached := range p.reached {
			for _, e := range reached.Body.Selections {
				if _, constant := types.Constant(e.Args[1]); !constant && !e.Args[1].Written().IsIntrinsic("NonUniformResourceIndex") {
					p.checkIndex(e)
				}
			}
		}
	},
}

func (p *entryPass) checkIndex(e *types.Expr) {
	index := e.Args[1]
	for _, use := range p.liveCopies(e, false) {
		facts := use.Index()
		if facts.Varies == nil || facts.Marked {
			continue
		}
		var d *Diagnostic
		if facts.EarlyMark != nil {
			d = p.report(index.Span(), "this index is changed after NonUniformResourceIndex, which loses the mark; mark the final index")
			d.note(facts.EarlyMark.Span(), "the mark is here")
		} else {
			d = p.report(index.Span(), "the index %s can differ across a wave, so it needs NonUniformResourceIndex", quote(index))
		}
		p.noteCause(d, facts.Varies, "")
		p.noteCallers(d, use)
		d.fix(unsafe, "Wrap in NonUniformResourceIndex", p.wrap(index, "NonUniformResourceIndex(%s)"))
		return
	}
}
