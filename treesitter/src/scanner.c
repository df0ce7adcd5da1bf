// Decides whether "<" opens a template argument list, and splits ">>" where it closes two.
//
// A compiler asks whether the name before "<" is a template. We know no names, so we look for the
// matching ">" and judge by what lies before and after it. The scanner keeps no state.

#include "tree_sitter/parser.h"

#include <string.h>

// In the order of the grammar's externals.
enum { TEMPLATE_OPEN, TEMPLATE_CLOSE, LESS_MAY_FOLLOW, DECLARATOR_MAY_FOLLOW, RECOVERING };

// Bounds the search, which a long list of comparisons would otherwise make quadratic.
enum { MAX_ARGUMENT_TOKENS = 512 };

// What the search saw outside any nested brackets.
typedef struct {
  bool empty;
  bool has_type;       // the first argument is a built-in type, as in "<float, ..."
  bool several;        // a comma, as between two comparisons in a call
  bool like_condition; // an operator that is usual between comparisons and rare in arguments
} Arguments;

static bool is_space(int32_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static bool is_word(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_' || c == '$' || c >= 0x80;
}

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool consume(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

// Skips spaces and comments. A slash that opens no comment is skipped too: it is a division.
static void skip_blanks(TSLexer *lexer) {
  for (;;) {
    while (is_space(lexer->lookahead)) advance(lexer);
    if (!consume(lexer, '/')) return;
    if (consume(lexer, '/')) {
      while (lexer->lookahead && lexer->lookahead != '\n') advance(lexer);
    } else if (consume(lexer, '*')) {
      while (lexer->lookahead) {
        if (!consume(lexer, '*')) advance(lexer);
        else if (consume(lexer, '/')) break;
      }
    }
  }
}

// Consumes a word and reports whether it is one of the everyday scalar, vector or matrix names.
static bool consume_word(TSLexer *lexer) {
  static const char *const scalars[] = {"bool", "double", "float", "int", "uint"};
  char word[12];
  size_t length = 0;
  for (; is_word(lexer->lookahead); advance(lexer), length++) {
    if (length < sizeof word) word[length] = lexer->lookahead < 0x80 ? (char)lexer->lookahead : '?';
  }
  if (length > sizeof word) return false;
  if (length > 3 && word[length - 2] == 'x' && word[length - 1] >= '1' && word[length - 1] <= '4' &&
      is_digit(word[length - 3])) {
    length -= 2;
  }
  if (word[length - 1] >= '1' && word[length - 1] <= '4') length--;
  for (size_t i = 0; i < sizeof scalars / sizeof *scalars; i++) {
    if (strlen(scalars[i]) == length && memcmp(scalars[i], word, length) == 0) return true;
  }
  return false;
}

// Moves past the ">" that matches the "<" just consumed, if there is one in this expression.
static bool find_close(TSLexer *lexer, Arguments *seen) {
  unsigned angles = 1, brackets = 0;
  for (unsigned count = 0; count < MAX_ARGUMENT_TOKENS; count++) {
    skip_blanks(lexer);
    int32_t c = lexer->lookahead;
    bool outermost = angles == 1 && brackets == 0;
    if (is_word(c)) {
      if (consume_word(lexer) && count == 0) {
        skip_blanks(lexer);
        seen->has_type = lexer->lookahead == ',' || lexer->lookahead == '>';
      }
      continue;
    }
    if (c == 0 || c == ';' || c == '{' || c == '}' || c == '"') return false;
    advance(lexer);
    if (c == '(' || c == '[') {
      brackets++;
    } else if (c == ')' || c == ']') {
      if (brackets-- == 0) return false;
    } else if (brackets > 0) {
      continue;
    } else if (c == '<') {
      if (!consume(lexer, '<') && !consume(lexer, '=')) angles++;
    } else if (c == '>') {
      if (consume(lexer, '=')) {
        seen->like_condition |= outermost;
      } else if (--angles == 0) {
        seen->empty = count == 0;
        return true;
      }
    } else if (c == ',') {
      seen->several |= outermost;
    } else if (c == '=' || c == '!') {
      if (consume(lexer, '=')) seen->like_condition |= outermost;
      else if (c == '=') return false;
    } else if (c == '&' || c == '^' || c == '?' || c == '.' || (c == '|' && consume(lexer, '|'))) {
      seen->like_condition |= outermost;
    }
  }
  return false;
}

// Reports whether the "<" just consumed opens arguments, where it could also be something else.
static bool opens_arguments(TSLexer *lexer, const bool *valid) {
  Arguments seen = {false, false, false, false};
  if (!find_close(lexer, &seen)) return false;
  if (seen.has_type) return true;
  if (lexer->lookahead == '>') return valid[TEMPLATE_CLOSE];
  skip_blanks(lexer);
  int32_t next = lexer->lookahead;
  if (is_word(next)) {
    if (is_digit(next)) return false;
    if (valid[DECLARATOR_MAY_FOLLOW]) return true;
    // "T<x> name = ..." in a condition.
    consume_word(lexer);
    skip_blanks(lexer);
    return consume(lexer, '=') && lexer->lookahead != '=';
  }
  switch (next) {
  case '(':
    advance(lexer);
    skip_blanks(lexer);
    return !seen.like_condition || lexer->lookahead == ')';
  case ':':
    advance(lexer);
    return lexer->lookahead == ':' || !seen.empty;
  case '-': case '+':
    // "size<T> - 1" is far likelier than a comparison of a comparison.
    return !seen.like_condition && !seen.several && !seen.empty;
  case '!': case '~': case '.': case '\'':
    return false;
  case ';': case '=': case '{':
    // An empty pair here is an effect's annotations.
    return !seen.empty;
  default:
    // No operand starts like this, so the ">" cannot be a comparison.
    return true;
  }
}

bool tree_sitter_hlsl_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (valid[TEMPLATE_CLOSE] && !valid[RECOVERING] && consume(lexer, '>')) {
    lexer->result_symbol = TEMPLATE_CLOSE;
    return true;
  }
  if (!valid[TEMPLATE_OPEN] || !consume(lexer, '<')) return false;
  if (lexer->lookahead == '<' || lexer->lookahead == '=') return false;
  lexer->mark_end(lexer);
  lexer->result_symbol = TEMPLATE_OPEN;
  return !valid[LESS_MAY_FOLLOW] || opens_arguments(lexer, valid);
}

void *tree_sitter_hlsl_external_scanner_create(void) { return NULL; }
void tree_sitter_hlsl_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_hlsl_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload, (void)buffer;
  return 0;
}

void tree_sitter_hlsl_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload, (void)buffer, (void)length;
}
