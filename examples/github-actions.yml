# Copy this to .github/workflows/shaders.yml, and set the repository variable HLSL_LSP_GIT_URL to the
# address that you clone hlsl-lsp from.
name: Shaders

on: [push, pull_request]

permissions:
  actions: read # In a private repository, the upload needs it to look up this run.
  contents: read
  security-events: write

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - uses: actions/setup-go@v5
        with:
          go-version: "1.26"
          cache: false

      - name: Install hlsl-lsp
        env:
          HLSL_LSP_GIT_URL: ${{ vars.HLSL_LSP_GIT_URL }}
        run: |
          git clone --depth 1 "$HLSL_LSP_GIT_URL" "$RUNNER_TEMP/hlsl-lsp"
          go -C "$RUNNER_TEMP/hlsl-lsp" install -buildvcs=true ./cmd/hlsl-lsp

      - name: Check the shaders
        id: check
        run: hlsl-lsp check --format sarif . > hlsl-lsp.sarif

      - name: Upload the findings
        if: ${{ !cancelled() && steps.check.outcome != 'skipped' }}
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: hlsl-lsp.sarif
          category: hlsl-lsp
