if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=;\ %s comments=:;;,:;
setlocal formatoptions-=t formatoptions+=cq
" A name may have any character but blanks and ();
setlocal iskeyword=33-126,128-255,^40,^41,^59

let b:undo_ftplugin = 'setlocal commentstring< comments< formatoptions< iskeyword<'
