#include "support/random_terms.h"

#include <algorithm>
#include <stdexcept>

#include "term/substitution.h"

namespace lfdb::test {

Term RandomTerms::object(Term type, int depth) {
  const Node node = terms_[type];
  if (node.form == Form::Lock)
    return terms_.lock(node.constant(), node.subject(), node.domain(), object(node.body(), depth));
  if (is_binder(node.form)) {
    context.push_back(node.domain());
    const Term body = object(node.body(), depth);
    context.pop_back();
    return node.form == Form::Pi ? terms_.lambda(body)
                                 : terms_.witness_lock(node.constant(), node.domain(), body);
  }
  const auto constant = [&](ConstantId id) {
    return apply(Form::Constant, index_of(id), signature_.classifier(id), type, depth - 1);
  };
  for (int attempt = 0; attempt < 6 && depth >= 0; ++attempt) {
    Term term = Term::None;
    if (!context.empty() && below(2) == 0) {
      const auto index = static_cast<std::uint32_t>(below(context.size()));
      term = apply(Form::Variable, index, shift(terms_, context.rbegin()[index], index + 1), type,
                   depth - 1);
    } else if (depth > 0) {
      term = constant(constructors_[below(constructors_.size())]);
    }
    if (term != Term::None) return term;
  }
  for (const ConstantId base : bases_) {
    if (const Term term = constant(base); term != Term::None) return term;
  }
  throw std::logic_error("no base has this type");
}

Term RandomTerms::apply(Form form, std::uint32_t head, Term classifier, Term goal, int depth) {
  std::vector<Term> known;
  Term conclusion = classifier;
  for (; terms_[conclusion].form != Form::Constant; conclusion = terms_[conclusion].body()) {
    if (is_binder(terms_[conclusion].form)) known.push_back(Term::None);
  }
  if (!match(conclusion, goal, known)) return Term::None;

  TermList spine;
  auto next = known.begin();
  for (Node node = terms_[classifier]; node.form != Form::Constant; node = terms_[classifier]) {
    if (node.form == Form::Lock) {
      spine.push_back(terms_.unlock(node.constant(), node.subject(), node.domain()));
      classifier = node.body();
      continue;
    }
    const Term value = *next == Term::None ? object(node.domain(), depth) : *next;
    ++next;
    spine.push_back(node.form == Form::Pi
                        ? value
                        : terms_.witness_unlock(node.constant(), value, node.domain()));
    classifier = instantiate(terms_, node.body(), value);
  }
  return classifier == goal ? terms_.make(form, head, spine) : Term::None;
}

// Only a guess: `apply` compares the result.
bool RandomTerms::match(Term pattern, Term goal, std::vector<Term>& values) const {
  const Node node = terms_[pattern];
  if (node.form == Form::Variable && node.arity == 0 && node.head < values.size())
    values.rbegin()[node.head] = goal;
  if (node.form != Form::Constant) return true;
  return terms_[goal].form == Form::Constant && terms_[goal].head == node.head &&
         std::ranges::equal(node.children(), terms_[goal].children(),
                            [&](Term a, Term b) { return match(a, b, values); });
}

Term RandomCalculus::family(int depth) {
  const std::size_t choice = RandomTerms::below(depth > 0 ? 7 : 3);
  if (choice < 2) return nat;
  if (choice == 2) return vec(random.object(nat, 1));
  if (choice == 3) {
    const Term subject = random.object(nat, 1);
    return lock(subject, family(depth - 1));
  }
  const Term domain = random.context.emplace_back(family(depth - 1));
  const Term body = family(depth - 1);
  random.context.pop_back();
  return choice == 4 ? terms.witness_lock(p, domain, body) : pi(domain, body);
}

Checker RandomCalculus::checker() {
  Checker result(signature, *this);
  for (const Term assumed : random.context) result.assume(assumed);
  return result;
}

}  // namespace lfdb::test
