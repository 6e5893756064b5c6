;; -*- no-byte-compile: t; lexical-binding: t -*-
(define-package "lfdb-mode" "0.1.0" "Modes for Twelf, LFSC and Eunoia" '((emacs "27.1")))
