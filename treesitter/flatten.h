#ifndef HLSL_FLATTEN_H
#define HLSL_FLATTEN_H

#include <stdbool.h>
#include <stdint.h>

// The layout of Go's Node.
typedef struct {
  uint16_t kind;
  uint8_t field, flags;
  uint32_t start, end, next;
} hlsl_node;

// The nodes belong to the parser, until its next parse. A count of zero means that time ran out.
typedef struct {
  hlsl_node *nodes;
  uint32_t count;
  uint32_t error_offset;
  bool has_error;
} hlsl_result;

// Bytes start..old_end of the previous text became start..new_end.
typedef struct {
  uint32_t start, old_end, new_end;
  uint32_t start_row, start_column, old_end_row, old_end_column, new_end_row, new_end_column;
} hlsl_edit;

typedef struct hlsl_parser hlsl_parser;

hlsl_parser *hlsl_parser_new(void);
void hlsl_parser_delete(hlsl_parser *parser);

// Parses the text and frees tree-sitter's tree.
hlsl_result hlsl_parse(hlsl_parser *parser, const char *text, uint32_t length, uint64_t limit_micros);

// Parses the text with the help of the tree that the previous call kept, and keeps the new one.
hlsl_result hlsl_reparse(hlsl_parser *parser, const char *text, uint32_t length, uint64_t limit_micros, hlsl_edit edit);

#endif
