// Normalization of untyped natural deduction, with the commuting conversions. The untyped lambda
// calculus is its fragment for implication.
//
// A *field* is a premise of an introduction or a branch of a case analysis. It binds hypotheses.
#pragma once

#include <absl/functional/function_ref.h>

#include "oracle/oracle.h"

namespace lfdb {

// The subject has no skeleton: something that is not known stands where a proof's shape matters.
class NoSkeleton : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The subject has a rule or a detour that the oracle does not understand, so it cannot answer.
class Unrecognized : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What decides whether an elimination and an introduction belong together.
struct Fit {
  static constexpr std::uint32_t kPositions = 13;
  static constexpr std::uint32_t kAnywhere = (1U << kPositions) - 1;

  // A bit for each argument of the connective that it speaks of.
  std::uint32_t positions = kAnywhere;
  // Parts that belong together have the same number. An elimination whose rule is not known has 0,
  // and goes with all that its positions allow.
  std::uint16_t number = 0;
};

class Detours {
 public:
  Term atom() { return make(Kind::Atom, {}, {}); }
  Term hypothesis(std::uint32_t index) { return terms_.variable(index); }
  Term field(Fit fit, std::uint32_t hypotheses, Term body);
  // `fit` is that of the branch which takes all the fields as its hypotheses.
  Term introduction(Fit fit, TermSpan fields) { return make(Kind::Introduction, fit, fields); }
  // The major premise, then what to put for the hypotheses of the field that fits.
  Term projection(Fit fit, TermSpan premises) { return make(Kind::Projection, fit, premises); }
  // The major premise, then a field for each branch.
  Term case_analysis(TermSpan premises) { return make(Kind::Case, {}, premises); }

  // Reduces leftmost-outermost. Fails if that revisits a term; unknown if it takes too long,
  // or meets a detour that it cannot contract.
  Reply normalizes(Term proof, std::uint64_t fuel);
  // For the lambda calculus: contracts only when the argument has become a value, which is an
  // abstraction, a variable or an atom. Fails unless `argument` has one.
  Reply normalizes_by_value(Term argument, Term result, std::uint64_t fuel);

 private:
  // `Alternatives` holds the results of a contraction that could go several ways.
  enum class Kind : std::uint8_t {
    Atom,
    Field,
    Introduction,
    Projection,
    Case,
    Alternatives,
    Other
  };
  struct Loop {};
  struct Stuck {};

  Term make(Kind kind, Fit fit, TermSpan children);
  Kind kind_of(Term term) const;
  Fit fit_of(Term term) const;
  bool fits(Term eliminating, Term introducing) const;
  Reply decide(std::uint64_t fuel, absl::FunctionRef<void()> reduce);
  bool is_value(Term term) const { return kind_of(term) != Kind::Projection; }
  void normalize(Term term);
  Term head_normalize(Term term);
  Term contract(Term elimination, Term introduction);
  Term commute(Term elimination, Term analysis);
  Term supply(Term field, TermSpan proofs);
  Term with_major(Term elimination, Term major);

  Terms terms_;
  bool is_by_value_ = false;
  std::uint64_t fuel_ = 0;
  std::uint64_t steps_ = 0;
  absl::flat_hash_map<Term, Term> head_normal_;  // none while it is being computed
  absl::flat_hash_map<Term, bool> normalizing_;  // false while it is being decided
};

// The components of a tuple `[u] u M1 … Mn`, in the context under `u`. Throws `NoSkeleton`.
TermSpan tuple_components(const Terms& terms, Term subject);

}  // namespace lfdb
