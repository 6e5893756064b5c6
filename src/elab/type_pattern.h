// Finds the declarations whose types unify with a pattern.
#pragma once

#include "analysis/subterms.h"
#include "elab/elaborator.h"
#include "term/normalizer.h"

namespace lfdb {

class TypePattern {
 public:
  // If `rigid`, a declaration's own variables stand for themselves. Throws `Problem`.
  TypePattern(Elaborator& elaborator, Syntax* syntax, bool rigid);

  // The primitive constant at the head of its conclusion. Each match mentions it, once unfolded.
  ConstantId head() const { return conclusion_->constant(); }
  bool has_premises() const { return !premises_.empty(); }

  // The conclusions unify, and each premise of the pattern with a premise of its own.
  bool matches_conclusion(Term classifier);
  bool matches_anywhere(Term classifier);

 private:
  Value* new_variable();
  Value* value_of(Term term, Values variables);
  bool match_premises(std::size_t number, std::vector<Value*>& candidates);

  Unifier& unifier_;
  Evaluator& evaluator_;
  Normalizer normalizer_;
  Subterms subterms_;
  bool rigid_;
  std::vector<Value*> premises_;
  Value* conclusion_;
};

}  // namespace lfdb
