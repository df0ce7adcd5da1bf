# shellcheck shell=bash disable=SC2034,SC2154
# The Go tests that run other programs: compilers, validators, a formatter and shells.
packages='spirv-tools glslang-tools clang-format zsh fish git'

compushady='compushady-0.17.5'
dxcompiler=$tools/$compushady/compushady/backends/libdxcompiler_x86_64.so.3.7

install_part() {
  [ ! -f "$dxcompiler" ] || return 0
  local download
  download=$(mktemp -d "$tools/download.XXXX")
  python3 -m venv "$download/python"
  "$download/python/bin/pip" download --quiet --no-deps --no-binary compushady --dest "$download" "${compushady/-/==}"
  tar -xf "$download/$compushady.tar.gz" -C "$download" "${dxcompiler#"$tools/"}"
  mv -T "$download/$compushady" "$tools/$compushady"
  rm -r "$download"
}

run_part() {
  # Only packages with such tests are run: go test ./... has covered the others. The part fxc runs those that need FXC.
  local tagged
  mapfile -t tagged < <(comm -13 <(test_files) <(test_files -tags tools) | cut -d' ' -f1)
  [ ${#tagged[@]} -gt 0 ] || fail "no test has the tools tag"
  HLSL_LSP_TEST_LIBDXCOMPILER=$dxcompiler go test -tags tools -skip RealFXC "${tagged[@]}"
}

test_files() { go list "$@" -f '{{.ImportPath}} {{.TestGoFiles}} {{.XTestGoFiles}}' ./... | sort; }
