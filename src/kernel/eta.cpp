#include "kernel/eta.h"

#include "term/definitions.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

class Expansion {
 public:
  explicit Expansion(const Signature& signature)
      : signature_(signature), terms_(signature.terms()) {}

  Term expand(Term atomic, Term type) {
    const Node node = terms_[head_normal(signature_, type)];
    if (node.form != Form::Pi && !is_lock(node.form)) return atomic;
    if (const auto found = done_.find({atomic, type}); found != done_.end()) return found->second;
    guard_stack();
    return done_[{atomic, type}] = introduce(atomic, node);
  }

 private:
  Term introduce(Term atomic, const Node& type) {
    if (type.form == Form::Lock) {
      const Term unlock = terms_.unlock(type.constant(), type.subject(), type.domain());
      const Term body = expand(extend(atomic, unlock), type.body());
      return terms_.lock(type.constant(), type.subject(), type.domain(), body);
    }
    const Term domain = shift(terms_, type.domain(), 1);
    const Term bound = expand(terms_.variable(0), domain);
    const Term inside = shift(terms_, atomic, 1);
    if (type.form == Form::Pi) return terms_.lambda(expand(extend(inside, bound), type.body()));
    const Term unlock = terms_.witness_unlock(type.constant(), bound, domain);
    const Term body = expand(extend(inside, unlock), type.body());
    return terms_.witness_lock(type.constant(), type.domain(), body);
  }

  Term extend(Term atomic, Term elimination) {
    const Node node = terms_[atomic];
    TermList spine(node.children().begin(), node.children().end());
    spine.push_back(elimination);
    return terms_.make(node.form, node.head, spine);
  }

  const Signature& signature_;
  Terms& terms_;
  absl::flat_hash_map<std::pair<Term, Term>, Term> done_;
};

}  // namespace

Term eta_expand(const Signature& signature, Term atomic, Term type) {
  return Expansion(signature).expand(atomic, type);
}

}  // namespace lfdb
