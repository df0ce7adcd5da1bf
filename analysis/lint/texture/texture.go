// Package texture holds the rules on texture and buffer calls: their methods, overloads, arguments and results.
package texture

import "hlsl-lsp/analysis/lint"

// Rules lists the family.
var Rules = []*lint.Rule{
	unknownMethod,
	noMatchingOverload,
	wrongSampler,
	ElementType,
	truncation,
	resultWidth,
	readOnlyWrite,
	texelAtomic,
	resourceMismatch,
	legacySampling,
	OffsetRange,
	OffsetNotConstant,
	offsetWraps,
	biasRange,
	mipAsOffset,
	scalarLocation,
	mipOnWritable,
	swappedBias,
	residencyStatus,
	normalisedLoad,
	storageFormat,
}
