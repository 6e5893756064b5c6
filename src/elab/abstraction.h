// Turns a value into an expression over chosen parameters: the inversion at the heart of pattern
// unification, with its occurs check and its pruning.
#pragma once

#include "elab/unifier.h"

namespace lfdb {

class Abstraction {
 public:
  // The last of `parameters` becomes index 0. `excluded`, if not null, is a meta that must not
  // occur.
  Abstraction(Unifier& unifier, std::span<const std::uint32_t> parameters, const Variable* excluded)
      : unifier_(unifier),
        evaluator_(unifier.evaluator()),
        parameters_(parameters.begin(), parameters.end()),
        excluded_(excluded) {}
  // Over all the entries of a context.
  Abstraction(Unifier& unifier, const Binder* context);

  // Null if another parameter, or the excluded meta, would have to occur.
  Value* of(Value* value);
  // The same, but null also where `of` would solve a meta or postpone an equation.
  Value* without_pruning(Value* value);
  // Leaves other parameters as they are, so it cannot fail.
  Value* keeping_others(Value* value);

  void add_parameter(std::uint32_t serial) { parameters_.push_back(serial); }

 private:
  Value* convert(Value* value);
  Value* convert_binder(const Value* binder);
  Value* convert_meta(Value* meta);
  Value* convert_spine(const Value* value);
  Value* stand_in_for(Value* value, Unifier::Equation::Kind kind);
  bool reaches_excluded(Value* value, bool& open);
  std::optional<std::uint32_t> index_for(std::uint32_t serial) const;

  Unifier& unifier_;
  Evaluator& evaluator_;
  Unifier::Pattern parameters_;
  const Variable* excluded_ = nullptr;
  bool may_prune_ = true;
  bool keeps_others_ = false;
  std::size_t steps_ = 0;
  absl::flat_hash_map<std::pair<const Value*, std::size_t>, Value*> converted_;
  absl::flat_hash_set<const Value*> searched_;
};

// Solves the head of `meta` with a new meta that takes only the arguments marked in `keep`. Fails
// if the type needs one of the others, or mentions `excluded`.
bool prune(Unifier& unifier, const Value* meta, const std::vector<bool>& keep,
           const Variable* excluded);

// The closed type of a meta that has one: a Pi for each visible entry of its context.
Value* raised_type(Unifier& unifier, const Variable& meta);

}  // namespace lfdb
