#include "metatheory/proof.h"

#include <fmt/core.h>

#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

// `tried` has the families that are being tried, or have been in vain.
Term object_of(Theory& theory, Term type, absl::flat_hash_map<ConstantId, Term>& tried) {
  guard_stack();
  Terms& terms = theory.terms();
  const Node node = terms[type];
  if (node.form == Form::Pi) {
    const Term body = object_of(theory, node.body(), tried);
    return body == Term::None ? body : terms.lambda(body);
  }
  if (node.arity > 0) return Term::None;
  if (node.form != Form::Constant)
    return terms.literal(type == Terms::integer_type() ? Form::Integer : Form::Rational, "0");
  if (const auto [place, is_new] = tried.try_emplace(node.constant(), Term::None); !is_new)
    return place->second;
  for (const ConstantId id : theory.ledger().constructors(node.constant())) {
    TermList spine;
    Node rest = terms[theory.classifier(id)];
    while (rest.form == Form::Pi &&
           spine.emplace_back(object_of(theory, rest.domain(), tried)) != Term::None)
      rest = terms[rest.body()];
    if (rest.form == Form::Constant)
      return tried[node.constant()] = terms.make(Form::Constant, index_of(id), spine);
  }
  return Term::None;
}

}  // namespace

Knowns Proof::usable(ConstantId family, Directive directive) {
  Knowns all = theory.known(family, directive);
  all.erase(std::remove_if(
                all.begin(), all.end(),
                [](const Known& known) { return known.fact->status == Claim::Status::Unchecked; }),
            all.end());
  return all;
}

Knowns Proof::require(ConstantId family, Directive directive, const Clause* user) {
  Knowns all = usable(family, directive);
  if (!all.empty()) return all;
  if (!theory.known(family, directive).empty()) {
    throw Unproved(fmt::format("it needs the `%{}` of `{}`, which is not checked",
                               directive_name(directive), wording.name(family)));
  }
  Failure failure(
      fmt::format("`{}` has no `%{}`{}", wording.name(family), directive_name(directive),
                  user == nullptr ? "" : fmt::format(", which {} needs", wording.title(*user))));
  failure.lacking = family;
  throw std::move(failure);
}

void Proof::require_unlocked(const Clause& clause, const Premise& premise) const {
  if (premise.is_locked)
    throw Unproved(fmt::format("{} has a premise with a lock", wording.title(clause)));
}

Term Proof::inhabitant(Term type) {
  absl::flat_hash_map<ConstantId, Term> tried;
  return object_of(theory, type, tried);
}

}  // namespace lfdb::metatheory
