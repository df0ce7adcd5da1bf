# shellcheck shell=bash disable=SC2034,SC2154
# The linux-arm64 archive under qemu-user, and the arithmetic of the sampler and the executor, which compilers fuse differently there.
packages='gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user libtree-sitter0 zip'

run_part() {
  unpack_release linux-arm64 "$scratch"
  # qemu is given no folder of arm64 libraries, so only a static binary starts.
  printf '#!/usr/bin/env bash\nexec qemu-aarch64 %q "$@"\n' "$scratch/hlsl-lsp/hlsl-lsp" >"$scratch/emulated"
  chmod +x "$scratch/emulated"
  [ "$("$scratch/emulated" --version)" = 'hlsl-lsp test (linux/arm64)' ] || fail "--version does not name the build"
  HLSL_LSP_TEST_BINARY=$scratch/emulated go test -count=1 -run '^TestProcess' ./cmd/hlsl-lsp
  go_for linux-arm64 test -vet=off -exec qemu-aarch64 ./analysis/sampler
  go_for linux-arm64 test -vet=off -exec 'qemu-aarch64 -L /usr/aarch64-linux-gnu' -run 'SameBits|RecordedDraws|ExamplesTests' ./analysis/pipeline ./analysis/render ./cmd/hlsl-lsp
}
