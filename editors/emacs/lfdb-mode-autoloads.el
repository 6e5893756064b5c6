;;; lfdb-mode-autoloads.el --- What Emacs loads when it starts  -*- no-byte-compile: t; lexical-binding: t -*-

;; Not generated, so that a build of lfdb needs no Emacs.

(add-to-list 'load-path (directory-file-name (file-name-directory load-file-name)))

;; At the end of the list, so that a mode which the user has chosen, such as Twelf's own, wins.
(dolist (entry '(("\\.\\(?:elf\\|thm\\|lfp\\)\\'" . lfdb-twelf-mode)
                 ("\\.plf\\'" . lfdb-lfsc-mode)
                 ("\\.\\(?:eo\\|cpc\\)\\'" . lfdb-eunoia-mode)))
  (autoload (cdr entry) "lfdb-mode" nil t)
  (add-to-list 'auto-mode-alist entry t))

;;; lfdb-mode-autoloads.el ends here
