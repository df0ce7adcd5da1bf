// Package language holds the rules on HLSL itself: what any compiler rejects or warns of, whatever the stage.
package language

import "hlsl-lsp/analysis/lint"

// Rules lists the family.
var Rules = []*lint.Rule{
	syntaxError,
	preprocessor,
	missingInclude,
	undeclaredName,
	limitReached,
	typeMismatch,
	badOperand,
	badSelection,
	notAssignable,
	redefinition,
	badDeclaration,
	controlFlow,
	narrowing,
	precedence,
	unusedResult,
	ignoredInitialiser,
	UnusedLocal,
	fxcLanguage,
	attribute,
	recursion,
	undefinedFunction,
	intrinsicArgument,
	misplacedType,
	cannotUnroll,
}
