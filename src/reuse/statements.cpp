// The reuse of statements' declarations.
#include "reuse/reuse.h"

namespace lfdb {

Address Reuse::statement_key(const Address& wording) {
  return Hasher()
      .text(settings_.options.checker)
      .address(wording)
      .address(recorder_.digest())
      .finish();
}

std::optional<StoredElaboration> Reuse::find_statement(const Address& key) {
  obstacle_ = nullptr;
  for (StoredElaboration& stored : earlier_.elaborations(key)) {
    const Conditions conditions = Conditions::decode(stored.conditions);
    if (const char* obstacle = obstacle_to(stored, conditions)) {
      if (obstacle_ == nullptr) obstacle_ = obstacle;
      continue;
    }
    for (const Observation& observation : conditions.observations)
      recorder_.on_name(observation, ConstantId::None);
    return std::move(stored);
  }
  return std::nullopt;
}

const char* Reuse::obstacle_to(const StoredElaboration& stored, const Conditions& conditions) {
  const Identity& identity = stored.declared.identity;
  if (environment_.signature.occurrences(identity.content) != identity.occurrence)
    return "the number of identical declarations before it changed";
  const auto is_a_question = [](const Observation& observation) {
    return observation.kind == Observation::Kind::Binding ||
           observation.kind == Observation::Kind::Clauses;
  };
  if (settings_.options.refresh && std::ranges::any_of(conditions.observations, is_a_question))
    return "its oracles are asked again";
  if (!hold(conditions)) return reuse::Explainer::changed_conditions(conditions);
  if (stored.has_verdicts && earlier_.derivation_is_tainted(stored.ids.derivation))
    return "a verdict that it relied on is revoked or not trusted";
  return nullptr;
}

std::string Reuse::explain(const CheckedRecord& record) const {
  const Scope::Watch unobserved(environment_.scope, nullptr);
  return obstacle_ != nullptr ? obstacle_
                              : explainer_->reason(record, recorder_.of_statement(), environment_);
}

}  // namespace lfdb
