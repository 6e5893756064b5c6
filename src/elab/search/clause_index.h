// The clauses of each family as search wants them, kept from one search to the next, and indexed by
// the constant at the head of each argument.
#pragma once

#include <deque>

#include <absl/container/node_hash_map.h>

#include "analysis/domains.h"
#include "elab/evaluator.h"
#include "import/scope.h"

namespace lfdb {

class ClauseIndex {
 public:
  // A clause or a hypothesis.
  struct Rule {
    Value* head;
    Value* type;
    const Value* conclusion;  // null for a hypothesis, or if a definition hides it
  };
  struct Family {
    using Numbers = absl::InlinedVector<std::uint32_t, 2>;  // of clauses, rising

    std::deque<Rule> clauses;
    std::size_t seen = 0;  // of the scope's clauses
    bool deterministic = false;
    bool is_domain = false;      // of `%use`, which has too many objects to try
    bool is_comparison = false;  // `>=` or `>`
    bool is_extended = false;    // a comparison of its domain has a clause that `%use` did not give
    // By argument and constant; under `None` are those that have no primitive constant there.
    absl::flat_hash_map<std::pair<std::uint32_t, ConstantId>, Numbers> by_head;
    Numbers hidden;  // those without a conclusion
  };

  ClauseIndex(const Scope& scope, Evaluator& evaluator) : scope_(scope), evaluator_(evaluator) {}

  // With the clauses that the scope has now.
  const Family& family(ConstantId id);
  // The number of the first clause from `start` on that may match the goal, or the number of
  // clauses.
  std::size_t next_candidate(const Family& family, std::size_t start, const Value* goal);

 private:
  void add(Family& family, ConstantId clause);
  bool has_added_clauses(ConstantId family) const;
  bool is_primitive(const Value* value) const {
    return value->tag == Tag::Constant && !evaluator_.is_folded(value) &&
           !operator_of(evaluator_.signature(), value->constant());
  }
  bool may_match(const Rule& rule, const Value* goal);

  const Scope& scope_;
  Evaluator& evaluator_;
  absl::node_hash_map<ConstantId, Family> families_;
  Arena heads_;
};

}  // namespace lfdb
