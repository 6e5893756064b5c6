#include "kernel/declaration.h"

#include "kernel/checker.h"

namespace lfdb {

std::vector<Receipt> check_declaration(const Signature& signature, const Declaration& declaration,
                                       Predicates& predicates, Trace* trace) {
  const Role role = declaration.role;
  const Rule rule = is_family(role) ? Rule::SKind : Rule::SType;
  if ((declaration.body != Term::None) != (is_transparent(role) || role == Role::Theorem)) {
    throw Refusal(rule, "exactly the definitions and theorems have a body");
  }
  Checker checker(signature, predicates, trace);
  if (role == Role::Predicate) {
    if (declaration.classifier != Terms::type()) throw Refusal(rule, "a predicate has no type");
  } else if (is_family(role)) {
    checker.check_kind(declaration.classifier);
    if (declaration.body != Term::None) {
      checker.check_family(declaration.body, declaration.classifier);
    }
  } else {
    checker.check_type(declaration.classifier);
    if (declaration.body != Term::None) {
      checker.check_object(declaration.body, declaration.classifier);
    }
  }
  for (const Obligation& obligation : declaration.obligations) {
    checker.check_type(obligation.type);
    checker.check_object(obligation.object, obligation.type);
  }
  std::vector<Receipt> distinct;
  absl::flat_hash_set<Receipt> seen;
  for (const Receipt receipt : checker.receipts()) {
    if (seen.insert(receipt).second) distinct.push_back(receipt);
  }
  return distinct;
}

}  // namespace lfdb
