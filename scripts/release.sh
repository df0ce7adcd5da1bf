#!/usr/bin/env bash
# Builds an archive and a VSIX for each target, and their checksums.
# Runs on Debian or Ubuntu, whose packages supply the cross compilers and the C libraries' licences.
set -euo pipefail
shopt -s inherit_errexit

usage() {
  echo "usage: $0 [--no-vsix] [--version NAME] [--out FOLDER] [linux-x64] [linux-arm64] [win32-x64] [darwin-arm64]" >&2
  exit 2
}

vsix=true version='' out='' targets=()
while [ $# -gt 0 ]; do
  case $1 in
    --no-vsix) vsix=false ;;
    --version) [ $# -gt 1 ] || usage; version=$2; shift ;;
    --out) [ $# -gt 1 ] || usage; out=$(realpath -m "$2"); shift ;;
    linux-x64 | linux-arm64 | win32-x64 | darwin-arm64) targets+=("$1") ;;
    *) usage ;;
  esac
  shift
done
[ ${#targets[@]} -gt 0 ] || targets=(linux-x64 linux-arm64 win32-x64 darwin-arm64)

cd "$(dirname "$0")/.."
. scripts/common.sh
out=${out:-$PWD/dist}
version=${version:-$(git describe --tags --always --dirty)}
[[ $version =~ ^[A-Za-z0-9._+-]+$ ]] || fail "the version '$version' may hold only letters, digits and . _ + -"
! $vsix || [ -x vscode-extension/package.sh ] || fail "vscode-extension/package.sh is missing; --no-vsix builds only the archives"

# runtime_package TARGET names the Debian package of the C library that is linked in. macOS has its own.
runtime_package() {
  case $1 in
    win32-x64) echo mingw-w64-common ;;
    linux-arm64) echo libc6-dev-arm64-cross ;;
    linux-x64) echo libc6-dev ;;
  esac
}

needed=(libtree-sitter0 zip)
for target in "${targets[@]}"; do
  [ "$target" = darwin-arm64 ] || needed+=("$(runtime_package "$target")")
done
missing=$(missing_packages "${needed[@]}")
[ -z "$missing" ] || fail "install these packages first: ${missing//$'\n'/ }"

# notice TITLE FILE... prints one component's licence.
notice() {
  printf '\n\n======== %s ========\n\n' "$1"
  cat "${@:2}"
}

notices() {
  local target=$1 modules module folder files runtime
  echo "hlsl-lsp $version for $target contains the following third-party software."
  notice "Go $(go env GOVERSION), its runtime and standard library" "$(go env GOROOT)/LICENSE"
  modules=$(go_for "$target" list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/hlsl-lsp | sort -u)
  while read -r module folder; do
    mapfile -t files < <(find "$folder" -maxdepth 1 -type f -iregex '.*/\(licen[cs]e\|copying\|notice\|patents\)[^/]*' | sort)
    [ ${#files[@]} -gt 0 ] || fail "the module $module has no licence file"
    notice "$module" "${files[@]}"
  done <<<"$modules"
  # The Go binding holds a copy of the runtime, but not its licence.
  notice "The tree-sitter runtime, with its Unicode headers" /usr/share/doc/libtree-sitter0/copyright
  [ "$target" != darwin-arm64 ] || return 0
  runtime=$(runtime_package "$target")
  notice "The C library, from the package $runtime $(dpkg-query -W -f '${Version}' "$runtime")" "/usr/share/doc/$runtime/copyright"
  [ "$target" = win32-x64 ] || notice "The GNU Lesser General Public License, for the C library" /usr/share/common-licenses/LGPL-2.1
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"
built=()
for target in "${targets[@]}"; do
  name=hlsl-lsp-$version-$target
  binary=$work/$name/hlsl-lsp link="-s -w -X main.release=$version"
  if [ "$target" = win32-x64 ]; then
    binary+=.exe
  elif [ "$target" = darwin-arm64 ]; then
    link+=" -extld '$PWD/scripts/link-darwin.sh'"
  else
    link+=" -linkmode external -extldflags -static"
  fi
  # The tags keep out the parts of glibc that load shared libraries even in a static program.
  go_for "$target" build -tags netgo,osusergo -ldflags "$link" -o "$binary" ./cmd/hlsl-lsp
  notices "$target" >"$work/$name/THIRD-PARTY-NOTICES.txt"
  cp -R README.md docs examples "$work/$name"
  [ "$target" != darwin-arm64 ] || echo "This build was cross-compiled, and has never been run on a Mac." >"$work/$name/NEVER-RUN.txt"

  if [ "$target" = win32-x64 ]; then
    (cd "$work" && zip -qrX "$name.zip" "$name" && mv "$name.zip" "$out")
    built+=("$name.zip")
  else
    tar -czf "$out/$name.tar.gz" -C "$work" --sort=name --owner=0 --group=0 --numeric-owner "$name"
    built+=("$name.tar.gz")
  fi
  if $vsix; then
    # The notices lie beside the binary, for the extension to take along.
    vscode-extension/package.sh "$target" "$binary" "$out/$name.vsix"
    built+=("$name.vsix")
  fi
done
cd "$out"
sha256sum "${built[@]}" | tee SHA256SUMS
