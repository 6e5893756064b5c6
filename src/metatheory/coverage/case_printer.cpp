#include "metatheory/coverage/case_printer.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "analysis/families.h"
#include "analysis/subterms.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

std::string capitalized(std::string name) {
  if (name.empty() || !absl::ascii_isalpha(name[0])) return "";
  name[0] = absl::ascii_toupper(name[0]);
  return name;
}

// Names are given in order of first occurrence, and only to those that occur.
std::vector<std::string> choose_names(Proof& proof, Unknowns& unknowns, TermSpan terms,
                                      ConstantId family) {
  std::vector<std::string> chosen(unknowns.size());
  const Knowns modes = proof.theory.known(family, Directive::Mode);
  TermPrinter namer(proof.theory.environment(), {});
  for (const std::uint32_t number : free_variables(unknowns.terms(), terms)) {
    const auto [constant, binder] = unknowns[number].provenance;
    std::string hint =
        constant == family && !modes.empty() ? modes.back().subject->name(binder) : "";
    hint = capitalized(hint.empty() ? proof.wording.binder_name(constant, binder) : hint);
    chosen[number] = namer.bind(hint, unknowns[number].pattern, !unknowns[number].is_parameter);
  }
  return chosen;
}

std::vector<std::uint32_t> parameters_of(const Case::Instance& instance) {
  std::vector<std::uint32_t> variables;
  for (std::uint32_t i = instance.block->some; i < instance.size; ++i)
    variables.push_back(instance.variable(i));
  return variables;
}

// A clause may open a lock without an oracle only under the same lock.
Term under_its_locks(Terms& terms, Term atom) {
  std::vector<Term> outside_binders = {atom};
  absl::flat_hash_set<Term> seen;
  for (std::size_t next = 0; next < outside_binders.size(); ++next) {
    const Node node = terms[outside_binders[next]];
    if (node.form == Form::Unlock)
      atom = terms.lock(node.constant(), node.subject(), node.domain(), atom);
    if (node.form != Form::Constant && node.form != Form::Variable) continue;
    for (const Term child : node.children()) {
      if (seen.insert(child).second) outside_binders.push_back(child);
    }
  }
  return atom;
}

}  // namespace

std::string print_case(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                       TermSpan locals) {
  const Environment& environment = proof.theory.environment();
  Terms& terms = proof.theory.terms();
  Unknowns& unknowns = shown.unknowns;
  const Case::Mark before = shown.mark();
  const auto depth = static_cast<std::uint32_t>(locals.size());
  TermList all;
  Term kind = proof.theory.classifier(family);
  for (std::uint32_t i = 0; i < arguments.size(); ++i, kind = terms[kind].body()) {
    all.push_back(arguments[i] != Term::None
                      ? arguments[i]
                      : unknowns.long_form(
                            unknowns.add({.pattern = instantiate(terms, terms[kind].domain(), all),
                                          .provenance = {family, i}})));
  }
  Term goal = terms.make(Form::Constant, index_of(family), all);
  for (std::size_t i = depth; i-- > 0;) goal = terms.pi(locals[i], goal);
  goal = unknowns.substitute(goal);

  // A hidden argument that has been split shows only in the types of the others.
  const std::uint32_t implicit = environment.scope.display(family).implicit;
  const auto is_refined = [&](Term argument) {
    const std::optional<std::uint32_t> index = unknowns.index_if_variable(argument, depth);
    return !index || (*index >= depth && unknowns[*index - depth].is_parameter);
  };
  const bool shows_types =
      depth == 0 && std::any_of(all.begin(), all.begin() + implicit, is_refined);
  std::vector<std::pair<std::uint32_t, Term>> typed;
  TermList roots;
  for (std::size_t i = implicit; i < all.size(); ++i) {
    roots.push_back(lambdas(terms, depth, unknowns.substitute(all[i], depth)));
    const std::optional<std::uint32_t> index = shows_types && arguments[i] != Term::None
                                                   ? unknowns.index_if_variable(all[i], 0)
                                                   : std::nullopt;
    if (index && !unknowns[*index].is_parameter &&
        is_indexed(environment.signature, unknowns.family(*index)))
      typed.emplace_back(i, unknowns.substitute(unknowns.type_of(*index)));
  }
  roots.push_back(goal);
  for (const auto& [number, type] : typed) roots.push_back(type);
  for (const Case::Instance& instance : shown.instances) {
    for (const std::uint32_t i : parameters_of(instance))
      roots.insert(roots.end(), {terms.variable(i), unknowns.substitute(unknowns.type_of(i))});
  }

  const std::vector<std::string> chosen = choose_names(proof, unknowns, roots, family);
  TermPrinter printer(environment, {});
  for (std::size_t i = chosen.size(); i-- > 0;) printer.bind(chosen[i].empty() ? "_" : chosen[i]);
  const Term locked = depth == 0 ? under_its_locks(terms, goal) : goal;
  std::string text = printer.print(locked);
  if (!typed.empty() && locked == goal && printer.fixity_of(family).kind == Fixity::Kind::Nonfix) {
    text = printer.name_of(family);
    for (std::uint32_t i = implicit; i < all.size(); ++i) {
      std::string argument = printer.print(roots[i - implicit]);
      const auto found = std::ranges::find(typed, i, &std::pair<std::uint32_t, Term>::first);
      if (found != typed.end()) argument += " : " + printer.print(found->second);
      text += argument.find(' ') == std::string::npos ? " " + argument : " (" + argument + ")";
    }
  }
  text += '.';
  for (const ConstantId id : constants_among(terms, Subterms(terms).list({&goal, 1}))) {
    const Constant& constant = environment.signature[id];
    if (text.find(fmt::format("%{}%", constant.name)) != std::string::npos)
      text += fmt::format("  % this `{}` is shadowed; rename it", constant.name);
  }
  for (const Case::Instance& instance : shown.instances) {
    text += fmt::format("  % in the block `{}`:", instance.block->name);
    for (const std::uint32_t i : parameters_of(instance))
      text += fmt::format(" {{{}:{}}}", chosen[i],
                          printer.print(unknowns.substitute(unknowns.type_of(i))));
  }
  shown.undo(before);
  return text;
}

}  // namespace lfdb::metatheory
