;;; lfdb-mode.el --- Modes for Twelf, LFSC and Eunoia  -*- lexical-binding: t -*-

;;; Commentary:

;; Colours and comments for the languages that lfdb checks, and its entry for Eglot.
;; To check files as you type: (add-hook 'lfdb-mode-hook #'eglot-ensure)

;;; Code:

(defgroup lfdb nil "Twelf, LFSC and Eunoia, checked by lfdb." :group 'languages)

(defcustom lfdb-program "lfdb"
  "The lfdb program: an absolute path, or a name on the variable `exec-path'."
  :type 'string :risky t)

(defcustom lfdb-allow-programs nil
  "Whether the programs that a project's lfdb.ini names may be started.
Either nil, t, or a list of the folders whose projects you trust."
  :type '(choice boolean (repeat directory)) :risky t)

(defface lfdb-operator '((t :inherit font-lock-builtin-face)) "Arrows, binders and holes.")

(define-derived-mode lfdb-mode prog-mode "lfdb"
  "The parent of the modes for Twelf, LFSC and Eunoia."
  (setq-local comment-use-syntax t))

(defun lfdb--syntax-table (&rest entries)
  "A table in which ASCII's signs are parts of names, but for ENTRIES.
Each entry is a character and its syntax."
  (let ((table (make-syntax-table)))
    (mapc (lambda (sign) (modify-syntax-entry sign "_" table)) "!\"#$%&'*+,-./:;<=>?@[\\]^_`{|}~")
    (modify-syntax-entry '(#x80 . #x10ffff) "_" table)
    (modify-syntax-entry ?\n ">" table)
    (dolist (entry entries table)
      (modify-syntax-entry (car entry) (cdr entry) table))))

(defun lfdb--whole (pattern)
  "A regular expression for a whole name that matches PATTERN."
  (concat "\\_<\\(?:" pattern "\\)\\_>"))

;;;; Twelf

(defvar lfdb-twelf-mode-syntax-table
  (lfdb--syntax-table '(?% . ". 14") '(?{ . "(}2bn") '(?} . "){3bn") '(?\[ . "(]") '(?\] . ")[")
                      '(?: . ".") '(?. . ".") '(?\" . "\"")))

(defun lfdb--twelf-propertize (start end)
  "Mark the line comments between START and END, and a `%.' that ends the file.
A syntax table cannot tell them from a directive."
  (goto-char start)
  (while (re-search-forward "%\\(?:[% \t.]\\|$\\)" end t)
    (let ((percent (match-beginning 0)))
      (cond ((nth 8 (save-excursion (syntax-ppss percent))) (goto-char (1+ percent)))
            ((eq (char-before) ?.)
             ;; A comment of a style that nothing closes.
             (put-text-property percent (1+ percent) 'syntax-table (string-to-syntax "< c")))
            (t (put-text-property percent (1+ percent) 'syntax-table (string-to-syntax "<")))))))

(defconst lfdb--twelf-keywords
  `(("%\\(?:\\sw\\|\\s_\\)+" . 'font-lock-keyword-face)
    ("\\(?:^\\|\\.[ \t]\\)[ \t]*\\(\\(?:\\sw\\|\\s_\\)+\\)\\(?:[ \t]*:\\|[ \t]+=\\_>\\)" 1 'font-lock-function-name-face)
    (,(lfdb--whole "type") . 'font-lock-keyword-face)
    (,(lfdb--whole "->\\|<-\\|=\\|_") . 'lfdb-operator)
    (,(lfdb--whole "[0-9]+\\(?:/[0-9]+\\)?") . 'font-lock-constant-face)
    (,(lfdb--whole "[A-Z_]\\(?:\\sw\\|\\s_\\)*") . 'font-lock-variable-name-face)))

(define-derived-mode lfdb-twelf-mode lfdb-mode "Twelf"
  "A mode for Twelf, and for LF with locks."
  (setq-local comment-start "% "
              comment-start-skip "\\(?:%{\\|%+\\)[ \t]*"
              comment-end-skip "[ \t]*\\(?:}%\\|\n\\)"
              parse-sexp-lookup-properties t
              syntax-propertize-function #'lfdb--twelf-propertize
              font-lock-defaults '(lfdb--twelf-keywords)))

;;;; LFSC and Eunoia

(defun lfdb--commands (declaring others)
  "Colours for the commands that match DECLARING, with their names, and OTHERS."
  `((,(concat "(\\(" declaring "\\)\\_>[ \t]*\\(\\(?:\\sw\\|\\s_\\)*\\)")
     (1 'font-lock-keyword-face) (2 'font-lock-function-name-face))
    (,(concat "(\\(" others "\\)\\_>") 1 'font-lock-keyword-face)))

(defun lfdb--set-up-parenthesized (keywords)
  "Set up a language of parentheses and semicolons, with the colours of KEYWORDS."
  (setq-local comment-start "; "
              comment-start-skip ";+[ \t]*"
              font-lock-defaults (list keywords)))

(defvar lfdb-lfsc-mode-syntax-table (lfdb--syntax-table '(?\; . "<")))

(defconst lfdb--lfsc-keywords
  `(,@(lfdb--commands
       (regexp-opt '("declare" "declare-rule" "declare-type" "define" "define-const" "opaque" "program" "function"))
       (concat (regexp-opt '("check" "check-assuming" "run" "match" "default" "do" "let" "fail" "ifequal" "compare"
                             "mp_add" "mp_mul" "mp_div" "mp_neg" "mp_ifneg" "mp_ifzero" "mpz_to_mpq"))
               "\\|ifmarked[0-9]*\\|markvar[0-9]*"))
    (,(lfdb--whole "type\\|mpz\\|mpq") . 'font-lock-keyword-face)
    (,(lfdb--whole "[!#%@\\^:~_]\\|->") . 'lfdb-operator)
    (,(lfdb--whole "[0-9]+\\(?:/[0-9]+\\)?") . 'font-lock-constant-face)))

(define-derived-mode lfdb-lfsc-mode lfdb-mode "LFSC"
  "A mode for LFSC's signatures and proofs."
  (lfdb--set-up-parenthesized 'lfdb--lfsc-keywords))

(defvar lfdb-eunoia-mode-syntax-table (lfdb--syntax-table '(?\; . "<") '(?\" . "\"") '(?| . "\"")))

(defconst lfdb--eunoia-keywords
  `(,@(lfdb--commands
       "declare-[a-z-]+\\|define\\(?:-[a-z-]+\\)?\\|program\\|assume\\(?:-push\\)?\\|step\\(?:-pop\\)?"
       "include\\|reference\\|assert\\|echo\\|exit\\|reset\\|push\\|pop\\|set-[a-z]+\\|check-sat")
    (,(lfdb--whole "Type\\|Bool\\|\\(?:eo:\\)?:\\(?:\\sw\\|\\s_\\)+") . 'font-lock-keyword-face)
    (,(lfdb--whole "->\\|_\\|!") . 'lfdb-operator)
    (,(lfdb--whole "-?[0-9]+\\(?:[./][0-9]+\\)?\\|#b[01]+\\|#x[[:xdigit:]]+") . 'font-lock-constant-face)))

(defun lfdb--eunoia-face (state)
  "The face of the comment or string of the parser's STATE.  A |name| has none."
  (pcase (nth 3 state)
    ('nil 'font-lock-comment-face)
    (?\" 'font-lock-string-face)))

(define-derived-mode lfdb-eunoia-mode lfdb-mode "Eunoia"
  "A mode for Eunoia's signatures, and for cvc5's proofs in CPC."
  (lfdb--set-up-parenthesized 'lfdb--eunoia-keywords)
  (setq-local font-lock-syntactic-face-function #'lfdb--eunoia-face))

;;;; Eglot

(defun lfdb-eglot-contact (&rest _)
  "How Eglot starts the server.
Only global values count, so that a project's local variables start nothing."
  (let ((allowed (default-value 'lfdb-allow-programs)))
    (list (default-value 'lfdb-program) "lsp"
          :initializationOptions
          (list :allowPrograms
                (cond ((eq allowed t) t)
                      ((consp allowed) (vconcat (mapcar (lambda (folder) (expand-file-name folder "~")) allowed)))
                      (t :json-false))))))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs
               '((lfdb-twelf-mode lfdb-lfsc-mode lfdb-eunoia-mode) . lfdb-eglot-contact)))

(provide 'lfdb-mode)
;;; lfdb-mode.el ends here
