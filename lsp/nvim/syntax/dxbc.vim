if exists('b:current_syntax')
  finish
endif

syntax match dxbcNumber /-\=\<\d[[:digit:].]*/
syntax match dxbcRegister /\c\<[rstuvo]\d\+\>/
syntax match dxbcInstruction /^\s*\l\w*/
syntax match dxbcValue /%[[:alnum:]_.]\+/
syntax match dxbcComment "//.*"

highlight default link dxbcNumber Number
highlight default link dxbcRegister Type
highlight default link dxbcInstruction Statement
highlight default link dxbcValue Identifier
highlight default link dxbcComment Comment
let b:current_syntax = 'dxbc'
