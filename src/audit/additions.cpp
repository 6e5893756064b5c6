#include "audit/additions.h"

#include <fmt/core.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "audit/allowed.h"
#include "query/reach.h"

namespace lfdb {
namespace {

class Additions {
 public:
  explicit Additions(Graph& graph)
      : graph_(graph),
        scope_(graph.library().environment().scope),
        signature_(graph.library().environment().signature),
        first_(graph.library().environment().challenge.value().constants) {
    for (std::uint32_t i = 0; i < graph.library().size(); ++i) {
      const ConstantId family = scope_.family_of(ConstantId{i});
      if (family != ConstantId::None && is_transparent(signature_[family].role))
        by_another_name_[target_family(signature_, signature_.classifier(ConstantId{i}))].push_back(
            ConstantId{i});
    }
  }

  // The clauses of a `%goal %total`'s family are its proof, and would be axioms anywhere else.
  std::optional<std::string> axiom_under(std::span<const ConstantId> starts, bool with_clauses) {
    const Reach reach = reach_from(starts, with_clauses);
    for (const ConstantId id : reach.order()) {
      const ConstantId family =
          signature_[id].role == Role::Object ? extended_by(id) : ConstantId::None;
      if (family != ConstantId::None && !is_open_to(scope_, family, kOpenToConstants))
        return fmt::format(
            "it rests on `{}`, which the solution added to `{}`; only `%open` allows that",
            signature_[id].name, signature_[family].name);
    }
    return std::nullopt;
  }

  std::optional<std::string> hidden_from_query(std::span<const ConstantId> query) {
    const Reach reach = reach_from(query, true);
    for (std::uint32_t i = first_; i < graph_.library().size(); ++i) {
      const ConstantId id{i};
      if (scope_.family_of(id) != ConstantId::None && reach.contains(extended_by(id)) &&
          !is_plain_to_search(id))
        return fmt::format(
            "search could miss `{}`, whose type has a lock, an opaque theorem, a defined family or "
            "one of the solution's",
            signature_[id].name);
    }
    return std::nullopt;
  }

 private:
  // The challenge's family that a constant of the solution belongs to, if any.
  ConstantId extended_by(ConstantId id) const {
    if (index_of(id) < first_) return ConstantId::None;
    const ConstantId family = target_family(signature_, signature_.classifier(id));
    return index_of(family) < first_ ? family : ConstantId::None;
  }

  Reach reach_from(std::span<const ConstantId> starts, bool with_clauses) {
    return {starts, [&](ConstantId from) {
              std::vector<ConstantId> next = graph_.uses(from);
              if (!with_clauses) return next;
              std::ranges::copy(scope_.clauses(from), std::back_inserter(next));
              std::ranges::copy(by_another_name_[from], std::back_inserter(next));
              return next;
            }};
  }

  // Search tries no locked clause and none of a family by another name, and takes an opaque
  // theorem to differ from its body.
  bool is_plain_to_search(ConstantId clause) {
    const Reach mentioned({&clause, 1}, [&](ConstantId from) {
      return from == clause || is_transparent(signature_[from].role) ? graph_.uses(from)
                                                                     : std::vector<ConstantId>();
    });
    return std::ranges::all_of(mentioned.order(), [&](ConstantId id) {
      const Role role = signature_[id].role;
      return role == Role::Object || role == Role::Definition || operator_of(signature_, id) ||
             (role == Role::Family && index_of(id) < first_);
    });
  }

  Graph& graph_;
  const Scope& scope_;
  const Signature& signature_;
  std::uint32_t first_;  // of the solution's constants
  // A family's constants that were declared through a definition of it.
  absl::flat_hash_map<ConstantId, std::vector<ConstantId>> by_another_name_;
};

}  // namespace

std::optional<std::string> fault_in_additions(Graph& graph, const GoalOutcome& goal) {
  Additions additions(graph);
  // A claim or a query is about the signature that the solution leaves, with all its clauses.
  if (goal.kind == ChallengeGoal::Kind::Claim) return std::nullopt;
  if (goal.kind == ChallengeGoal::Kind::Query) return additions.hidden_from_query(goal.subjects);
  if (std::optional<std::string> fault = additions.axiom_under(goal.data, true)) return fault;
  return goal.kind == ChallengeGoal::Kind::Object
             ? additions.axiom_under(goal.subjects, false)
             : additions.axiom_under(graph.uses(goal.subjects.front()), true);
}

}  // namespace lfdb
