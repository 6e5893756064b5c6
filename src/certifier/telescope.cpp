#include "certifier/telescope.h"

#include "kernel/eta.h"
#include "term/substitution.h"

namespace lfdb::certifier {

Telescope telescope_of(const Signature& signature, Term type) {
  Terms& terms = signature.terms();
  Telescope result;
  for (Node node = terms[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms[type = node.body()]) {
    if (is_binder(node.form)) {
      result.types.push_back(node.domain());
      for (Term& lock : result.locks) lock = shift(terms, lock, 1);
    }
    if (node.form == Form::Lock) {
      result.locks.push_back(terms.unlock(node.constant(), node.subject(), node.domain()));
    } else if (node.form == Form::WitnessLock) {
      const Term domain = shift(terms, node.domain(), 1);
      result.locks.push_back(terms.witness_unlock(
          node.constant(), eta_expand(signature, terms.variable(0), domain), domain));
    }
  }
  result.end = type;
  return result;
}

}  // namespace lfdb::certifier
