# shellcheck shell=bash disable=SC2034,SC2154
# The win32-x64 archive under Wine, and the Go tests of the packages that handle paths, files or processes.
# HLSL_LSP_WINE_PACKAGES=./... runs all the Go tests there.
packages='gcc-mingw-w64-x86-64-win32 wine64 wine libtree-sitter0 zip unzip'

run_part() {
  export WINEPREFIX=$tools/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
  make_prefix
  # A server that stays up saves each test from starting the prefix again. -k ends only this prefix's.
  wineserver --persistent=60 || true
  trap 'wineserver -k' EXIT
  wine cmd /c exit </dev/null >/dev/null 2>&1

  unpack_release win32-x64 "$scratch"
  [ "$(wine "$scratch/hlsl-lsp/hlsl-lsp.exe" --version)" = 'hlsl-lsp test (windows/amd64)' ] || fail "--version does not name the build"

  # Wine 8 lacks the call with which Go removes folders, so tests switch to Go's way for older file systems.
  printf '%s\n' 'package testing' 'import "internal/syscall/windows"' 'func init() { windows.TestDeleteatFallback = true }' >"$tools/wine.go"
  printf '{"Replace": {"%s": "%s"}}' "$(go env GOROOT)/src/testing/wine.go" "$tools/wine.go" >"$scratch/overlay.json"
  local tested
  read -ra tested <<<"${HLSL_LSP_WINE_PACKAGES:-./cmd/... ./lsp/... ./analysis/source ./analysis/config ./analysis/dxc ./analysis/fix ./analysis/sampler/texfile}"
  HLSL_LSP_TEST_BINARY=Z:$scratch/hlsl-lsp/hlsl-lsp.exe go_for win32-x64 test -vet=off -overlay "$scratch/overlay.json" -exec wine "${tested[@]}"
}

# Go's runtime takes random numbers from a library that Wine 8 lacks, so the prefix gets a stand-in.
make_prefix() {
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [ ! -f "$library" ] || return 0
  wine wineboot --init </dev/null >/dev/null 2>&1
  wineserver --wait
  [ ! -f "$library" ] || return 0
  x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, (ULONG)count); }
C
}
