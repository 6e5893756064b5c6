#include "metatheory/clause.h"

#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

std::vector<Local> locals_of(const Terms& terms, const certifier::Telescope& telescope) {
  std::vector<Local> locals;
  const auto note_uses = [&](Term term) {
    if (locals.empty()) return;
    Occurrences(terms, [&](std::uint32_t index) {
      if (index < locals.size()) locals.rbegin()[index].is_used = true;
    }).visit(term, 0);
  };
  for (const Term type : telescope.types) {
    note_uses(type);
    // A number is never a premise.
    locals.push_back({type, family_of(terms, type) == kNumbers});
  }
  std::ranges::for_each(telescope.locks, note_uses);
  note_uses(telescope.end);
  return locals;
}

}  // namespace

Clause read_clause(const Signature& signature, ConstantId constant, std::vector<Local> outer,
                   Term type) {
  Terms& terms = signature.terms();
  certifier::Telescope own = certifier::telescope_of(signature, type);
  const auto around = static_cast<std::uint32_t>(outer.size());
  std::ranges::copy(locals_of(terms, own), std::back_inserter(outer));
  Clause clause{constant, std::move(outer),         around, {}, std::move(own.locks),
                own.end,  family_of(terms, own.end)};
  for (std::uint32_t index = 0; index < own.types.size(); ++index) {
    if (clause.local(index).is_used) continue;
    const certifier::Telescope goal =
        certifier::telescope_of(signature, shift(terms, clause.local(index).type, index + 1));
    Premise& premise = clause.premises.emplace_back(Premise{
        locals_of(terms, goal), goal.end, family_of(terms, goal.end), !goal.locks.empty(), index});
    for (Local& local : premise.locals) local.is_parameter = true;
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

void add_context(Unknowns& unknowns, const Clause& clause, bool keeps_parameters) {
  for (std::uint32_t index = 0; index < clause.size(); ++index) {
    const Local& local = clause.local(index);
    unknowns.add({.pattern = local.type,
                  .lift = index + 1,
                  .is_parameter = keeps_parameters && local.is_parameter,
                  .exists = index >= clause.size() - clause.outer,
                  .provenance = {clause.constant, clause.size() - 1 - index}});
  }
}

}  // namespace lfdb::metatheory
