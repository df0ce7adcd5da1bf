// Package hazard holds the rules on code that compiles and then goes wrong.
package hazard

import "hlsl-lsp/analysis/lint"

// Rules lists the family.
var Rules = []*lint.Rule{
	unsetValue,
	divergentGradient,
	nonuniformIndex,
	halfTexel,
	lostFetch,
	repeatedFetch,
	sharedRace,
	missingCoherent,
	repeatedOperand,
	unsignedWrap,
	integerDivision,
	strictDerivatives,
	wrapSeam,
}
