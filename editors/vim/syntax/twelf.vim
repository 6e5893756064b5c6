if exists('b:current_syntax')
  finish
endif

" Of two items that start at one place, the later wins. The first takes each name whole.
syntax match twelfWord /[^[:space:]:.()[\]{}%"]\+/
syntax match twelfVariable /[A-Z_][^[:space:]:.()[\]{}%"]*/
syntax match twelfNumber /\d\+\%(\/\d\+\)\=[^[:space:]:.()[\]{}%"]\@!/
syntax match twelfOperator /\%(->\|<-\|=\|_\)[^[:space:]:.()[\]{}%"]\@!/
syntax match twelfKeyword /type[^[:space:]:.()[\]{}%"]\@!/
syntax match twelfName /\%(^\s*\|\.\s\+\)\@80<=[^[:space:]:.()[\]{}%"]\+\ze\%(\s*:\|\s\+=\_s\)/
syntax match twelfKeyword /%[^[:space:]:.()[\]{}%"]\+/
syntax match twelfString /"[^"]*"\=/
syntax match twelfComment /%\%([% \t].*\)\=$/ contains=@Spell
syntax region twelfBlockComment start=/%{/ end=/}%/ contains=twelfBlockComment,@Spell
syntax region twelfUnread start=/%\./ end=/\%$/
" Comments nest, so no nearer place is known to be outside them.
syntax sync fromstart

highlight default link twelfVariable Identifier
highlight default link twelfNumber Number
highlight default link twelfOperator Operator
highlight default link twelfKeyword Keyword
highlight default link twelfName Function
highlight default link twelfString String
highlight default link twelfComment Comment
highlight default link twelfBlockComment Comment
highlight default link twelfUnread Comment

let b:current_syntax = 'twelf'
