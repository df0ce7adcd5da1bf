// cgo compiles only this directory, and tree-sitter's tools expect the parser in src/.
#include "src/parser.c"
#include "src/scanner.c"
