// Parses and copies the tree into one array, so that Go crosses into C once per parse.

#include "flatten.h"
#include "runtime.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KIND_ERROR = 0xffff, FLAG_MISSING = 1 };

struct hlsl_parser {
  TSParser *runtime;
  TSTree *kept; // never has an error
  hlsl_node *nodes;
  uint32_t capacity;
};

hlsl_parser *hlsl_parser_new(void) {
  hlsl_parser *parser = calloc(1, sizeof *parser);
  if (!parser) abort(); // as the runtime does
  parser->runtime = ts_parser_new();
  if (!ts_parser_set_language(parser->runtime, tree_sitter_hlsl())) {
    hlsl_parser_delete(parser);
    return NULL;
  }
  return parser;
}

void hlsl_parser_delete(hlsl_parser *parser) {
  ts_tree_delete(parser->kept);
  ts_parser_delete(parser->runtime);
  free(parser->nodes);
  free(parser);
}

static void reserve(hlsl_parser *parser, uint32_t count) {
  if (count <= parser->capacity) return;
  free(parser->nodes);
  parser->capacity = count + count / 2;
  parser->nodes = malloc(parser->capacity * sizeof *parser->nodes);
  if (!parser->nodes) abort();
}

// Writes the nodes in pre-order. While a node's children are being written its `next` holds the
// index of its parent, which spares a stack.
static uint32_t flatten(TSNode root, bool has_error, hlsl_node *nodes) {
  TSTreeCursor cursor = ts_tree_cursor_new(root);
  uint32_t count = 0, parent = 0;
  for (;;) {
    TSNode node = ts_tree_cursor_current_node(&cursor);
    uint8_t field = (uint8_t)ts_tree_cursor_current_field_id(&cursor);
    bool named = ts_node_is_named(node), missing = has_error && ts_node_is_missing(node);
    if (named || field || missing) {
      uint32_t index = count++;
      nodes[index] = (hlsl_node){
          ts_node_symbol(node), field, missing ? FLAG_MISSING : 0, ts_node_start_byte(node), ts_node_end_byte(node), count,
      };
      if (named && ts_tree_cursor_goto_first_child(&cursor)) {
        nodes[index].next = parent;
        parent = index;
        continue;
      }
    }
    while (!ts_tree_cursor_goto_next_sibling(&cursor)) {
      if (!ts_tree_cursor_goto_parent(&cursor)) {
        ts_tree_cursor_delete(&cursor);
        return count;
      }
      uint32_t finished = parent;
      parent = nodes[finished].next;
      nodes[finished].next = count;
    }
  }
}

// A second parse of a text that has an error. The tree does not record where parsing first failed,
// but the runtime's log does. Logging is slow, so it runs only from `from` up to the failure.
typedef struct {
  TSParser *runtime;
  const char *text;
  uint32_t length, from, served;
  TSPoint farthest;
  bool failed;
} Probe;

static void probe_log(void *payload, int type, const char *message) {
  (void)type;
  Probe *probe = payload;
  TSPoint at;
  const char *row;
  if (strncmp(message, "resume version", 14) == 0) {
    // Every reading of the text has failed, and recovery begins.
    probe->failed = true;
  } else if (!probe->failed && strncmp(message, "process version", 15) == 0 && (row = strstr(message, "row:")) &&
             sscanf(row, "row:%u, col:%u", &at.row, &at.column) == 2) {
    if (at.row > probe->farthest.row || (at.row == probe->farthest.row && at.column > probe->farthest.column)) {
      probe->farthest = at;
    }
  }
}

static const char *probe_read(void *payload, uint32_t offset, TSPoint point, uint32_t *length) {
  (void)point;
  Probe *probe = payload;
  if (offset >= probe->from) ts_parser_set_logger(probe->runtime, (TSLogger){probe, probe_log});
  // After the failure the text ends with what has been served, and no sooner: the runtime reads an
  // invalid byte twice, and crashes if it has vanished.
  if (probe->failed) probe->length = probe->served;
  // Short chunks bring that end soon. They stop between characters.
  uint32_t end = offset + 32;
  while (end < probe->length && (probe->text[end] & 0xc0) == 0x80) end++;
  if (end > probe->length) end = probe->length;
  if (end > probe->served) probe->served = end;
  *length = offset < end ? end - offset : 0;
  return *length ? probe->text + offset : "";
}

static uint32_t first_failure(hlsl_parser *parser, const char *text, uint32_t length, uint32_t count) {
  uint32_t first = 0;
  while (first < count && parser->nodes[first].kind != KIND_ERROR && !parser->nodes[first].flags) first++;
  uint32_t marked = first < count ? parser->nodes[first].start : 0;

  // The log must be on before the last good token is read, so start two nodes early.
  uint32_t from = first < count && first > 2 ? parser->nodes[first - 2].start : 0;
  Probe probe = {parser->runtime, text, length, from > 64 ? from - 64 : 0, 0, {0, 0}, false};
  ts_tree_delete(ts_parser_parse(parser->runtime, NULL, (TSInput){&probe, probe_read, 0}));
  ts_parser_set_logger(parser->runtime, (TSLogger){NULL, NULL});
  ts_parser_reset(parser->runtime);
  if (!probe.failed) return marked;

  uint32_t offset = 0;
  for (uint32_t row = 0; row < probe.farthest.row && offset < length; offset++) row += text[offset] == '\n';
  offset += probe.farthest.column;
  while (offset < length && (text[offset] == ' ' || (text[offset] >= '\t' && text[offset] <= '\r'))) offset++;
  return offset < length ? offset : length;
}

static TSTree *run(hlsl_parser *parser, const TSTree *old, const char *text, uint32_t length, uint64_t limit_micros) {
  ts_parser_set_timeout_micros(parser->runtime, limit_micros);
  TSTree *tree = ts_parser_parse_string(parser->runtime, old, text, length);
  // An abandoned parse would otherwise resume on the next text.
  if (!tree) ts_parser_reset(parser->runtime);
  return tree;
}

static hlsl_result describe(hlsl_parser *parser, const TSTree *tree, const char *text, uint32_t length) {
  hlsl_result result = {NULL, 0, 0, true};
  if (!tree) return result;
  TSNode root = ts_tree_root_node(tree);
  reserve(parser, ts_node_descendant_count(root));
  result.nodes = parser->nodes;
  result.has_error = ts_node_has_error(root);
  result.count = flatten(root, result.has_error, parser->nodes);
  if (result.has_error) result.error_offset = first_failure(parser, text, length, result.count);
  return result;
}

hlsl_result hlsl_parse(hlsl_parser *parser, const char *text, uint32_t length, uint64_t limit_micros) {
  TSTree *tree = run(parser, NULL, text, length, limit_micros);
  hlsl_result result = describe(parser, tree, text, length);
  ts_tree_delete(tree);
  return result;
}

hlsl_result hlsl_reparse(hlsl_parser *parser, const char *text, uint32_t length, uint64_t limit_micros, hlsl_edit edit) {
  TSTree *tree = NULL;
  if (parser->kept) {
    ts_tree_edit(parser->kept, &(TSInputEdit){
        edit.start, edit.old_end, edit.new_end,
        {edit.start_row, edit.start_column}, {edit.old_end_row, edit.old_end_column}, {edit.new_end_row, edit.new_end_column},
    });
    tree = run(parser, parser->kept, text, length, limit_micros);
    ts_tree_delete(parser->kept);
    parser->kept = NULL;
  }
  // Recovery depends on which nodes were reused, so a tree with an error always comes from a fresh parse.
  if (!tree || ts_node_has_error(ts_tree_root_node(tree))) {
    ts_tree_delete(tree);
    tree = run(parser, NULL, text, length, limit_micros);
  }
  hlsl_result result = describe(parser, tree, text, length);
  if (result.has_error) ts_tree_delete(tree);
  else parser->kept = tree;
  return result;
}
