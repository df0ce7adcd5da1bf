package treesitter

// IsKeyword reports whether the grammar treats a word specially anywhere. That includes words that
// are also ordinary names, such as "sample", and the scalar, vector and matrix types. Any other word
// can be replaced by another without changing the shape of a tree.
func IsKeyword(word string) bool {
	switch word {
	case "CompileShader", "Pass", "Technique", "_Static_assert", "__const", "__decltype", "__inline", "break", "case", "cbuffer",
		"center", "centroid", "class", "column_major", "compile", "const", "continue", "default",
		"discard", "do", "else", "enum", "export", "extern", "false", "for", "globallycoherent", "groupshared",
		"if", "in", "indices", "inline", "inout", "interface", "line", "lineadj", "linear", "namespace",
		"nointerpolation", "noperspective", "operator", "out", "packoffset", "pass", "payload", "point",
		"precise", "primitives", "private", "protected", "public", "register", "reordercoherent", "return",
		"row_major", "sample", "sampler_state", "shared", "sizeof", "snorm", "static",
		"struct", "switch", "tbuffer", "technique", "technique10", "technique11", "template", "this",
		"triangle", "triangleadj", "true", "typedef", "typename", "uniform", "unorm", "unsigned", "using",
		"vertices", "void", "volatile", "while":
		return true
	}
	return IsPrimitiveType(word)
}

// IsPrimitiveType reports whether a word is a scalar, vector or matrix type. The grammar treats all alike.
func IsPrimitiveType(word string) bool {
	switch withoutDimensions(word) {
	case "bool", "double", "dword", "float", "float16_t", "float32_t", "float64_t", "half", "int", "int16_t",
		"int32_t", "int64_t", "int8_t4_packed", "min10float", "min12int", "min16float", "min16int", "min16uint",
		"uint", "uint16_t", "uint32_t", "uint64_t", "uint8_t4_packed":
		return true
	}
	return false
}

// withoutDimensions removes the "3" of a vector's name or the "3x4" of a matrix's.
func withoutDimensions(word string) string {
	n := len(word)
	switch {
	case n == 0 || !isDimension(word[n-1]):
		return word
	case n > 3 && word[n-2] == 'x' && isDimension(word[n-3]):
		return word[:n-3]
	}
	return word[:n-1]
}

func isDimension(c byte) bool { return '1' <= c && c <= '4' }
