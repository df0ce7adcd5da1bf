# shellcheck shell=bash disable=SC2034,SC2154
# The linux-x64 archive: its binary is static and works, and its notices name all that is linked.
packages='libtree-sitter0 zip binutils'

run_part() {
  unpack_release linux-x64 "$scratch"
  local binary=$scratch/hlsl-lsp/hlsl-lsp modules module
  [[ $(readelf --dynamic "$binary") = *'no dynamic section'* ]] || fail "the binary is not static"
  [ "$("$binary" --version)" = 'hlsl-lsp test (linux/amd64)' ] || fail "--version does not name the build"
  modules=$(go version -m "$binary" | awk '$1 == "dep" { print $2 "@" $3 }')
  for module in ${modules:?} 'The tree-sitter runtime' 'The C library'; do
    grep -qF "======== $module" "$scratch/hlsl-lsp/THIRD-PARTY-NOTICES.txt" || fail "the notices lack $module"
  done
  HLSL_LSP_TEST_BINARY=$binary go test -count=1 -run '^TestProcess' ./cmd/hlsl-lsp
}
