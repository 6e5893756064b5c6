// Holes, and the unification that fills them.
//
// Under `depth` binders, hole k is the variable with index depth + k, as if it were bound outside
// them all. So substitution and shifting need not know of holes, and a term has none exactly if its
// loose variables are below `depth`. Terms given to `unify` have their definitions unfolded.
#pragma once

#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "term/term.h"

namespace lfdb::lfsc {

class Holes {
 public:
  explicit Holes(Terms& terms) : terms_(terms) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(holes_.size()); }
  // It may be filled with a term of this context. `token` is where it is written.
  Term make(std::uint32_t depth, std::uint32_t token);
  // Forgets all but the first `count`, unless the value of one that stays needs them.
  void release(std::uint32_t count) { holes_.resize(std::min(size(), std::max(count, needed_))); }

  // Puts in the values of the holes that have one.
  Term resolve(Term term, std::uint32_t depth) {
    return terms_[term].loose <= depth ? term : resolve_open(term, depth);
  }
  // The token of some hole in a resolved term.
  std::optional<std::uint32_t> unfilled(Term term, std::uint32_t depth) const;

  bool unify(Term left, Term right, std::uint32_t depth);
  // The same as unifying `instantiate(pattern, values)`, which it seldom needs to build.
  bool match(Term pattern, TermSpan values, Term term, std::uint32_t depth);

 private:
  struct Hole {
    Term value = Term::None;  // under `depth` binders
    std::uint32_t depth = 0;
    std::uint32_t token = 0;
  };
  using Place = std::pair<Term, std::uint32_t>;

  static bool is_hole(const Node& node, std::uint32_t depth) {
    return node.form == Form::Variable && node.head >= depth;
  }
  Term resolve_open(Term term, std::uint32_t depth);
  Term rebuild(Term term, std::uint32_t depth, absl::flat_hash_map<Place, Term>& done);
  Term expose(Term term, std::uint32_t depth);
  bool unify_within(Term left, Term right, std::uint32_t depth,
                    absl::flat_hash_set<std::pair<Place, Term>>& seen);
  bool fill(const Node& flexible, Term value, std::uint32_t depth);

  Terms& terms_;
  std::vector<Hole> holes_;
  std::uint32_t needed_ = 0;     // no value mentions a later hole
  std::vector<Term> variables_;  // by index, as far as they have been made
};

}  // namespace lfdb::lfsc
