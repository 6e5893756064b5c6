if exists('b:current_syntax')
  finish
endif

syntax iskeyword 33-126,^34,^40,^41,^59,^124

syntax match eunoiaNumber /\v<%(-?\d+%([./]\d+)?|#b[01]+|#x\x+)>/
syntax keyword eunoiaOperator -> _ !
syntax keyword eunoiaKeyword Type Bool
syntax match eunoiaKeyword /\<\%(eo:\)\=:\k\+/
syntax match eunoiaCommand /\v\(@1<=%(include|reference|assert|echo|exit|reset|push|pop|set-\l+|check-sat)>/
syntax match eunoiaDeclaration /\v\(@1<=%(declare-[a-z-]+|define%(-[a-z-]+)?|program|assume%(-push)?|step%(-pop)?)>/ nextgroup=eunoiaName skipwhite
syntax match eunoiaName /\k\+/ contained
syntax match eunoiaComment /;.*/ contains=@Spell
syntax region eunoiaString start=/"/ end=/"/
syntax region eunoiaQuotedSymbol start=/|/ end=/|/
syntax sync minlines=100

highlight default link eunoiaNumber Number
highlight default link eunoiaOperator Operator
highlight default link eunoiaKeyword Keyword
highlight default link eunoiaCommand Keyword
highlight default link eunoiaDeclaration Keyword
highlight default link eunoiaName Function
highlight default link eunoiaComment Comment
highlight default link eunoiaString String

let b:current_syntax = 'eunoia'
