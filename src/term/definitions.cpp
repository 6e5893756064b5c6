#include "term/definitions.h"

#include "term/substitution.h"

namespace lfdb {

Term unfold(const Signature& signature, const Node& node) {
  return eliminate(signature.terms(), signature.body(node.constant()), node.children());
}

}  // namespace lfdb
