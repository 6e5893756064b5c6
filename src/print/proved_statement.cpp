#include "print/proved_statement.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "print/macro_folder.h"
#include "print/term_printer.h"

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

}  // namespace lfdb
