#include "print/lambda_names.h"

#include "analysis/families.h"
#include "analysis/subterms.h"
#include "print/term_printer.h"

namespace lfdb {

void LambdaNames::add(Term term, Term type) {
  const Terms& terms = environment_.terms;
  for (; terms[term].form == Form::Lambda && terms[type].form == Form::Pi;
       term = terms[term].body(), type = terms[type].body()) {
    const Term domain = terms[type].domain();
    const ConstantId family = target_family(environment_.signature, domain);
    const bool is_derivation = is_indexed(environment_.signature, family) &&
                               environment_.scope.note(family, NoteKind::Name) == nullptr;
    hints_[term] =
        *names_.insert(is_derivation ? "d" : TermPrinter(environment_, {}).bind("", domain)).first;
  }
}

void LambdaNames::add_arguments(Term term) {
  const Terms& terms = environment_.terms;
  Subterms subterms(terms);
  for (const Term part : subterms.list({term})) {
    if (terms[part].form != Form::Constant) continue;
    Term type = environment_.signature.classifier(terms[part].constant());
    for (const Term argument : terms[part].children()) {
      if (terms[type].form != Form::Pi) break;
      add(argument, terms[type].domain());
      type = terms[type].body();
    }
  }
}

}  // namespace lfdb
