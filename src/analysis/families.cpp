#include "analysis/families.h"

namespace lfdb {

ConstantId target_family(const Signature& signature, Term family) {
  for (;;) {
    const Node node = signature.terms()[head_normal(signature, family)];
    if (node.form == Form::Constant) return node.constant();
    if (node.arity == 0) return ConstantId::None;
    family = node.body();
  }
}

ConstantId clause_family(const Signature& signature, Term type) {
  for (;;) {
    const Node node = signature.terms()[type];
    if (node.form != Form::Constant && node.arity == 0) return ConstantId::None;
    if (node.form == Form::Constant &&
        signature[node.constant()].role != Role::FamilyAbbreviation) {
      return node.constant();
    }
    type = node.form == Form::Constant ? unfold(signature, node) : node.body();
  }
}

}  // namespace lfdb
