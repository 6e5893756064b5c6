// A question for an oracle, in the form that decides which questions are the same: definitions
// unfolded, and the context cut down to what is needed and put in order of first use.
//
// This folder computes facts about checked terms that the kernel has no need of: normal forms,
// subterms, strictness, families. Terms go in and terms or lists come out; nothing is stored.
#pragma once

#include <vector>

#include "term/normalizer.h"

namespace lfdb {

struct Judgement {
  ConstantId predicate = ConstantId::None;
  std::vector<Term> context;  // outermost first
  Term subject = Term::None;  // none if a witness is wanted
  Term type = Term::None;

  bool wants_witness() const { return subject == Term::None; }
  // As one closed term: a Pi for each variable, around a lock whose body is `type`.
  Term close(Terms& terms) const;
  // Throws std::invalid_argument if `close` cannot have made the term.
  static Judgement open(const Terms& terms, Term closed);
};

// What an oracle says of a judgement. `Assumed` lets a proof go on, and vouches for nothing.
enum class Outcome : std::uint8_t { Holds, Assumed, Fails, Unknown };

constexpr bool is_positive(Outcome outcome) { return outcome <= Outcome::Assumed; }
std::string_view outcome_name(Outcome outcome);
// `Unknown` for any other word.
Outcome outcome_named(std::string_view name);

struct NormalJudgement {
  Judgement judgement;
  std::vector<std::uint32_t> origins;  // for each of its variables, the index it had
};

// With `whole_context`, the variables that are not needed stay, after those that are.
NormalJudgement normalize_judgement(Terms& terms, Normalizer& normalizer, ConstantId predicate,
                                    TermSpan context, Term subject, Term type, bool whole_context);

}  // namespace lfdb
