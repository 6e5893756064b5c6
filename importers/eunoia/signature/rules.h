// A rule is two constants. With the parameters X and the premises P:
//
//     r|if : term -> … -> term -> eo::rule SCHEMA.
//     r    : {X} … {C} eo::holds (r|if X … C) -> eo::proof P -> … -> eo::proof C.
//
// The kernel matches the premises. The first constant is the rule's *condition*, and the oracle
// says whether its requirements are met and its conclusion evaluates to C.
#pragma once

#include "eunoia/signature/declarer.h"

namespace lfdb::eunoia {

// The predicate on which the conclusion of a trusted rule is locked.
constexpr std::string_view kTrust = "trust";

// `schema.parameters` is filled in here. Throws `Problem`.
void declare_rule(Declarer& declarer, std::string_view name, Schema schema, Span span);

// None unless the constant is a rule.
ConstantId condition_of(const Vocabulary& vocabulary, ConstantId rule);
// The predicate of its lock, or none.
ConstantId trust_of(const Vocabulary& vocabulary, ConstantId rule);

// The operator and the nil with which the kernel gathers a premise list. If these are not the
// rule's own, the list is its last parameter, and its last requirement gathers that.
struct Gathering {
  Term cons;
  Term nil;
  bool is_direct;
};
Gathering gathering_of(Symbols& symbols, const Schema& schema);

// What a step of a trusted rule asserts. `assumption` may be none.
Term trusted_fact(const Vocabulary& vocabulary, Term assumption, Term premises, Term conclusion);
// `eo::proof H1 -> … -> eo::proof Hn -> eo::proof conclusion`
Term sequent(const Vocabulary& vocabulary, TermSpan hypotheses, Term conclusion);
// An `eo::List`, whose items need not be values.
Term list_of(const Vocabulary& vocabulary, TermSpan items);

}  // namespace lfdb::eunoia
