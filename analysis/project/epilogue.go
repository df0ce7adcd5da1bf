package project

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
)

// WithEpilogue is a copy of a plan in which some text of ours follows the shader's.
func WithEpilogue(plan *Plan, text string) *Plan {
	name := fmt.Sprintf("added-%x.hlsl", sha256.Sum256([]byte(text)))
	path, changed := source.AddBuiltIn(name, text, false), *plan
	changed.Preprocess.Epilogue = name
	changed.Preprocess.Fallback = func(include, from string) (string, bool) {
		if include == name || plan.Preprocess.Fallback == nil {
			return path, include == name
		}
		return plan.Preprocess.Fallback(include, from)
	}
	return &changed
}

// Expand preprocesses an expression with the macros that a shader has at its end.
func (s *Snapshot) Expand(ctx context.Context, plan *Plan, expression string) ([]preprocess.Token, error) {
	if strings.Contains(expression, "#") {
		return nil, errors.New("an expression cannot hold a #")
	}
	plan = WithEpilogue(plan, "\n"+expression+"\n")
	text := s.Preprocess(ctx, plan)
	var tokens []preprocess.Token
	for _, run := range text.Runs {
		if filepath.Base(s.Path(run.File)) == plan.Preprocess.Epilogue {
			tokens = append(tokens, run.Tokens...)
		}
	}
	return tokens, ctx.Err()
}

// ReaderFor gives a host the files that a plan's shader names.
func (s *Snapshot) ReaderFor(plan *Plan) host.Reader { return hostReader{s, plan} }
