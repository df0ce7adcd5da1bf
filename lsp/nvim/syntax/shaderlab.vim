runtime! syntax/hlsl.vim
