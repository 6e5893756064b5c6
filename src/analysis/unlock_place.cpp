#include "analysis/unlock_place.h"

#include <absl/container/flat_hash_set.h>

#include "term/limits.h"

namespace lfdb {
namespace {

class UnlockFinder {
 public:
  UnlockFinder(const Terms& terms, const Question& question,
               absl::FunctionRef<bool(const UnlockPlace&)> accepts)
      : terms_(terms), question_(question), accepts_(accepts) {}

  UnlockPlace place;

  bool find(Term term) {
    const Node node = terms_[term];
    const auto depth = static_cast<std::uint32_t>(place.binders.size());
    const Term lock = place.locks.empty() ? Term::None : place.locks.back().term;
    if (!node.has_unlock || depth > question_.context.size() ||
        !seen_.emplace(term, depth, lock).second)
      return false;
    guard_stack();
    for (std::uint32_t i = 0; i < node.arity; ++i) {
      place.atomic = term;
      place.position = i;
      if (depth == question_.context.size() && is_wanted(terms_[node.first[i]]) && accepts_(place))
        return true;
      const bool is_locked = is_lock(node.form) && i + 1 == node.arity;
      if (is_locked) place.locks.push_back({term, depth});
      if (node.binds(i) > 0) place.binders.push_back(term);
      if (find(node.first[i])) return true;
      if (node.binds(i) > 0) place.binders.pop_back();
      if (is_locked) place.locks.pop_back();
    }
    return false;
  }

 private:
  bool is_wanted(const Node& node) const {
    return is_unlock(node.form) && node.constant() == question_.predicate &&
           node.subject() == question_.subject;
  }

  const Terms& terms_;
  const Question& question_;
  absl::FunctionRef<bool(const UnlockPlace&)> accepts_;
  absl::flat_hash_set<std::tuple<Term, std::uint32_t, Term>> seen_;
};

}  // namespace

std::optional<UnlockPlace> find_unlock(const Terms& terms, const Declaration& declaration,
                                       const Question& question,
                                       absl::FunctionRef<bool(const UnlockPlace&)> accepts) {
  std::vector<Term> roots = {declaration.classifier};
  if (declaration.body != Term::None) roots.push_back(declaration.body);
  for (const Obligation& obligation : declaration.obligations) roots.push_back(obligation.object);
  UnlockFinder finder(terms, question, accepts);
  if (std::ranges::none_of(roots, [&](Term root) { return finder.find(root); }))
    return std::nullopt;
  return std::move(finder.place);
}

}  // namespace lfdb
