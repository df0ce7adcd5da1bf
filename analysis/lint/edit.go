package lint

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// The functions here return no edits where a macro produced the text, or where the place is shared
// by the instances of a template.

func (p *pass) text(span source.Span) string { return p.Source.File(span.File).Slice(span) }

// written is the span of tokens that stand in a file as they are, or as whole macro uses.
func (p *pass) written(tokens []preprocess.Token) (source.Span, bool) {
	span := syntax.Span(tokens)
	if span.File == 0 || tokens[len(tokens)-1].Site().File != span.File {
		return span, false
	}
	for _, edge := range []*preprocess.Token{&tokens[0], &tokens[len(tokens)-1]} {
		if !edge.FromMacro() {
			continue
		}
		site, own := edge.Site(), 0
		for i := range tokens {
			if tokens[i].Site() == site {
				own++
			}
		}
		if own != len(p.Source.ExpansionAt(site.File, site.Start)) {
			return span, false
		}
	}
	return span, true
}

func startOf(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.Start, End: span.Start}
}

func endOf(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.End, End: span.End}
}

func replaceToken(token *preprocess.Token, text string) []Edit {
	if token.FromMacro() || token.Site().File == 0 {
		return nil
	}
	return []Edit{{token.Site(), text}}
}

// wrap rewrites an expression. The format's %s stands for its text.
func (p *pass) wrap(e *types.Expr, format string) []Edit {
	span, ok := p.written(e.Tokens)
	if !ok {
		return nil
	}
	before, after, _ := strings.Cut(format, "%s")
	var edits []Edit
	if before != "" {
		edits = append(edits, Edit{startOf(span), before})
	}
	return append(edits, Edit{endOf(span), after})
}

// prefixed writes text in front of an expression.
func (p *pass) prefixed(e *types.Expr, text string) []Edit {
	span, ok := p.written(e.Tokens)
	if !ok {
		return nil
	}
	return []Edit{{startOf(span), text}}
}

// isPostfix reports whether a swizzle can follow the expression without parentheses.
func isPostfix(e *types.Expr) bool {
	switch e.Written().Op {
	case types.OpVariable, types.OpField, types.OpSwizzle, types.OpIndex, types.OpConstruct, types.OpCall,
		types.OpIntrinsic, types.OpMethod, types.OpTexture:
		return true
	}
	return false
}

// firstComponents keeps the first n components of a vector.
func (p *pass) firstComponents(e *types.Expr, n int) []Edit {
	if e.Type.Kind != types.Vector {
		return nil
	}
	last := &e.Tokens[len(e.Tokens)-1]
	if e.Op == types.OpSwizzle && last.Kind == preprocess.Identifier && !strings.HasPrefix(last.String(), "_") {
		return replaceToken(last, last.String()[:n])
	}
	if isPostfix(e) {
		return p.wrap(e, "%s."+"xyzw"[:n])
	}
	return p.wrap(e, "(%s)."+"xyzw"[:n])
}

// padded widens a vector with zeros.
func (p *pass) padded(e *types.Expr, to *types.Type) []Edit {
	return p.wrap(e, to.String()+"(%s"+strings.Repeat(", 0", to.Width()-e.Type.Width())+")")
}

// rewrite describes a call turned into another method of the same object.
type rewrite struct {
	overload *catalog.Overload
	edits    []Edit
}

// rewriteCall changes a call's method, keeping each argument whose role the new method has. given
// sets the text of an argument, or drops it if that is empty.
func (p *pass) rewriteCall(call *types.TextureCall, name string, given map[catalog.Role]string) rewrite {
	method := call.Object.Method(name)
	if method == nil || call.Name == nil || call.Name.FromMacro() || call.Overload.Has(catalog.FourOffsets|catalog.Packed) ||
		method.Overloads[0].Has(catalog.Packed) {
		return rewrite{}
	}
	spans := make([]source.Span, len(call.Args))
	texts := map[catalog.Role]string{}
	for i, arg := range call.Args {
		var ok bool
		if spans[i], ok = p.written(arg.Tokens); !ok {
			return rewrite{}
		}
		texts[roleOf(&call.Overload.Params[i])] = p.text(spans[i])
	}
	for role, text := range given {
		texts[role] = text
	}
	var chosen *catalog.Overload
	kept := 0
	for _, overload := range method.Overloads {
		used := 0
		for i := range overload.Params {
			if texts[roleOf(&overload.Params[i])] != "" {
				used++
			}
		}
		if used > kept && !overload.Has(catalog.FourOffsets) {
			chosen, kept = overload, used
		}
	}
	if chosen == nil {
		return rewrite{}
	}
	args := make([]string, len(chosen.Params))
	for i := range args {
		if args[i] = texts[roleOf(&chosen.Params[i])]; args[i] == "" {
			args[i] = "0"
		}
	}
	edits := p.argumentEdits(spans, args)
	if name != call.Name.String() {
		edits = append(replaceToken(call.Name, name), edits...)
	}
	return rewrite{chosen, edits}
}

func roleOf(param *catalog.Param) catalog.Role {
	if param.Role.IsSampler() {
		return catalog.Sampler
	}
	return param.Role
}

// argumentEdits turns one argument list into another, and leaves alone what they share at both ends.
func (p *pass) argumentEdits(old []source.Span, args []string) []Edit {
	head := 0
	for head < min(len(old), len(args)) && p.text(old[head]) == args[head] {
		head++
	}
	tail := 0
	for tail < min(len(old), len(args))-head && p.text(old[len(old)-1-tail]) == args[len(args)-1-tail] {
		tail++
	}
	removed, added := old[head:len(old)-tail], args[head:len(args)-tail]
	span := source.Span{File: old[0].File}
	switch {
	case len(removed) == 0 && len(added) == 0:
		return nil
	case head == 0:
		span.Start, span.End = old[0].Start, old[len(old)-1].End
		return []Edit{{span, strings.Join(args, ", ")}}
	}
	span.Start, span.End = old[head-1].End, old[len(old)-tail-1].End
	return []Edit{{span, strings.Join(append([]string{""}, added...), ", ")}}
}

// statementPath lists the statements from a function's block down to the one that holds an expression.
func statementPath(s *types.Stmt, e *types.Expr) []*types.Stmt {
	if s == nil {
		return nil
	}
	for _, child := range s.Children {
		if path := statementPath(child, e); path != nil {
			return append([]*types.Stmt{s}, path...)
		}
	}
	if slices.Contains(slices.Collect(s.Exprs()), e) {
		return []*types.Stmt{s}
	}
	return nil
}

// insertBefore puts lines in front of the last statement of a path, with braces if it needs them.
func (p *pass) insertBefore(path []*types.Stmt, lines ...string) []Edit {
	// The clauses of a for loop and the variables of one declaration are not statements in the text.
	for len(path) > 1 && path[len(path)-2].Kind == types.StmtBlock && path[len(path)-2].Tokens[0].Name != '{' {
		path = path[:len(path)-1]
	}
	if len(path) < 2 {
		return nil
	}
	s, parent := path[len(path)-1], path[len(path)-2]
	span, ok := p.written(s.Tokens)
	if !ok {
		return nil
	}
	file := p.Source.File(span.File)
	if s.Kind != types.StmtExpr && s.Kind != types.StmtVariable {
		span.Start = beforeAttributes(parent.Tokens, span.Start)
	}
	start, end := startOf(span), endOf(span)
	if parent.Kind != types.StmtBlock {
		if s.Kind == types.StmtVariable {
			return nil
		}
		return []Edit{{start, "{ " + strings.Join(lines, " ") + " "}, {end, " }"}}
	}
	separator := " "
	lineStart := file.LineStart(file.Line(span.Start))
	if indent := file.Text[lineStart:span.Start]; strings.TrimSpace(indent) == "" {
		separator = lineEnd(file.Text[:lineStart]) + indent
	}
	return []Edit{{start, strings.Join(lines, separator) + separator}}
}

// beforeAttributes moves an offset back over the [attributes] that stand just before it.
func beforeAttributes(tokens []preprocess.Token, offset uint32) uint32 {
	i := slices.IndexFunc(tokens, func(t preprocess.Token) bool { return t.Site().Start == offset })
	for i > 0 && tokens[i-1].Name == ']' {
		for i--; i > 0 && tokens[i].Name != '['; {
			i--
		}
		offset = tokens[i].Site().Start
	}
	return offset
}

func lineEnd(before string) string {
	switch {
	case strings.HasSuffix(before, "\r\n"):
		return "\r\n"
	case strings.HasSuffix(before, "\r"):
		return "\r"
	}
	return "\n"
}

// freshName is a name that no token of the function has.
func freshName(f *types.Function, wanted string) string {
	name := wanted
	for n := 2; slices.ContainsFunc(f.Symbol.Tokens, func(t preprocess.Token) bool { return t.String() == name }); n++ {
		name = fmt.Sprint(wanted, n)
	}
	return name
}

// lastWord is the name that an expression ends in, such as "uv" for "input.uv.xy", or "".
func lastWord(e *types.Expr) string {
	for e.Op == types.OpSwizzle || e.Op == types.OpIndex || e.Op == types.OpConvert {
		e = e.Args[0]
	}
	if e.Op == types.OpVariable || e.Op == types.OpField {
		return e.Symbol.String()
	}
	return ""
}

// isZero reports whether an expression is a constant whose components are all 0.
func isZero(e *types.Expr) bool {
	values, ok := types.Constant(e)
	return ok && !slices.ContainsFunc(values, types.Value.IsTrue)
}

// hasEffects reports whether evaluating an expression twice, or not at all, could make a difference.
func hasEffects(e *types.Expr) bool {
	for part := range e.All() {
		if part.Op.MayWrite() {
			return true
		}
	}
	return false
}
