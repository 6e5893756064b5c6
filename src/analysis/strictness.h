// Which definitions may be compared without unfolding them.
#pragma once

#include "term/definitions.h"

namespace lfdb {

// Whether each parameter of a definition has a rigid occurrence, applied to distinct bound
// variables, under a rigid head. Then equal instances have equal arguments.
class Strictness {
 public:
  explicit Strictness(const Signature& signature) : signature_(signature) {}
  bool holds(ConstantId definition);
  // Of the parameters that come before any lock.
  bool holds_of_parameters(Term body);

 private:
  const Signature& signature_;
  absl::flat_hash_map<ConstantId, bool> known_;
};

}  // namespace lfdb
