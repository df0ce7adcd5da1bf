# Both hooks check the whole repository, not the staged files: a changed header can break any shader that
# includes it. Set args to check only a folder, or to add flags.
- id: hlsl-lsp
  name: hlsl-lsp
  description: Check HLSL shaders. Builds hlsl-lsp, which needs Go and a C compiler.
  language: golang
  entry: hlsl-lsp check
  args: [.]
  pass_filenames: false
  files: &inputs |
    (?ix)(
      \.(hlsl|hlsli|hlslh|hlslinc|fx|fxh|fxc|effect|compute|cginc|shader|raytrace|usf|ush|h|inc
        |vert|frag|comp|geom|tesc|tese|mesh|task|rgen|rchit|rahit|rmiss|rint|rcall|[vpfcghdma]sh|[vpgd]s
        |vcxproj|vcxitems|props|targets|cfg|cmake|bat|cmd|sh|bash|ps1)
      |(^|/)(shadertoolsconfig\.json|CMakeLists\.txt)
    )$

- id: hlsl-lsp-system
  name: hlsl-lsp
  description: Check HLSL shaders with the hlsl-lsp that is on PATH.
  language: system
  entry: hlsl-lsp check
  args: [.]
  pass_filenames: false
  files: *inputs
