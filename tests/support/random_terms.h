// Random well-typed canonical terms, for use inside a RapidCheck property.
#pragma once

#include <vector>

#include <rapidcheck.h>

#include "support/calculus.h"

namespace lfdb::test {

class RandomTerms {
 public:
  // `bases` must be able to end a term of every type that can come up.
  RandomTerms(const Signature& signature, std::vector<ConstantId> constructors,
              std::vector<ConstantId> bases)
      : signature_(signature),
        terms_(signature.terms()),
        constructors_(std::move(constructors)),
        bases_(std::move(bases)) {}

  static std::size_t below(std::size_t bound) {
    return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bound));
  }

  // `type` has no definitions.
  Term object(Term type, int depth = 4);

  std::vector<Term> context;

 private:
  // None if its conclusion does not fit.
  Term apply(Form form, std::uint32_t head, Term classifier, Term goal, int depth);
  bool match(Term pattern, Term goal, std::vector<Term>& values) const;

  const Signature& signature_;
  Terms& terms_;
  std::vector<ConstantId> constructors_;
  std::vector<ConstantId> bases_;
};

// `Calculus`, with higher-order and locked constants, and random types over them.
class RandomCalculus : public Calculus {
 public:
  Term family(int depth = 3);
  Term object(Term of) { return random.object(of); }
  Term assume() { return random.context.emplace_back(family()); }
  // In the current context. Throws `Refusal`.
  Checker checker();

  RandomTerms random{
      signature,
      {successor, filled, declare("length", Role::Object, pi(nat, pi(vec(var(0)), nat))),
       declare("fix", Role::Object, pi(pi(nat, nat), nat)),
       declare("locked", Role::Object, pi(nat, lock(var(0), nat))),
       declare("sought", Role::Object, lock_some(pi(vec(var(0)), nat))),
       declare("boxed", Role::Object, pi(nat, pi(lock(var(0), nat), nat)))},
      {terms[z].constant(), filled}};
};

}  // namespace lfdb::test
