#include "analysis/hidden_premises.h"

#include "term/variables.h"

namespace lfdb {

std::uint32_t hidden_premises(const Terms& terms, Term classifier, std::uint32_t implicit) {
  std::uint32_t count = 0;
  for (; count < implicit && terms[classifier].form == Form::Pi; ++count)
    classifier = terms[classifier].body();
  if (count == 0) return 0;
  for (const std::uint32_t index : free_variables(terms, {&classifier, 1}))
    count = std::min(count, index);
  return count;
}

std::uint32_t hidden_premises(const Signature& signature, ConstantId id, std::uint32_t implicit) {
  const Role role = signature[id].role;
  if (implicit == 0 || !(is_transparent(role) || role == Role::Theorem)) return 0;
  return hidden_premises(signature.terms(), signature.classifier(id), implicit);
}

}  // namespace lfdb
