package project

import (
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/source"
)

// fileFacts is what one version of a file says in any shader.
type fileFacts struct {
	file     *source.File
	comments config.Comments
	// compilerStage and engineStage say that the text names DXC's, or an engine's, macros for the stage.
	compilerStage, engineStage bool
}

func (s *Snapshot) factsOf(file *source.File) *fileFacts {
	known, _ := s.workspace.facts.Load(file.ID)
	if facts, ok := known.(*fileFacts); ok && facts.file == file {
		return facts
	}
	facts := &fileFacts{file: file}
	mentions := func(word string) bool { return strings.Contains(file.Text, word) }
	if mentions("hlsl-lsp:") {
		facts.comments = config.ParseComments(file, s.Scan(file).Comments, s.workspace.ruleNames)
	}
	if mentions("SHADER") {
		facts.compilerStage = mentions("__SHADER_TARGET_STAGE")
		facts.engineStage = mentions("SHADER_STAGE_") || mentions("PIXELSHADER") || mentions("VERTEXSHADER") || mentions("COMPUTESHADER")
	}
	s.workspace.facts.Store(file.ID, facts)
	return facts
}

// Comments is what the "// hlsl-lsp:" comments of a file say.
func (s *Snapshot) Comments(file *source.File) *config.Comments { return &s.factsOf(file).comments }
