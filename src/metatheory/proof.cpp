#include "metatheory/proof.h"

#include <fmt/core.h>

#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

// `tried` has the families that are being tried, or have been in vain.
bool has_object(Theory& theory, Term type, absl::flat_hash_map<ConstantId, bool>& tried) {
  guard_stack();
  const Terms& terms = theory.terms();
  while (terms[type].form == Form::Pi) type = terms[type].body();
  const Node node = terms[type];
  if (node.form != Form::Constant || node.arity > 0) return node.arity == 0;
  if (const auto [place, is_new] = tried.try_emplace(node.constant(), false); !is_new)
    return place->second;
  for (const ConstantId id : theory.clauses(node.constant())) {
    Node rest = terms[theory.classifier(id)];
    while (rest.form == Form::Pi && has_object(theory, rest.domain(), tried))
      rest = terms[rest.body()];
    if (rest.form == Form::Constant) return tried[node.constant()] = true;
  }
  return false;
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

bool Proof::is_inhabited(Term type) {
  absl::flat_hash_map<ConstantId, bool> tried;
  return has_object(theory, type, tried);
}

}  // namespace lfdb::metatheory
