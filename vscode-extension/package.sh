#!/usr/bin/env bash
# Builds the VSIX for one target, with the server inside. Notices that lie beside the server go along.
set -euo pipefail
shopt -s inherit_errexit

if [ $# != 3 ]; then
  echo "usage: $0 TARGET SERVER_BINARY OUT.vsix" >&2
  exit 2
fi
target=$1 binary=$(realpath -m "$2") out=$(realpath -m "$3")

cd "$(dirname "$0")/.."
. scripts/common.sh
. vscode-extension/stage.sh
[ -f "$binary" ] || fail "the server $binary is not a file"
server=hlsl-lsp
[[ $target != win32-* ]] || server+=.exe

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage_extension "$work"
cd "$work/vscode-extension"
install -D -m 755 "$binary" "server/$server"
notices=${binary%/*}/THIRD-PARTY-NOTICES.txt
[ ! -f "$notices" ] || cp "$notices" server
node build.mjs
mkdir -p "${out%/*}"
node_modules/.bin/vsce package --no-dependencies --allow-missing-repository --skip-license --target "$target" --out "$out"
