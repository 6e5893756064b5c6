#include "term/definitions.h"

#include "term/substitution.h"

namespace lfdb {

Term unfold(const Signature& signature, const Node& node) {
  return eliminate(signature.terms(), signature.body(node.constant()), node.children());
}

Term unfold_past_aliases(const Signature& signature, const Node& node) {
  return eliminate(signature.terms(), signature.short_body(node.constant()), node.children());
}

}  // namespace lfdb
