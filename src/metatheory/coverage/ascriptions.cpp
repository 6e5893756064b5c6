#include "metatheory/coverage/ascriptions.h"

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::metatheory {

Ascriptions::Ascriptions(const Environment& environment, Case& shown, Term goal)
    : environment_(environment), unknowns_(shown.unknowns), terms_(shown.terms) {
  look(goal, 0, written_);
}

std::uint32_t Ascriptions::implicit_in(const Node& node) const {
  return node.form == Form::Constant ? environment_.scope.display(node.constant()).implicit : 0;
}

void Ascriptions::look(Term term, std::uint32_t depth, Sight& sight) const {
  const Node node = terms_[term];
  if (node.loose <= depth || !sight.visited.emplace(term, depth).second) return;
  guard_stack();
  if (node.form == Form::Variable && node.head >= depth) {
    const std::uint32_t number = node.head - depth;
    const bool is_new = sight.has.insert(number).second;
    if (is_new) sight.unknowns.push_back(number);
    if (const Term value = unknowns_[number].value; value != Term::None)
      return look(eliminate(terms_, value, node.children(), depth), depth, sight);
    if (is_new && sight.includes_implicit) look(unknowns_.type_of(number), 0, sight);
  }
  for (std::uint32_t i = sight.includes_implicit ? 0 : implicit_in(node); i < node.arity; ++i)
    look(node.first[i], depth + node.binds(i), sight);
}

void Ascriptions::reveal(std::span<const std::uint32_t> wanted) {
  const auto is_hidden = [&](std::uint32_t number) { return !written_.has.contains(number); };
  // First the types that show one outright. Failing those, a type in which a part needs its own.
  for (const bool includes_implicit : {false, true}) {
    // The list grows with each type that is written.
    for (std::size_t next = 0;
         next < written_.unknowns.size() && std::ranges::any_of(wanted, is_hidden);) {
      const std::uint32_t candidate = written_.unknowns[next++];
      const Term type = unknowns_.type_of(candidate);
      Sight sight{.includes_implicit = includes_implicit};
      look(type, 0, sight);
      if (std::ranges::none_of(wanted, [&](std::uint32_t number) {
            return is_hidden(number) && sight.has.contains(number);
          }))
        continue;
      chosen_.insert(candidate);
      look(type, 0, written_);
    }
  }
}

void Ascriptions::leave_blank(std::span<const std::uint32_t> blanks, std::uint32_t hole) {
  blanks_.insert(blanks.begin(), blanks.end());
  hole_ = hole;
}

std::uint32_t Ascriptions::ascribe(std::uint32_t unknown) {
  const Term type = unknowns_.type_of(unknown);
  const Term written_term = apply(unknowns_.long_form(unknown));
  const Term written_type = apply(type);
  return made_
      .emplace_back(Ascription{unknowns_.add({.pattern = type}), written_term, written_type})
      .variable;
}

Term Ascriptions::apply(Term term, std::uint32_t depth) {
  const Node node = terms_[term];
  if (node.loose <= depth) return term;
  // The printer stops sooner.
  if (++nodes_ > 10 * PrintOptions().most_nodes) return unknowns_.substitute(term, depth);
  guard_stack();
  if (const auto index = blanks_.empty() ? std::nullopt : unknowns_.index_if_variable(term, depth);
      index && *index >= depth && blanks_.contains(*index - depth) &&
      !chosen_.contains(*index - depth))
    return terms_.variable(hole_ + depth);
  std::uint32_t head = node.head;
  if (node.form == Form::Variable && head >= depth) {
    const std::uint32_t number = head - depth;
    if (chosen_.erase(number) > 0) {
      head = ascribe(number) + depth;
    } else if (blanks_.contains(number)) {
      return terms_.variable(hole_ + depth);
    } else if (const Term value = unknowns_[number].value; value != Term::None) {
      return apply(eliminate(terms_, value, node.children(), depth), depth);
    }
  }
  TermList children;
  for (std::uint32_t i = 0; i < node.arity; ++i) {
    const std::uint32_t inner = depth + node.binds(i);
    children.push_back(i < implicit_in(node) ? unknowns_.substitute(node.first[i], inner)
                                             : apply(node.first[i], inner));
  }
  return terms_.make(node.form, head, children);
}

}  // namespace lfdb::metatheory
