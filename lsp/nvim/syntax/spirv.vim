if exists('b:current_syntax')
  finish
endif

syntax match spirvNumber /-\=\<\d[[:alnum:].+-]*/
syntax match spirvOperand /\<\%([123]D\|\u\w*\)\>/
syntax match spirvInstruction /\<Op\u\w*/
syntax match spirvValue /%[[:alnum:]_.]\+/
syntax match spirvString /"[^"]*"/
syntax match spirvComment /;.*/

highlight default link spirvNumber Number
highlight default link spirvOperand Type
highlight default link spirvInstruction Statement
highlight default link spirvValue Identifier
highlight default link spirvString String
highlight default link spirvComment Comment
let b:current_syntax = 'spirv'
