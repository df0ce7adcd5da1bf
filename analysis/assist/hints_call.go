package assist

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

// callHints names those arguments of a call of the author's own function that are literals, or that it writes to.
func (d *Document) callHints(call *types.Expr) (hints []Hint) {
	f, open := call.Symbol.Function, opening(call.Tokens, len(call.Tokens)-1)
	if open < 0 || strings.HasPrefix(call.Symbol.String(), "operator") || isFromMacroBody(call) || d.isStandIn(call.Symbol.Name.Site()) {
		return nil
	}
	arguments := call.Args
	if len(arguments) > 0 && !startsAmong(arguments[0], call.Tokens[open:]) {
		arguments = arguments[1:] // A method's object.
	}
	for i, argument := range arguments[:min(len(arguments), len(f.Params))] {
		param, tokens := f.Params[i], argument.Written().Tokens
		// An argument that a macro supplies has a name already.
		if param.Name == nil || len(tokens) == 0 || tokens[0].FromMacro() && !tokens[0].FromArgument() {
			continue
		}
		at := siteOf(&tokens[0])
		if at.File != d.file.ID {
			continue
		}
		if param.Qualifiers.Has(types.Out) {
			hints = append(hints, Hint{at.Start, outputLabel(param, tokens), d.docOf(param)})
		} else if isLiteral(tokens) {
			hints = append(hints, Hint{at.Start, param.String(), d.docOf(param)})
		}
	}
	return hints
}

func startsAmong(e *types.Expr, tokens []preprocess.Token) bool {
	return len(e.Tokens) > 0 && slices.Contains(tokens, e.Tokens[0])
}

// isFromMacroBody reports whether a call's closing bracket is written in a macro, which may use an argument in many ways.
func isFromMacroBody(call *types.Expr) bool {
	last := &call.Tokens[len(call.Tokens)-1]
	return last.FromMacro() && !last.FromArgument()
}

// outputLabel does not repeat a name that the argument has too.
func outputLabel(param *types.Symbol, argument []preprocess.Token) string {
	label := "out"
	if param.Qualifiers.Has(types.In) {
		label = "inout"
	}
	if strings.EqualFold(argument[len(argument)-1].String(), param.String()) {
		return label
	}
	return label + " " + param.String()
}

func isLiteral(tokens []preprocess.Token) bool {
	if len(tokens) == 2 && (tokens[0].Name == '-' || tokens[0].Name == '+') {
		tokens = tokens[1:]
	}
	return len(tokens) == 1 && (tokens[0].Kind == preprocess.Number || tokens[0].String() == "true" || tokens[0].String() == "false")
}
