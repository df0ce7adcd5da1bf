# shellcheck shell=bash disable=SC2034,SC2154
# The committed parser is what the grammar generates, and passes the grammar's corpus tests.

install_part() {
  local version
  version=$(sed -n 's/^version=//p' treesitter/generate.sh)
  [[ $(tree-sitter --version 2>/dev/null) != "tree-sitter $version"* ]] || return 0
  # The generator runs once, so optimising it would cost more than it saves.
  CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 cargo install tree-sitter-cli --version "$version" --locked --debug --force --root "$tools"
}

run_part() { treesitter/generate.sh --check; }
