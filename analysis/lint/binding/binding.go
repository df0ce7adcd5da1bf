// Package binding holds the rules on how resources are bound: registers, slots, heaps and root signatures.
package binding

import "hlsl-lsp/analysis/lint"

// Rules lists the family.
var Rules = []*lint.Rule{
	resourceAssignment,
	resourceChoice,
	unsetResource,
	outOfSlots,
	registerClass,
	registerOverlap,
	combinedSampler,
	rootSignature,
	ignoredStateBlock,
	wrongHeap,
}
