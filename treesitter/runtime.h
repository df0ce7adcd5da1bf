// The part of tree-sitter's C interface that we call. The runtime comes from
// github.com/smacker/go-tree-sitter, whose header is not on our include path. The structs are passed
// by value, so they must match the version that go.mod pins.

#ifndef HLSL_RUNTIME_H
#define HLSL_RUNTIME_H

#include <stdbool.h>
#include <stdint.h>

typedef struct TSLanguage TSLanguage;
typedef struct TSParser TSParser;
typedef struct TSTree TSTree;

typedef struct { uint32_t row, column; } TSPoint;
typedef struct { uint32_t context[4]; const void *id; const TSTree *tree; } TSNode;
typedef struct { const void *tree, *id; uint32_t context[3]; } TSTreeCursor;
typedef struct { uint32_t start_byte, old_end_byte, new_end_byte; TSPoint start, old_end, new_end; } TSInputEdit;
typedef struct { void *payload; void (*log)(void *payload, int type, const char *message); } TSLogger;

typedef struct {
  void *payload;
  const char *(*read)(void *payload, uint32_t offset, TSPoint point, uint32_t *length);
  int encoding; // zero is UTF-8
} TSInput;

const TSLanguage *tree_sitter_hlsl(void);

TSParser *ts_parser_new(void);
void ts_parser_delete(TSParser *);
void ts_parser_reset(TSParser *);
bool ts_parser_set_language(TSParser *, const TSLanguage *);
void ts_parser_set_logger(TSParser *, TSLogger);
void ts_parser_set_timeout_micros(TSParser *, uint64_t);
TSTree *ts_parser_parse(TSParser *, const TSTree *old, TSInput);
TSTree *ts_parser_parse_string(TSParser *, const TSTree *old, const char *text, uint32_t length);

void ts_tree_delete(TSTree *);
void ts_tree_edit(TSTree *, const TSInputEdit *);
TSNode ts_tree_root_node(const TSTree *);

uint32_t ts_node_descendant_count(TSNode);
uint32_t ts_node_start_byte(TSNode);
uint32_t ts_node_end_byte(TSNode);
uint16_t ts_node_symbol(TSNode);
bool ts_node_has_error(TSNode);
bool ts_node_is_missing(TSNode);
bool ts_node_is_named(TSNode);

TSTreeCursor ts_tree_cursor_new(TSNode);
void ts_tree_cursor_delete(TSTreeCursor *);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
uint16_t ts_tree_cursor_current_field_id(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);

#endif
