#!/bin/sh
# Regenerates the parser and its Go constants from grammar.js, then runs the corpus tests.
# With --check, changes nothing and fails if the committed files differ.
# Needs node, gofmt, a C compiler, and either the pinned tree-sitter or cargo.
set -eu

version=0.25.10
generated="constants.go src/parser.c src/grammar.json src/node-types.json
  src/tree_sitter/alloc.h src/tree_sitter/array.h src/tree_sitter/parser.h"

case "$*" in
  '') check=false ;;
  --check) check=true ;;
  *) echo "usage: $0 [--check]" >&2; exit 2 ;;
esac

here=$(cd "$(dirname "$0")" && pwd)
tools=$(dirname "$here")/.tools

is_pinned() { [ "$("$1" --version 2>/dev/null | cut -d' ' -f2)" = "$version" ]; }

cli=tree-sitter
if ! is_pinned "$cli"; then
  cli=$tools/bin/tree-sitter
  is_pinned "$cli" || cargo install tree-sitter-cli --version "$version" --locked --root "$tools"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/src"
cp -R "$here/grammar.js" "$here/tree-sitter.json" "$here/queries" "$here/test" "$work"
cp "$here/src/scanner.c" "$work/src"
cd "$work"

"$cli" generate --abi 14
node "$here/constants.js" src/parser.c > constants.go

# Go's build cache does not watch src/, so the parser's checksum goes where it does look.
printf '\n// Checksum of the parser, which makes Go rebuild when it changes: %s\n' \
  "$(cat src/parser.c src/scanner.c | cksum)" >> constants.go
gofmt -w constants.go

for file in $generated; do
  if cmp -s "$file" "$here/$file"; then
    continue
  elif $check; then
    echo "treesitter/$file is out of date: run treesitter/generate.sh" >&2
    exit 1
  fi
  mkdir -p "$(dirname "$here/$file")"
  cp "$file" "$here/$file"
done

TREE_SITTER_LIBDIR=$work/lib "$cli" test
