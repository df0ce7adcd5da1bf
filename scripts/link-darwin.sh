#!/usr/bin/env bash
# Links for macOS with zig. Go names two of Apple's libraries that zig has no stubs for and that hlsl-lsp does not call.
# If it ever did, the link would fail on the missing symbol.
set -euo pipefail

arguments=()
while [ $# -gt 0 ]; do
  case "$1 ${2-}" in
    '-lresolv '*) ;;
    '-framework CoreFoundation') shift ;;
    *) arguments+=("$1") ;;
  esac
  shift
done
exec "${ZIG:-python-zig}" cc -target aarch64-macos "${arguments[@]}"
