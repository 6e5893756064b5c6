#include "metatheory/clause.h"

#include "kernel/eta.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {

Telescope telescope_of(const Signature& signature, Term type) {
  Terms& terms = signature.terms();
  Telescope result;
  std::vector<Local>& locals = result.locals;
  const auto note_uses = [&](Term term) {
    if (locals.empty()) return;
    Occurrences(terms, [&](std::uint32_t index) {
      if (index < locals.size()) locals.rbegin()[index].is_used = true;
    }).visit(term, 0);
  };
  std::vector<std::size_t> depths;
  for (Node node = terms[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms[type = node.body()]) {
    note_uses(node.domain());
    if (is_binder(node.form)) locals.push_back({node.domain(), node.form != Form::Pi});
    if (node.form == Form::Pi) continue;
    if (node.form == Form::Lock) {
      note_uses(node.subject());
      result.locks.push_back(terms.unlock(node.constant(), node.subject(), node.domain()));
    } else {
      const Term domain = shift(terms, node.domain(), 1);
      result.locks.push_back(terms.witness_unlock(
          node.constant(), eta_expand(signature, terms.variable(0), domain), domain));
    }
    depths.push_back(locals.size());
  }
  note_uses(result.end = type);
  for (std::size_t i = 0; i < depths.size(); ++i)
    result.locks[i] =
        shift(terms, result.locks[i], static_cast<std::uint32_t>(locals.size() - depths[i]));
  return result;
}

ConstantId family_of(const Terms& terms, Term type) {
  Node node = terms[type];
  while (node.form == Form::Pi || is_lock(node.form)) node = terms[node.body()];
  return node.form == Form::Constant ? node.constant() : ConstantId::None;
}

Term lambdas(Terms& terms, std::size_t count, Term body) {
  for (; count > 0; --count) body = terms.lambda(body);
  return body;
}

Clause read_clause(const Signature& signature, ConstantId constant, std::vector<Local> outer,
                   Term type) {
  Terms& terms = signature.terms();
  Telescope own = telescope_of(signature, type);
  const auto around = static_cast<std::uint32_t>(outer.size());
  Clause clause{constant, std::move(outer),         around, {}, std::move(own.locks),
                own.end,  family_of(terms, own.end)};
  clause.context.insert(clause.context.end(), own.locals.begin(), own.locals.end());
  for (std::uint32_t index = 0; index < own.locals.size(); ++index) {
    if (clause.local(index).is_used) continue;
    Telescope goal = telescope_of(signature, shift(terms, clause.local(index).type, index + 1));
    for (Local& local : goal.locals) local.is_parameter = true;
    clause.premises.push_back(
        {std::move(goal.locals), goal.end, family_of(terms, goal.end), !goal.locks.empty()});
  }
  return clause;
}

Clause hypothesis_of(const Signature& signature, const Clause& clause, const Premise& premise,
                     std::size_t number) {
  std::vector<Local> outer = clause.context;
  outer.insert(outer.end(), premise.locals.begin(),
               premise.locals.begin() + static_cast<std::ptrdiff_t>(number));
  return read_clause(signature, clause.constant, std::move(outer), premise.locals[number].type);
}

}  // namespace lfdb::metatheory
