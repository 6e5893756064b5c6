// Names for the variables of Lambdas, which have no types of their own to be named after.
#pragma once

#include <absl/container/node_hash_set.h>

#include "import/scope.h"

namespace lfdb {

class LambdaNames {
 public:
  explicit LambdaNames(const Environment& environment) : environment_(environment) {}

  // For the first Lambdas of a term of this type.
  void add(Term term, Term type);
  // For each function that a constant within the term is given.
  void add_arguments(Term term);
  const BinderNames& hints() const { return hints_; }

 private:
  const Environment& environment_;
  absl::node_hash_set<std::string> names_;
  BinderNames hints_;
};

}  // namespace lfdb
