package probe

import "hlsl-lsp/analysis/source"

// Main is the shader that holds the operation.
func (p *Probe) Main() *source.File { return p.op.Unit.Main }
