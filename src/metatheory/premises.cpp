#include "metatheory/premises.h"

#include <fmt/core.h>

#include "analysis/binders.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

bool has_the_same_premises(const Signature& signature, Term written, Term normal) {
  guard_stack();
  const Terms& terms = signature.terms();
  if (written == normal || terms[normal].form != Form::Pi) return true;
  while (terms[written].form != Form::Pi) {
    const Node node = terms[written];
    written = node.form == Form::Constant ? signature.body(node.constant()) : node.body();
  }
  const std::vector<bool> as_normal = dependent_binders(terms, normal);
  std::size_t place = 0;
  for (const bool is_variable : dependent_binders(terms, written)) {
    if (is_variable != as_normal[place++] ||
        !has_the_same_premises(signature, terms[written].domain(), terms[normal].domain()))
      return false;
    written = terms[written].body();
    normal = terms[normal].body();
  }
  return has_the_same_premises(signature, written, normal);
}

}  // namespace

void require_same_premises(Proof& proof, ConstantId clause) {
  Theory& theory = proof.theory;
  if (!has_the_same_premises(theory.signature(), theory.signature().classifier(clause),
                             theory.classifier(clause)))
    throw Failure(
        fmt::format("{} has a premise that search does not run, since a definition takes its proof "
                    "and drops it",
                    proof.wording.title(theory.clause(clause))));
}

}  // namespace lfdb::metatheory
