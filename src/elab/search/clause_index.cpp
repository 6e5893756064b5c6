#include "elab/search/clause_index.h"

#include <algorithm>

namespace lfdb {
namespace {

// Trying so many in turn is quicker than the index.
constexpr std::size_t kFewClauses = 16;

}  // namespace

const ClauseIndex::Family& ClauseIndex::family(ConstantId id) {
  Family& known = families_[id];
  known.deterministic = scope_.note(id, NoteKind::Deterministic) != nullptr;
  const Signature& signature = evaluator_.signature();
  known.is_domain = domain_of_family(signature, id).has_value();
  known.is_comparison = comparison_of(signature, id) != nullptr;
  known.is_extended =
      known.is_comparison && (has_added_clauses(id) ||
                              has_added_clauses(ConstantId{index_of(id) - kConstantsOfComparison}));
  for (const ConstantId clause : scope_.clauses(id).subspan(known.seen)) {
    // From true comparisons, the laws prove nothing that a comparison's own rule does not.
    if (!known.is_comparison || !is_law_of_comparison(signature, clause)) add(known, clause);
    ++known.seen;
  }
  return known;
}

bool ClauseIndex::has_added_clauses(ConstantId family) const {
  const Signature& signature = evaluator_.signature();
  return comparison_of(signature, family) != nullptr &&
         std::ranges::any_of(scope_.clauses(family), [&](ConstantId clause) {
           return clause != rule_of_comparison(family) && !is_law_of_comparison(signature, clause);
         });
}

void ClauseIndex::add(Family& family, ConstantId clause) {
  const auto number = static_cast<std::uint32_t>(family.clauses.size());
  // The head must outlive a rollback.
  Value* head = heads_.make(*evaluator_.make(Tag::Constant, index_of(clause), {}));
  Value* type = evaluator_.classifier(clause);
  const Value* conclusion = type;
  while (conclusion->tag == Tag::Pi) conclusion = conclusion->body();
  const bool is_hidden =
      evaluator_.is_lax(conclusion) ||
      (evaluator_.is_folded(conclusion) &&
       evaluator_.signature()[conclusion->constant()].role == Role::FamilyAbbreviation);
  family.clauses.push_back({head, type, is_hidden ? nullptr : conclusion});
  if (is_hidden) return family.hidden.push_back(number);
  for (std::uint32_t i = 0; i < conclusion->arity; ++i) {
    const Value* argument = conclusion->items[i];
    family.by_head[{i, is_primitive(argument) ? argument->constant() : ConstantId::None}].push_back(
        number);
  }
}

std::size_t ClauseIndex::next_candidate(const Family& family, std::size_t start,
                                        const Value* goal) {
  const std::size_t end = family.clauses.size();
  const auto first_in = [&](const Family::Numbers& numbers) -> std::size_t {
    const auto* found = std::ranges::lower_bound(numbers, start);
    return found == numbers.end() ? end : *found;
  };
  const auto first_with = [&](std::uint32_t argument, ConstantId head) {
    const auto found = family.by_head.find({argument, head});
    return found == family.by_head.end() ? end : first_in(found->second);
  };
  while (start < end && !may_match(family.clauses[start], goal)) {
    ++start;
    for (std::uint32_t i = 0; end - start > kFewClauses && i < goal->arity; ++i) {
      const Value* given = evaluator_.force(goal->items[i]);
      if (is_primitive(given))
        start = std::min({first_with(i, given->constant()), first_with(i, ConstantId::None),
                          first_in(family.hidden)});
    }
  }
  return start;
}

bool ClauseIndex::may_match(const Rule& rule, const Value* goal) {
  if (rule.conclusion == nullptr) return true;
  for (std::uint32_t i = 0; i < goal->arity; ++i) {
    const Value* wanted = rule.conclusion->items[i];
    if (!is_primitive(wanted)) continue;
    const Value* given = evaluator_.force(goal->items[i]);
    if (given->tag == Tag::Parameter || (is_primitive(given) && given->id != wanted->id))
      return false;
  }
  return true;
}

}  // namespace lfdb
