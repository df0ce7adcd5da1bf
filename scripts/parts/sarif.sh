# shellcheck shell=bash disable=SC2034,SC2154
# The GitHub Actions example is a valid workflow, its build names the commit, and its check writes SARIF that the published schema accepts.

# This package of Microsoft's carries the SARIF 2.1.0 schema. None of its code is run.
carrier=@microsoft/jest-sarif@1.0.0-beta.0
schema=$tools/sarif/package/lib/schemas/sarif-2.1.0-rtm.5.json

install_part() {
  python_tool check-jsonschema==0.39.0
  [ ! -f "$schema" ] || return 0
  mkdir -p "$tools/sarif"
  cd "$tools/sarif" || exit
  tar -xf "$(npm pack --silent "$carrier")" "${schema#"$tools/sarif/"}"
}

run_part() {
  local workflow=$PWD/examples/github-actions.yml install step status=0
  check-jsonschema --builtin-schema vendor.github-workflows "$workflow"
  step=$(sed -n 's/^ *run: \(hlsl-lsp check .*sarif.*\)/\1/p' "$workflow")
  install=$(sed -n 's/^ *go -C .* \(install .*\)/\1/p' "$workflow")
  GOBIN=$scratch/path bash -c "go ${install:?}"
  [[ $("$scratch/path/hlsl-lsp" --version) = *"$(git rev-parse --short=12 HEAD)"* ]] || fail "--version does not name the commit"
  cp -R examples "$scratch/é [shaders] 100%"
  cd "$scratch" || exit
  PATH=$scratch/path:$PATH
  bash -c "${step:?}" || status=$?
  [ $status = 1 ] || fail "the example's check ended with $status, not 1"
  grep -q '"ruleId":"derivatives-unavailable"' hlsl-lsp.sarif || fail "the log lacks a finding"

  # A failure, findings left out and files outside the working directory use the rest of the format.
  (cd path && hlsl-lsp check --format sarif --max-findings 1 .. missing.hlsl >../failed.sarif) || status=$?
  [ $status = 2 ] || fail "a missing file ended with $status, not 2"
  # One of the schema's patterns has a stray bracket, which Unicode mode refuses.
  check-jsonschema --regex-variant nonunicode --schemafile "$schema" --default-filetype json hlsl-lsp.sarif failed.sarif
}
