// One application of a rule. The kernel and the oracle have the last word; this finds the instance,
// and says what is wrong if there is none.
#pragma once

#include "eunoia/proofs/derivation.h"
#include "eunoia/syntax/lexer.h"

namespace lfdb::eunoia {

// Throws `Problem` if the constant is no rule.
std::unique_ptr<Rule> load_rule(Facts& facts, ConstantId id, Span span);

struct Application {
  const Item& rule_name;
  Span span;
  Term assumption = Term::None;
  Term stated = Term::None;  // the conclusion, if the step has one
  TermList premises;
  TermList arguments;
  const Item* premise_names = nullptr;
};

// Throws `Problem` and `Undecided`.
Facts::Derived apply_rule(Facts& facts, const Rule& rule, const Application& application);

}  // namespace lfdb::eunoia
