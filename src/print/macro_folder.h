// Puts LFSC's macros back into a term whose definitions are unfolded, so that people can read it.
#pragma once

#include <vector>

#include <absl/container/flat_hash_map.h>

#include "analysis/judgement.h"
#include "import/scope.h"
#include "term/normalizer.h"

namespace lfdb {

class MacroFolder {
 public:
  explicit MacroFolder(const Environment& environment)
      : environment_(environment),
        terms_(environment.signature.terms()),
        normalizer_(environment.signature) {}

  // The result unfolds to the same term.
  Term fold(Term term);
  Judgement fold(Judgement judgement);

 private:
  struct Macro {
    ConstantId id;
    std::uint32_t parameters;
    Term body;
  };

  void index_new_macros();
  Term fold_node(Term term);
  bool match(Term pattern, Term term, TermList& arguments) const;

  const Environment& environment_;
  Terms& terms_;
  Normalizer normalizer_;
  std::uint32_t generation_ = 0;
  std::uint32_t indexed_ = 0;                     // how many constants have been looked at
  absl::flat_hash_map<Term, ConstantId> values_;  // the macros without parameters
  std::vector<Macro> macros_;
  absl::flat_hash_map<Term, Term> done_;
};

}  // namespace lfdb
