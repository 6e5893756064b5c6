#include "print/proved_statement.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "print/macro_folder.h"
#include "print/term_printer.h"
#include "term/variables.h"

namespace lfdb {

std::string ProvedStatement::text() const {
  return fmt::format(
      "`{}` proves `{}` from {} {}{}", name, conclusion, hypotheses,
      hypotheses == 1 ? "hypothesis" : "hypotheses",
      variables == 0 ? ""
                     : fmt::format(", with {} variable{}", variables, variables == 1 ? "" : "s"));
}

ProvedStatement proved_statement(const Environment& environment, ConstantId id) {
  const Signature& signature = environment.signature;
  ProvedStatement result{std::string(signature[id].name)};
  TermPrinter printer(environment, {.most_nodes = 100});
  Term type = head_normal(signature, signature.classifier(id));
  for (; environment.terms[type].form == Form::Pi;
       type = head_normal(signature, environment.terms[type].body())) {
    const bool is_judgement =
        is_indexed(signature, target_family(signature, environment.terms[type].domain()));
    ++(is_judgement ? result.hypotheses : result.variables);
    printer.bind_variable_of(type, false);
  }
  // Folding loads every macro, which the usual `holds false` has no need of.
  result.conclusion = printer.print(
      environment.terms[type].weight > 2 ? MacroFolder(environment).fold(type) : type);
  return result;
}

ProvedStatement proved_statement(const Environment& environment, ConstantId id, Term proof,
                                 const BinderNames& names) {
  const Signature& signature = environment.signature;
  const Terms& terms = environment.terms;
  std::vector<Term> pis;
  for (Term type = head_normal(signature, signature.classifier(id));
       terms[type].form == Form::Pi && terms[proof].form == Form::Lambda;
       type = head_normal(signature, terms[type].body()), proof = terms[proof].body())
    pis.push_back(type);
  std::vector<bool> is_used(pis.size());
  for (const std::uint32_t index : free_variables(terms, {&proof, 1}))
    is_used.rbegin()[index] = true;

  ProvedStatement result = proved_statement(environment, id);
  result.core.emplace();
  TermPrinter printer(environment, {.most_nodes = 300}, &names);
  for (std::size_t i = 0; i < pis.size(); ++i) {
    const Term domain = terms[pis[i]].domain();
    const bool is_listed = is_used[i] && is_indexed(signature, target_family(signature, domain));
    std::string statement = is_listed ? printer.print(domain) : "";
    const std::string& name = printer.bind_variable_of(pis[i], false);
    if (is_listed) result.core->push_back({name, std::move(statement)});
  }
  return result;
}

}  // namespace lfdb
