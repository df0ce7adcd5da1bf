if exists('b:current_syntax')
  finish
endif

syntax match dxilNumber /-\=\<\d[[:alnum:].+-]*/
syntax match dxilType /\<\%(i\d\+\|half\|float\|double\|void\)\>/
syntax match dxilValue /%[[:alnum:]_.]\+/
syntax match dxilType /%dx\.types\.[[:alnum:]_.]\+/
syntax match dxilFunction /@[[:alnum:]_.]\+/
syntax keyword dxilKeyword call extractvalue insertvalue
syntax keyword dxilConstant undef true false
syntax match dxilComment /;.*/

highlight default link dxilNumber Number
highlight default link dxilType Type
highlight default link dxilValue Identifier
highlight default link dxilFunction Function
highlight default link dxilKeyword Statement
highlight default link dxilConstant Constant
highlight default link dxilComment Comment
let b:current_syntax = 'dxil'
