// Normalization of untyped natural deduction, with the commuting conversions. The untyped lambda
// calculus is its fragment for implication.
//
// A *field* is a premise of an introduction or a branch of a case analysis. It binds hypotheses,
// and has a *position*: the argument of the connective that it speaks of.
#pragma once

#include "oracle/oracle.h"

namespace lfdb {

// The subject has no skeleton: something that is not known stands where a proof's shape matters.
class NoSkeleton : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Detours {
 public:
  static constexpr std::uint32_t kAnyPosition = 0xffff;

  Term atom() { return make(Kind::Atom, 0, {}); }
  Term hypothesis(std::uint32_t index) { return terms_.variable(index); }
  Term field(std::uint32_t position, std::uint32_t hypotheses, Term body);
  Term introduction(TermSpan fields) { return make(Kind::Introduction, 0, fields); }
  // The major premise, then what to put for the hypotheses of the field at `position`.
  Term projection(std::uint32_t position, TermSpan premises) {
    return make(Kind::Projection, position, premises);
  }
  // The major premise, then a field for each branch.
  Term case_analysis(TermSpan premises) { return make(Kind::Case, 0, premises); }

  // Reduces leftmost-outermost. Fails if that revisits a term; unknown if it takes too long.
  Reply normalizes(Term proof, std::uint64_t fuel);

 private:
  enum class Kind : std::uint8_t { Atom, Field, Introduction, Projection, Case, Other };
  struct Loop {};

  Term make(Kind kind, std::uint32_t position, TermSpan children);
  Kind kind_of(Term term) const;
  std::uint32_t position_of(Term term) const { return terms_[term].head >> 3; }
  void normalize(Term term);
  Term head_normalize(Term term);
  Term contract(Term elimination, Term introduction);
  Term commute(Term elimination, Term analysis);
  Term supply(Term field, TermSpan proofs);
  Term with_major(Term elimination, Term major);

  Terms terms_;
  std::uint64_t fuel_ = 0;
  std::uint64_t steps_ = 0;
  absl::flat_hash_map<Term, Term> head_normal_;  // none while it is being computed
  absl::flat_hash_map<Term, bool> normalizing_;  // false while it is being decided
};

// The components of a tuple `[u] u M1 … Mn`, in the context under `u`. Throws `NoSkeleton`.
TermSpan tuple_components(const Terms& terms, Term subject);

}  // namespace lfdb
