# Both hooks check the whole repository, not the staged files: a changed header can break any shader that
# includes it. They run on every commit, since pre-commit shows a hook no file that is only deleted.
# Set args to check only a folder, or to add flags.
- id: hlsl-lsp
  name: hlsl-lsp
  description: Check HLSL shaders. Builds hlsl-lsp, which needs Go and a C compiler.
  language: golang
  entry: hlsl-lsp check
  args: [.]
  pass_filenames: false
  always_run: true

- id: hlsl-lsp-system
  name: hlsl-lsp
  description: Check HLSL shaders with the hlsl-lsp that is on PATH.
  language: system
  entry: hlsl-lsp check
  args: [.]
  pass_filenames: false
  always_run: true
