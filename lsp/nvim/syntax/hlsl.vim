" Neovim has no syntax for HLSL. This adds its words to those of C++.
if exists('b:current_syntax')
  finish
endif
runtime! syntax/cpp.vim

syntax match hlslType /\<\%(bool\|u\=int\%(16_t\|32_t\|64_t\)\=\|half\|float\%(16_t\|32_t\|64_t\)\=\|double\|min16\%(float\|u\=int\)\)\%([1-4]\%(x[1-4]\)\=\)\=\>/
syntax match hlslType /\<\%(RW\|RasterizerOrdered\|Feedback\)\=Texture\%([123]D\%(MS\)\=\|Cube\)\%(Array\)\=\>/
syntax match hlslType /\<\%(RW\|RasterizerOrdered\|Append\|Consume\)\=\%(Structured\|ByteAddress\|Constant\)\=Buffer\>/
syntax keyword hlslType SamplerState SamplerComparisonState vector matrix
syntax keyword hlslStorage cbuffer tbuffer in out inout uniform groupshared precise nointerpolation noperspective centroid row_major column_major packoffset
syntax keyword hlslStatement discard
syntax match hlslSemantic /\c\<SV_\w\+/

highlight default link hlslType Type
highlight default link hlslStorage StorageClass
highlight default link hlslStatement Statement
highlight default link hlslSemantic Special
let b:current_syntax = 'hlsl'
