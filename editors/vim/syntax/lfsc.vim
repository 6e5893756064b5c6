if exists('b:current_syntax')
  finish
endif

syntax iskeyword 33-126,128-255,^40,^41,^59

syntax match lfscNumber /\<\d\+\%(\/\d\+\)\=\>/
syntax match lfscOperator /\<\%([!#%@\\^:~_]\|->\)\>/
syntax keyword lfscKeyword type mpz mpq
syntax match lfscCommand /\v\(@1<=%(check|check-assuming|run|match|default|do|let|fail|ifequal|compare)>/
syntax match lfscCommand /\v\(@1<=%(ifmarked\d*|markvar\d*|mp_%(add|mul|div|neg|ifneg|ifzero)|mpz_to_mpq)>/
syntax match lfscDeclaration /\v\(@1<=%(declare%(-rule|-type)?|define%(-const)?|opaque|program|function)>/ nextgroup=lfscName skipwhite
syntax match lfscName /\k\+/ contained
syntax match lfscComment /;.*/ contains=@Spell

highlight default link lfscNumber Number
highlight default link lfscOperator Operator
highlight default link lfscKeyword Keyword
highlight default link lfscCommand Keyword
highlight default link lfscDeclaration Keyword
highlight default link lfscName Function
highlight default link lfscComment Comment

let b:current_syntax = 'lfsc'
