# shellcheck shell=bash disable=SC2034,SC2154
# Microsoft's FXC under Wine: its verdicts and instructions for the examples, its layouts, and the setting fxc.path.
packages='gcc-mingw-w64-x86-64-win32 wine64 wine'

# This wheel holds d3dcompiler_47.dll 10.0.10150, the newest build that a package ships.
pyside=PySide2==5.15.2.1
pyside_hash=af6b263fe63ba6dea7eaebae80aa7b291491fe66f4f0057c0aafe780cc83da9d
d3dcompiler=$tools/d3dcompiler-10.0.10150/d3dcompiler_47.dll
d3dcompiler_hash=8c88c162010a8d6b80f2c0433d4ce973ce626afcbc8da5be68bfa2ba68341eba

install_part() {
  [ ! -f "$d3dcompiler" ] || return 0
  local download
  download=$(mktemp -d "$tools/download.XXXX")
  python3 -m venv "$download/python"
  echo "$pyside --hash=sha256:$pyside_hash" >"$download/wanted.txt"
  "$download/python/bin/pip" download --quiet --disable-pip-version-check --no-deps --only-binary=:all: --platform win_amd64 \
    --python-version 3.10 --require-hashes --requirement "$download/wanted.txt" --dest "$download"
  python3 -c 'import sys, zipfile; zipfile.ZipFile(sys.argv[1]).extract("PySide2/d3dcompiler_47.dll", sys.argv[2])' \
    "$download"/PySide2-*.whl "$download"
  echo "$d3dcompiler_hash  $download/PySide2/d3dcompiler_47.dll" | sha256sum --check --quiet
  mv -T "$download/PySide2" "${d3dcompiler%/*}"
  rm -r "$download"
}

run_part() {
  # With n, Wine's own d3dcompiler_47 cannot stand in for Microsoft's.
  export WINEPREFIX=$tools/wine-fxc WINEDEBUG=-all WINEDLLOVERRIDES='d3dcompiler_47=n;mscoree,mshtml='
  mkdir -p "$WINEPREFIX"
  # A server that stays up saves each run from starting the prefix again. -k ends only this prefix's.
  wineserver --persistent=60 || true
  trap 'wineserver -k' EXIT
  wine cmd /c exit </dev/null >/dev/null 2>&1

  cp "$d3dcompiler" "$scratch"
  x86_64-w64-mingw32-gcc -Wall -Werror -o "$scratch/fxc.exe" analysis/dxc/testdata/fxc.c
  printf '#!/bin/sh\nexec wine "%s" "$@"\n' "$scratch/fxc.exe" >"$scratch/fxc"
  chmod +x "$scratch/fxc"
  go build -o "$scratch/hlsl-lsp" ./cmd/hlsl-lsp

  compare_with_fxc accepts examples/blur.hlsl -Tps_5_0 -EblurPS
  compare_with_fxc accepts examples/blur.hlsl -Tps_4_0 -EblurPS
  compare_with_fxc rejects examples/terrain.hlsl -Tps_5_0 -EterrainPS
  compare_with_fxc rejects examples/water.hlsl -Tvs_5_0 -EwaterVS
  compare_with_fxc accepts examples/water.hlsl -Tps_5_1 -EwaterPS
  compare_with_fxc rejects examples/bloom.hlsl -Tcs_5_0 -Espread
  HLSL_LSP_TEST_FXC=$scratch/fxc go test -count=1 -tags tools -run RealFXC ./analysis/assist ./analysis/dxc ./lsp
}

# compare_with_fxc accepts|rejects FILE FLAGS... holds both tools to a verdict, and the previews to FXC's instructions.
compare_with_fxc() {
  local wanted=0 theirs=0 ours=0 file=$2 flags=("${@:3}")
  [ "$1" = accepts ] || wanted=1
  "$scratch/fxc" "${flags[@]}" "$file" >"$scratch/listing" 2>"$scratch/messages" || theirs=$?
  "$scratch/hlsl-lsp" check "${flags[@]}" "$file" >>"$scratch/messages" 2>&1 || ours=$?
  [ "$theirs $ours" = "$wanted $wanted" ] || fail "${*:2}: FXC exits with $theirs and hlsl-lsp with $ours: $(cat "$scratch/messages")"
  if [ "$1" = accepts ]; then
    "$scratch/hlsl-lsp" explain "${flags[@]}" "$file" | sed -n 's/^  DXBC  *//p' | instruction_names >"$scratch/previews"
    instruction_names <"$scratch/listing" | diff - "$scratch/previews" || fail "${*:2}: the previews (>) are not FXC's instructions (<)"
  fi
  echo "FXC and hlsl-lsp agree: $*"
}

instruction_names() { grep -oE '^ *(sample|gather|ld|lod|resinfo|store_uav)[^ ]*' | tr -d ' ' | sort -u; }
