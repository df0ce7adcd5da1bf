package trace

import (
	"slices"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
)

// Ending is how a lane came to do no more.
type Ending struct {
	Kind EndingKind
	// Span is the return or the discard, or else the last condition.
	Span source.Span
	// Assumed is what that condition rested on.
	Assumed []*code.Assumption
}

// EndingKind is a way to end.
type EndingKind uint8

// The ways.
const (
	FellThrough EndingKind = iota
	Returned
	Discarded
)

// decision is a condition that a lane has passed.
type decision struct {
	site *code.Site
	from origin
}

func (o *Observer) decide(d *code.Decision, marker *code.Host, site *code.Site, mask code.Register) {
	if d.Selects {
		return
	}
	o.eachLane(mask, func(lane int) {
		from := o.originOf(marker.In, lane)
		o.Matters(lane, from)
		o.decisions[lane] = decision{site, from}
	})
}

func (o *Observer) leave(leave *code.Leave, site *code.Site, mask code.Register) {
	kind := Returned
	if leave.Discards {
		kind = Discarded
	}
	o.eachLane(mask, func(lane int) {
		if leave.Discards && lane == o.traced && o.machine.IgnoresDiscards {
			o.noteForced(syntax.Span(site.Tokens[:1]))
		}
		o.end(lane, kind, site)
	})
}

func (o *Observer) end(lane int, kind EndingKind, site *code.Site) {
	if o.hasLeft[lane] || !o.machine.IsLive(lane) {
		return
	}
	o.hasLeft[lane] = true
	ending := Ending{Kind: kind}
	if site != nil {
		ending.Span = site.Span()
	}
	if !slices.ContainsFunc(o.endings, func(e Ending) bool { return e.Span == ending.Span }) {
		ending.Assumed = o.origins.assumptions(o.decisions[lane].from)
		o.endings = append(o.endings, ending)
	}
}

// End is called after a batch that ran to its end.
func (o *Observer) End() {
	for lane, last := range o.decisions {
		o.end(lane, FellThrough, last.site)
	}
}

// Endings lists the different ways in which the lanes of all batches ended.
func (o *Observer) Endings() []Ending { return o.endings }
