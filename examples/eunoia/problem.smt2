; Whatever is small is below 3, and 5 is small. The assertion about y plays no part.
(set-logic UFLIA)
(declare-fun small (Int) Bool)
(declare-const x Int)
(declare-const y Int)
(assert (forall ((n Int)) (=> (small n) (< n 3))))
(assert (< 0 y))
(assert (and (small x) (= x (+ 2 3))))
(check-sat)
