#include "metatheory/coverage/case_printer.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "analysis/families.h"
#include "analysis/subterms.h"
#include "metatheory/coverage/ascriptions.h"
#include "metatheory/coverage/unknowns_in.h"
#include "print/lambda_names.h"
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
                                      ConstantId family, bool keeps_parameters) {
  std::vector<std::string> chosen(unknowns.size());
  const Knowns modes = proof.theory.known(family, Directive::Mode);
  TermPrinter namer(proof.theory.environment(), {});
  for (const std::uint32_t number : free_variables(unknowns.terms(), terms)) {
    const auto [constant, binder] = unknowns[number].provenance;
    std::string hint =
        constant == family && !modes.empty() ? modes.back().subject->name(binder) : "";
    hint = capitalized(hint.empty() ? proof.wording.binder_name(constant, binder) : hint);
    chosen[number] = namer.bind(hint, unknowns[number].pattern,
                                !keeps_parameters || !unknowns[number].is_parameter);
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
Term under_its_locks(Terms& terms, Term goal, Term atom) {
  std::vector<Term> outside_binders = {goal};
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

// One writing of a case. The unknowns that it adds last as long as it does.
class CaseWriter {
 public:
  CaseWriter(Proof& proof, Case& shown, ConstantId family, TermSpan arguments, TermSpan locals)
      : proof_(proof),
        case_(shown),
        family_(family),
        depth_(static_cast<std::uint32_t>(locals.size())),
        goal_(pose(arguments, locals)) {}
  CaseWriter(const CaseWriter&) = delete;
  CaseWriter& operator=(const CaseWriter&) = delete;
  ~CaseWriter() { case_.undo(before_); }

  // A hidden argument that has been split shows only in the types of the others.
  void show_types_if_refined() {
    if (depth_ > 0) return;
    const TermSpan all = terms_[goal_].children();
    const std::uint32_t implicit = environment_.scope.display(family_).implicit;
    if (std::ranges::all_of(all.first(implicit),
                            [&](Term term) { return as_unknown(term).has_value(); }))
      return;
    for (const Term argument : all.subspan(implicit)) {
      const std::optional<std::uint32_t> number = as_unknown(argument);
      if (number && std::ranges::count(outputs_, *number) == 0 &&
          is_indexed(environment_.signature, unknowns_.family(*number)))
        ascriptions_.require(*number);
    }
  }

  void show(const Contrast& contrast) {
    ascriptions_.reveal(contrast.splits);
    // The clause may differ only in that two hidden arguments are the same.
    if (contrast.is_near_a_clause) ascriptions_.reveal(inputs());
  }

  std::string for_message() {
    TermList parameters;
    for (const Case::Instance& instance : case_.instances) {
      for (const std::uint32_t i : parameters_of(instance))
        parameters.insert(parameters.end(), {terms_.variable(i), type_of(i)});
    }
    std::string text = conclusion(parameters, true) + '.';
    text += remarks_on_shadowing(text);
    for (const Case::Instance& instance : case_.instances) {
      text += fmt::format("  % in the block `{}`:", instance.block->name);
      for (const std::uint32_t i : parameters_of(instance)) text += " " + binder(i);
    }
    return text;
  }

  // A variable takes the place of each parameter.
  std::string as_clause() {
    blank_outputs();
    const std::string text = "- : " + conclusion({}, false) + '.';
    return text + remarks_on_shadowing(text);
  }

  // Empty unless the case is of one block, and is so for any values of its `some` variables.
  std::string as_hypothesis() {
    if (case_.instances.size() != 1) return "";
    const Case::Instance& instance = case_.instances.front();
    std::vector<std::uint32_t> entries;
    TermList roots;
    for (std::uint32_t i = 0; i < instance.size; ++i) {
      const std::optional<std::uint32_t> number =
          i < instance.block->some ? as_unknown(unknowns_.long_form(instance.variable(i)))
                                   : instance.variable(i);
      if (!number || std::ranges::count(entries, *number) > 0) return "";
      roots.push_back(terms_.variable(entries.emplace_back(*number)));
    }
    std::vector<std::uint32_t> own = inputs();
    std::erase_if(own, [&](std::uint32_t i) { return std::ranges::count(entries, i) > 0; });
    for (const std::uint32_t i : own) roots.insert(roots.end(), {terms_.variable(i), type_of(i)});
    std::vector<std::uint32_t> bound(entries.begin() + instance.block->some, entries.end());
    bound.insert(bound.end(), own.begin(), own.end());
    std::vector<std::uint32_t> added;
    for (const std::uint32_t output : outputs_) {
      const std::uint32_t raised = added.emplace_back(raise(output, bound));
      roots.insert(roots.end(), {terms_.variable(raised), type_of(raised)});
    }
    const std::string head = conclusion(roots, true);
    if (!remarks_on_shadowing(head).empty()) return "";
    std::string text = fmt::format("\n{}\n", instance.block->name);
    for (const std::uint32_t i : entries) text += names_[i] + " ";
    text.back() = '\n';
    for (const std::uint32_t i : added) text += binder(i) + " ";
    text += '\n';
    for (const std::uint32_t i : own) text += binder(i) + " ";
    return text + head;
  }

 private:
  Term pose(TermSpan arguments, TermSpan locals) {
    TermList all;
    Term kind = proof_.theory.classifier(family_);
    for (std::uint32_t i = 0; i < arguments.size(); ++i, kind = terms_[kind].body()) {
      if (arguments[i] == Term::None)
        outputs_.push_back(
            unknowns_.add({.pattern = instantiate(terms_, terms_[kind].domain(), all),
                           .provenance = {family_, i}}));
      all.push_back(arguments[i] == Term::None ? unknowns_.long_form(outputs_.back())
                                               : arguments[i]);
    }
    Term goal = terms_.make(Form::Constant, index_of(family_), all);
    for (std::size_t i = locals.size(); i-- > 0;) goal = terms_.pi(locals[i], goal);
    return goal;
  }

  std::optional<std::uint32_t> as_unknown(Term term) const {
    const std::optional<std::uint32_t> number = unknowns_.index_if_variable(term, 0);
    return number && !unknowns_[*number].is_parameter ? number : std::nullopt;
  }

  std::vector<std::uint32_t> inputs() {
    std::vector<std::uint32_t> found = unknowns_in(case_, {&goal_, 1});
    std::erase_if(found, [&](std::uint32_t i) { return std::ranges::count(outputs_, i) > 0; });
    return found;
  }

  Term type_of(std::uint32_t unknown) { return unknowns_.substitute(unknowns_.type_of(unknown)); }

  // A block has no `_`, so an output becomes a new `some` variable. That comes before the variables
  // in `bound`, and so is a function of those that its type needs.
  std::uint32_t raise(std::uint32_t output, std::span<const std::uint32_t> bound) {
    Term type = type_of(output);
    TermList spine;
    for (std::size_t i = bound.size(); i-- > 0;) {
      if (std::ranges::count(free_variables(terms_, {&type, 1}), bound[i]) == 0) continue;
      const auto abstract = [&](std::uint32_t index) { return index == bound[i] ? 0 : index + 1; };
      type = terms_.pi(type_of(bound[i]), rename_variables(terms_, type, abstract));
      spine.insert(spine.begin(), unknowns_.long_form(bound[i]));
    }
    const std::uint32_t raised =
        unknowns_.add({.pattern = type, .provenance = unknowns_[output].provenance});
    unknowns_.assign(output, eliminate(terms_, unknowns_.long_form(raised), spine));
    return raised;
  }

  void blank_outputs() {
    if (outputs_.empty()) return;
    hole_ = outputs_.front();
    ascriptions_.leave_blank(outputs_, *hole_);
  }

  // Names the variables of the goal, and those of `others`.
  std::string conclusion(TermSpan others, bool keeps_parameters) {
    const Term whole = unknowns_.substitute(goal_);
    const Term written = ascriptions_.apply(goal_);
    TermList roots;
    if (depth_ == 0) {
      for (const Term argument :
           terms_[whole].children().subspan(environment_.scope.display(family_).implicit))
        roots.push_back(argument);
    }
    roots.push_back(whole);
    for (const Ascriptions::Ascription& made : ascriptions_.made())
      roots.insert(roots.end(), {made.term, made.type});
    roots.insert(roots.end(), others.begin(), others.end());
    names_ = choose_names(proof_, unknowns_, roots, family_, keeps_parameters);
    if (hole_) names_[*hole_] = "_";
    for (const Ascriptions::Ascription& made : ascriptions_.made()) {
      const std::string term = print(made.term);
      names_[made.variable] = fmt::format(
          "({} : {})", term.starts_with('[') ? "(" + term + ")" : term, print(made.type));
    }
    return print(depth_ == 0 ? under_its_locks(terms_, whole, written) : written);
  }

  std::string print(Term term) const {
    LambdaNames lambdas(environment_);
    lambdas.add_arguments(term);
    TermPrinter printer(environment_, {}, &lambdas.hints());
    for (std::size_t i = names_.size(); i-- > 0;)
      printer.bind(names_[i].empty() ? fmt::format("_{}", i) : names_[i]);
    return printer.print(term);
  }

  std::string binder(std::uint32_t unknown) {
    return fmt::format("{{{}:{}}}", names_[unknown], print(type_of(unknown)));
  }

  std::string remarks_on_shadowing(std::string_view text) {
    const Term whole = unknowns_.substitute(goal_);
    std::string remarks;
    for (const ConstantId id : constants_among(terms_, Subterms(terms_).list({&whole, 1}))) {
      const std::string_view name = environment_.signature[id].name;
      if (text.find(fmt::format("%{}%", name)) != std::string_view::npos)
        remarks += fmt::format("  % this `{}` is shadowed; rename it", name);
    }
    return remarks;
  }

  Proof& proof_;
  Case& case_;
  const Environment& environment_ = proof_.theory.environment();
  Terms& terms_ = case_.terms;
  Unknowns& unknowns_ = case_.unknowns;
  Case::Mark before_ = case_.mark();
  ConstantId family_;
  std::uint32_t depth_;
  std::vector<std::uint32_t> outputs_;
  Term goal_;
  Ascriptions ascriptions_{environment_, case_, goal_};
  std::optional<std::uint32_t> hole_;
  std::vector<std::string> names_;
};

}  // namespace

std::string print_case(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                       TermSpan locals, const Contrast* contrast) {
  CaseWriter writer(proof, shown, family, arguments, locals);
  if (contrast == nullptr) {
    writer.show_types_if_refined();
  } else {
    writer.show(*contrast);
  }
  return writer.for_message();
}

std::string case_as_code(Proof& proof, Case& shown, ConstantId family, TermSpan arguments,
                         const Contrast& contrast) {
  const auto written = [&](std::string (CaseWriter::*form)()) {
    CaseWriter writer(proof, shown, family, arguments, {});
    writer.show(contrast);
    return (writer.*form)();
  };
  // A function that ignores its arguments, as in a substitution lemma, has a clause of its own. A
  // bare parameter has none but one that would match everything.
  const bool has_bare_parameter = std::ranges::any_of(contrast.splits, [&](std::uint32_t split) {
    const Node value = shown.terms[shown.unknowns[split].value];
    return value.form == Form::Variable && shown.unknowns[value.head].is_parameter;
  });
  const std::string clause = written(&CaseWriter::as_clause);
  return has_bare_parameter ? clause + written(&CaseWriter::as_hypothesis) : clause;
}

}  // namespace lfdb::metatheory
