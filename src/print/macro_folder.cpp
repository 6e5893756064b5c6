#include "print/macro_folder.h"

#include <algorithm>

#include "term/limits.h"

namespace lfdb {

Term MacroFolder::fold(Term term) {
  index_new_macros();
  return term == Term::None || (values_.empty() && macros_.empty()) ? term : fold_node(term);
}

Judgement MacroFolder::fold(Judgement judgement) {
  for (Term& type : judgement.context) type = fold(type);
  judgement.subject = fold(judgement.subject);
  judgement.type = fold(judgement.type);
  return judgement;
}

void MacroFolder::index_new_macros() {
  if (std::exchange(generation_, terms_.generation()) != terms_.generation()) {
    indexed_ = 0;
    values_.clear();
    macros_.clear();
    done_.clear();
  }
  for (; indexed_ < environment_.signature.size(); ++indexed_) {
    const ConstantId id{indexed_};
    if (environment_.scope.display(id).style != Style::Macro) continue;
    Macro macro{id, 0, normalizer_.normal(environment_.signature.body(id))};
    for (; terms_[macro.body].form == Form::Lambda; macro.body = terms_[macro.body].body())
      ++macro.parameters;
    const Node body = terms_[macro.body];
    if (body.form != Form::Constant || body.arity == 0) continue;
    if (macro.parameters == 0) {
      values_[macro.body] = id;
    } else if (!body.heavy()) {
      macros_.push_back(macro);
    }
  }
}

Term MacroFolder::fold_node(Term term) {
  const Node node = terms_[term];
  if (node.arity == 0) return term;
  if (const auto found = values_.find(term); found != values_.end())
    return terms_.constant(found->second);
  if (const auto found = done_.find(term); found != done_.end()) return found->second;
  guard_stack();
  TermList arguments;
  const auto macro = std::ranges::find_if(macros_, [&](const Macro& candidate) {
    arguments.assign(candidate.parameters, Term::None);
    return match(candidate.body, term, arguments) && std::ranges::count(arguments, Term::None) == 0;
  });
  const bool folds = macro != macros_.end();
  if (!folds) arguments.assign(node.children().begin(), node.children().end());
  for (Term& argument : arguments) argument = fold_node(argument);
  return done_[term] = terms_.make(node.form, folds ? index_of(macro->id) : node.head, arguments);
}

// First-order matching: a pattern with a binder matches nothing.
bool MacroFolder::match(Term pattern, Term term, TermList& arguments) const {
  const Node expected = terms_[pattern];
  if (expected.loose == 0) return pattern == term;
  if (expected.form == Form::Variable && expected.arity == 0) {
    Term& argument = arguments.rbegin()[expected.head];
    if (argument == Term::None) argument = term;
    return argument == term;
  }
  const Node found = terms_[term];
  return expected.form == Form::Constant && found.form == Form::Constant &&
         expected.head == found.head &&
         std::ranges::equal(expected.children(), found.children(),
                            [&](Term a, Term b) { return match(a, b, arguments); });
}

}  // namespace lfdb
