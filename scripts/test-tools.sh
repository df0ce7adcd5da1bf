#!/usr/bin/env bash
# Runs the tests that need more than Go and a C compiler, and first installs what they lack. Needs Debian or Ubuntu.
#
#   scripts/test-tools.sh [--install] [PART...]
#
# With no PART, all run. --install only installs. A part is a file scripts/parts/PART.sh that sets:
#   packages      the Debian packages that it needs;
#   install_part  optionally, a function that installs the rest into $tools and skips what is there. It runs
#                 beside the other parts' and beside apt, so it cannot rely on the packages;
#   run_part      a function that runs the tests, with $scratch as an empty folder that is removed afterwards.
# Both functions run at the root of the checkout, with set -e and with scripts/common.sh loaded.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."
. scripts/common.sh

only_install=false
if [ "${1-}" = --install ]; then
  only_install=true
  shift
fi
mapfile -t known < <(basename -s .sh scripts/parts/*.sh)
[ $# -gt 0 ] || set -- "${known[@]}"
for part; do
  [ -f "scripts/parts/$part.sh" ] || fail "unknown part '$part'; the parts are: ${known[*]}"
done

load() {
  packages=''
  # shellcheck disable=SC2317 # It stands in for a part that has nothing to install.
  install_part() { :; }
  # shellcheck source=/dev/null
  . "scripts/parts/$1.sh"
}

install_packages() {
  local part wanted=() missing as_root=()
  for part; do
    read -ra missing <<<"$(load "$part"; echo "$packages")"
    wanted+=("${missing[@]}")
  done
  mapfile -t missing < <(missing_packages "${wanted[@]}")
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "${missing[@]}"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$tools/bin"

declare -A installing
install_packages "$@" >"$work/apt.log" 2>&1 &
installing[apt]=$!
for part; do
  (load "$part"; install_part) >"$work/$part.log" 2>&1 &
  installing[$part]=$!
done
failed=()
for name in "${!installing[@]}"; do
  wait "${installing[$name]}" || { failed+=("$name"); tail -n 40 "$work/$name.log" >&2; }
done
[ ${#failed[@]} = 0 ] || fail "could not install for: ${failed[*]}"
echo "Installing took $SECONDS s."
! $only_install || exit 0

for part; do
  echo "== $part"
  started=$SECONDS
  # shellcheck disable=SC2034 # The parts use it.
  scratch=$(mktemp -d "$work/$part.XXXX")
  # As the left side of ||, the part would run without set -e.
  set +e
  (set -e; load "$part"; run_part)
  status=$?
  set -e
  [ $status = 0 ] || failed+=("$part")
  echo "== $part ended with $status after $((SECONDS - started)) s"
done
echo "parts: $(($# - ${#failed[@]})) passed, ${#failed[@]} failed"
[ ${#failed[@]} = 0 ] || fail "failed: ${failed[*]}"
