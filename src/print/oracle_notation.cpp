#include "print/oracle_notation.h"

#include <fmt/core.h>

#include "analysis/subterms.h"

namespace lfdb {
namespace {

// A program knows constants by name, so one that could pass for another gets a mark.
std::string marked_name(const Signature& signature, ConstantId id) {
  const Constant& constant = signature[id];
  if (constant.role == Role::Theorem) return fmt::format("{}#opaque", constant.name);
  if (constant.occurrence == 0 || constant.role == Role::Predicate)
    return std::string(constant.name);
  return fmt::format("{}#{}", constant.name, constant.occurrence + 1);
}

}  // namespace

OracleNotation::OracleNotation(const Environment& environment, const Judgement& judgement)
    : environment_(environment) {
  const Signature& signature = environment.signature;
  std::vector<Term> roots = judgement.context;
  roots.insert(roots.end(), {judgement.subject, judgement.type});
  constants_ = constants_among(environment.terms, Subterms(environment.terms).list(roots));
  absl::flat_hash_map<std::pair<std::string, bool>, int> bearers;
  const auto bearers_of = [&](ConstantId id) -> int& {
    return bearers[{marked_name(signature, id), signature[id].role == Role::Predicate}];
  };
  for (const ConstantId id : constants_) ++bearers_of(id);
  for (const ConstantId id : constants_) {
    std::string& name = names_[id] = marked_name(signature, id);
    if (bearers_of(id) > 1) name += "#" + signature[id].address.hex().substr(0, 16);
    taken_.insert(name);
  }
}

PrintOptions OracleNotation::options() const {
  return {.contract = false,
          .most_nodes = 1'000'000,
          .complete = true,
          .renamed = &names_,
          .taken = &taken_};
}

Binding OracleNotation::meaning_of(std::string_view name, Namespace space) const {
  const Signature& signature = environment_.signature;
  for (const ConstantId id : constants_) {
    if (names_.at(id) == name &&
        (signature[id].role == Role::Predicate) == (space == Namespace::Predicates))
      return {Binding::State::Constant, id};
  }
  const Binding in_scope = environment_.scope.lookup(name, space);
  for (ConstantId id = in_scope.id; id != ConstantId::None;
       id = environment_.scope.shadowed_by(id)) {
    if (!is_transparent(signature[id].role) && marked_name(signature, id) == name)
      return {Binding::State::Constant, id};
  }
  return in_scope;
}

}  // namespace lfdb
