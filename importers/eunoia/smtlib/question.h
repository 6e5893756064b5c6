// What a trusted step asserts, as a question for an SMT solver.
//
// A listed operator keeps its meaning. Any other function or sort is left uninterpreted, so that
// what the solver proves holds of any function in its place.
#pragma once

#include "eunoia/calculus/evaluator.h"
#include "oracle/smt/problem.h"

namespace lfdb::eunoia {

// Throws `Untranslatable`.
SmtProblem question_of(const Environment& environment, Evaluator& evaluator, Term fact);

}  // namespace lfdb::eunoia
