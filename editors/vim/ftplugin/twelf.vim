if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=%\ %s comments=b:%%%,b:%%,b:%
setlocal formatoptions-=t formatoptions+=cq
" A name may have any character but blanks and "%().:[]{}
setlocal iskeyword=33-126,128-255,^34,^37,^40,^41,^46,^58,^91,^93,^123,^125

let b:undo_ftplugin = 'setlocal commentstring< comments< formatoptions< iskeyword<'
