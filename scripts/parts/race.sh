# shellcheck shell=bash disable=SC2034,SC2154
# The language server's tests under the race detector.

run_part() { go test -race ./lsp/...; }
