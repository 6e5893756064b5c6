" Executables are called .elf too.
autocmd BufNewFile,BufRead *.elf,*.thm,*.lfp if getline(1) !~# '^\%x7fELF' | setfiletype twelf | endif
autocmd BufNewFile,BufRead *.plf setfiletype lfsc
autocmd BufNewFile,BufRead *.eo,*.cpc setfiletype eunoia
