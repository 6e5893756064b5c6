#include "kernel/conversion.h"

#include "term/definitions.h"
#include "term/limits.h"

namespace lfdb {

bool Conversion::equal(Term left, Term right) {
  if (left == right) return true;
  const auto [older, younger] = std::minmax(left, right);
  if (const std::optional<bool> known = known_.find(younger, older)) return *known;
  guard_stack();
  const Node a = signature_.terms()[left];
  const Node b = signature_.terms()[right];
  bool result = congruent(a, b);
  if (!result) {
    // The later definition may mention the earlier, so unfolding it first lets the two meet.
    const bool a_folded = is_folded(signature_, a);
    const bool b_folded = is_folded(signature_, b);
    if (a_folded && (!b_folded || a.head >= b.head)) {
      result = equal(unfold_past_aliases(signature_, a), right);
    } else if (b_folded) {
      result = equal(left, unfold_past_aliases(signature_, b));
    }
  }
  known_.insert(younger, older, result);
  return result;
}

// Left to right: a child's classifier depends only on the children before it.
bool Conversion::congruent(const Node& left, const Node& right) {
  return left.form == right.form && left.head == right.head &&
         std::ranges::equal(left.children(), right.children(),
                            [this](Term a, Term b) { return equal(a, b); });
}

}  // namespace lfdb
