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

bool takes_function(const Signature& signature, Term type) {
  const auto past_locks = [&](Term term) {
    Node node = signature.terms()[head_normal(signature, term)];
    while (is_lock(node.form)) node = signature.terms()[head_normal(signature, node.body())];
    return node;
  };
  for (Node node = past_locks(type); node.form == Form::Pi; node = past_locks(node.body())) {
    if (past_locks(node.domain()).form == Form::Pi) return true;
  }
  return false;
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
