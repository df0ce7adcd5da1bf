// Package stage holds the rules on entry points, and on what a stage, a model or a back end lacks.
package stage

import "hlsl-lsp/analysis/lint"

// Rules lists the family.
var Rules = []*lint.Rule{
	missingEntryPoint,
	derivativesUnavailable,
	divergentBarrier,
	stageUnavailable,
	modelTooLow,
	spirvUnsupported,
	fxcProfile,
	entryPoint,
	semantic,
	payloadAccess,
	sharedMemory,
	spirvDeclaration,
	vulkanComputeDerivatives,
	portability,
}
