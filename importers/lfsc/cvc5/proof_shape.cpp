#include "lfsc/cvc5/proof_shape.h"

#include "analysis/families.h"

namespace lfdb::lfsc {
namespace {

bool concludes_false(const Signature& signature, ConstantId check, std::uint32_t first) {
  const Terms& terms = signature.terms();
  Node node = terms[head_normal(signature, signature.classifier(check))];
  while (node.form == Form::Pi) node = terms[head_normal(signature, node.body())];
  const auto is_given = [&](const Node& candidate, std::string_view name, std::uint32_t arity) {
    return candidate.form == Form::Constant && candidate.head < first && candidate.arity == arity &&
           signature[candidate.constant()].name == name &&
           signature[candidate.constant()].role != Role::Theorem;
  };
  if (!is_given(node, "holds", 1)) return false;
  const Node formula = terms[head_normal(signature, node.body())];
  return is_given(formula, "false", 0) ||
         (is_given(formula, "cln", 0) &&
          is_given(terms[signature.classifier(formula.constant())], "clause", 0));
}

}  // namespace

bool is_check(const Constant& constant) {
  constexpr std::string_view kStem = "check-";
  return constant.role == Role::Theorem && constant.name.starts_with(kStem) &&
         constant.name.find_first_not_of("0123456789", kStem.size()) == std::string_view::npos;
}

bool has_refutation(const Signature& signature, std::uint32_t first) {
  for (std::uint32_t i = signature.size(); i-- > first;) {
    if (is_check(signature[ConstantId{i}]) && concludes_false(signature, ConstantId{i}, first))
      return true;
  }
  return false;
}

bool is_cut_off(const Signature& signature, std::uint32_t first, bool is_piped) {
  std::uint32_t start = signature.size();
  while (start > first && !is_check(signature[ConstantId{start - 1}])) --start;
  bool has_rule = false;
  for (std::uint32_t i = start; i < signature.size(); ++i) {
    const Constant& constant = signature[ConstantId{i}];
    if (constant.name.starts_with("cvc.")) return true;
    has_rule =
        has_rule ||
        (constant.role == Role::Object
             ? is_indexed(signature, target_family(signature, signature.classifier(ConstantId{i})))
             : constant.role != Role::Definition);
  }
  return is_piped && start < signature.size() && !has_rule;
}

}  // namespace lfdb::lfsc
