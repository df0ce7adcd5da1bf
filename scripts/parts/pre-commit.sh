# shellcheck shell=bash disable=SC2034,SC2154
# The hooks of .pre-commit-hooks.yaml, installed by the real pre-commit from a git URL.
packages='git'

install_part() { python_tool pre-commit==4.7.0; }

commit() { git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message "$1"; }

run_part() {
  # pre-commit gives Go a new GOPATH, which would otherwise mean downloading the modules again.
  GOMODCACHE=$(go env GOMODCACHE)
  export GOMODCACHE PRE_COMMIT_HOME=$scratch/cache
  go build -o "$scratch/path/" ./cmd/hlsl-lsp

  # The hook's repository is made from the working tree, so that uncommitted changes are tested too.
  mkdir "$scratch/hook" "$scratch/user"
  git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -cT - | tar -xC "$scratch/hook"
  cp -R examples "$scratch/user/shaders"
  cd "$scratch/hook" || exit
  git init --quiet && git add . && commit hook
  cd "$scratch/user" || exit
  git init --quiet
  pre-commit install

  use_hook hlsl-lsp
  expect_refusal
  use_hook hlsl-lsp-system
  PATH=$scratch/path:$PATH expect_refusal

  use_hook hlsl-lsp
  "$scratch/path/hlsl-lsp" check --unsafe-fixes shaders
  git add .
  commit 'clean shaders' 2>&1 | tee "$scratch/log"
  grep -q Passed "$scratch/log" || fail "the hook did not run"

  git rm --quiet shaders/include/scene.hlsli
  commit 'a deleted header' >"$scratch/log" 2>&1 || true
  grep -qE 'Passed|Failed' "$scratch/log" || fail "the hook did not run for a deletion: $(cat "$scratch/log")"
}

use_hook() {
  printf 'repos:\n- repo: file://%s\n  rev: %s\n  hooks:\n  - id: %s\n' "$scratch/hook" "$(git -C "$scratch/hook" rev-parse HEAD)" "$1" >.pre-commit-config.yaml
  git add .
}

expect_refusal() {
  ! commit 'faulty shaders' >"$scratch/log" 2>&1 || fail "the hook let errors through"
  grep 'shaders/include/scene.hlsli:.*derivatives-unavailable' "$scratch/log" || fail "the hook failed otherwise: $(cat "$scratch/log")"
}
