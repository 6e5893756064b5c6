#include "oracle/smt/mapping.h"

#include <charconv>
#include <cstring>

#include <fmt/core.h>

#include "analysis/binders.h"
#include "analysis/domains.h"
#include "analysis/families.h"
#include "print/term_printer.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostText = std::size_t{64} << 20;

// A mapping is one S-expression without strings or quoted symbols, so it cannot hold a command.
bool is_one_expression(std::string_view text) {
  int depth = 0;
  for (const char& c : text) {
    if (c < ' ' || c == '"' || c == '|' || c == ';' || c == '\\' || (c == ' ' && depth == 0))
      return false;
    if (c == '(' && depth++ == 0 && &c != text.data()) return false;
    if (c == ')' && (--depth < 0 || (depth == 0 && &c != &text.back()))) return false;
  }
  return depth == 0 && !text.empty();
}

const std::string* mapping_of(const Environment& environment, ConstantId id) {
  const std::string* text = environment.scope.note(id, NoteKind::Smt);
  if (text == nullptr) return text;
  if (!is_one_expression(*text)) {
    throw Untranslatable(fmt::format("the mapping of `{}` is not one SMT-LIB expression",
                                     environment.signature[id].name));
  }
  // A library of format 1 may have two.
  for (const Note& note : environment.scope.notes(id)) {
    if (note.kind == NoteKind::Smt && note.value != *text)
      throw Untranslatable(fmt::format("`{}` has two mappings", environment.signature[id].name));
  }
  return text;
}

// A symbol takes all the arguments. A template takes `$1`, `$2`, … where it has them; the count of
// implicit arguments is no part of the question, so those are numbered too.
std::string applied(const Constant& constant, const std::string& mapping, std::uint32_t arity,
                    absl::FunctionRef<std::string(std::uint32_t)> argument) {
  if (mapping.find(":named") != std::string::npos)
    throw Untranslatable(fmt::format("the mapping of `{}` declares a name", constant.name));
  std::string text;
  if (mapping.find('$') == std::string::npos) {
    for (std::uint32_t i = 0; i < arity; ++i) text += " " + argument(i);
    return arity == 0 ? mapping : "(" + mapping + text + ")";
  }
  // The arguments are bound outside the template, so that its binders cannot capture in them.
  std::string bindings;
  absl::flat_hash_set<std::uint32_t> bound;
  const char* end = mapping.data() + mapping.size();
  for (const char* next = mapping.data(); next != end;) {
    if (*next != '$') {
      text += *next++;
      continue;
    }
    std::uint32_t slot = 0;
    const char* start = next;
    next = std::from_chars(next + 1, end, slot).ptr;
    const bool is_whole_word =
        (start == mapping.data() || std::strchr(" ()", start[-1]) != nullptr) &&
        (next == end || std::strchr(" ()", *next) != nullptr);
    if (slot == 0 || slot > arity || !is_whole_word)
      throw Untranslatable(
          fmt::format("the mapping of `{}` names an argument that it lacks", constant.name));
    text += fmt::format("|slot {}|", slot);
    if (bound.insert(slot).second)
      bindings += fmt::format("(|slot {}| {})", slot, argument(slot - 1));
    if (bindings.size() > kMostText) throw Untranslatable("the formula is too large");
  }
  return fmt::format("(let ({}) {})", bindings, text);
}

}  // namespace

SmtMapping::SmtMapping(Environment& environment, TermSpan context)
    : environment_(environment), terms_(environment.signature.terms()), context_(context) {}

bool SmtMapping::is_model_family(const Environment& environment, Term type) {
  const Node node = environment.terms[type];
  const std::string* mapping = node.form == Form::Constant
                                   ? environment.scope.note(node.constant(), NoteKind::Smt)
                                   : nullptr;
  return mapping != nullptr && *mapping == "model";
}

std::string SmtMapping::sort_of(Term type) {
  type = environment_.normalizer.normal(type);
  if (terms_[type].form != Form::Constant)
    throw Untranslatable("only a type of a declared family has a sort");
  problem_.has_rationals |=
      domain_of_family(environment_.signature, terms_[type].constant()) == Domain::Rationals;
  if (const std::string* sort = mapping_of(environment_, terms_[type].constant())) return *sort;
  return *problem_.sorts.insert(fmt::format("|sort {}|", index_of(type))).first;
}

// The same, but it ignores indices, and gives any other type some sort.
std::string SmtMapping::sort_of_family(Term type) {
  const Node node = terms_[type];
  const std::string* sort =
      node.form == Form::Constant ? mapping_of(environment_, node.constant()) : nullptr;
  if (sort != nullptr && *sort != "model") return *sort;
  return *problem_.sorts
              .insert(fmt::format("|family {}|", node.form == Form::Constant ? node.head + 1 : 0))
              .first;
}

SmtProblem::Symbol SmtMapping::variable(std::string name, Term type) {
  SmtProblem::Symbol symbol{.name = std::move(name), .sort = sort_of(type)};
  if (problem_.sorts.contains(symbol.sort))
    symbol.guard = fmt::format("({} {})", SmtProblem::inhabitants_of(symbol.sort), symbol.name);
  if (symbol.sort != "Nat") return symbol;
  // An instance may have any constant of the family.
  for (const ConstantId id :
       environment_.scope.clauses(target_family(environment_.signature, type))) {
    if (mapping_of(environment_, id) != nullptr) require_within_sort(id);
  }
  return {.name = symbol.name, .sort = "Int", .guard = fmt::format("(>= {} 0)", symbol.name)};
}

// A mapping must be a term by itself, or several could assemble a binder. Solvers convert silently
// among Bool, Int and Real, and know nothing of Nat. Any other sort they check for themselves.
void SmtMapping::require_within_sort(ConstantId id) {
  if (!required_.insert(id).second) return;
  const Constant& constant = environment_.signature[id];
  const auto name = [](std::uint32_t i) { return fmt::format("|argument {}|", i); };
  std::string script;
  std::uint32_t arity = 0;
  Term type = environment_.normalizer.normal(environment_.signature.classifier(id));
  for (; terms_[type].form == Form::Pi || is_lock(terms_[type].form);
       type = terms_[type].body(), ++arity) {
    const std::string sort = sort_of_family(terms_[type].domain());
    script += fmt::format("(declare-const {} {})\n", name(arity), sort == "Nat" ? "Int" : sort);
    if (sort == "Nat") script += fmt::format("(assert (>= {} 0))\n", name(arity));
  }
  const std::string sort = sort_of_family(type);
  const std::string value = applied(constant, *mapping_of(environment_, id), arity, name);
  if (sort != "Nat" && sort != "Int" && sort != "Bool") {
    problem_.conditions.push_back(
        {script + fmt::format("(assert (let ((|value| {})) false))\n", value),
         fmt::format("the mapping of `{}` is not a term", constant.name)});
    return;
  }
  script +=
      fmt::format("(define-fun |value| () {} {})\n(assert {})\n", sort == "Nat" ? "Int" : sort,
                  value, sort == "Nat" ? "(< |value| 0)" : "false");
  problem_.conditions.push_back(
      {script, fmt::format("the mapping of `{}` can leave its sort, {}", constant.name, sort)});
}

SmtProblem::Symbol SmtMapping::bind(Term type) {
  return variable(bound_.emplace_back(fmt::format("|bound {}|", variables_++)), type);
}

SmtProblem SmtMapping::finish(Term formula) {
  TermPrinter names(environment_, {});
  for (const Term type : context_) names.bind("", type);
  problem_.formula = translate_goal(formula, names);
  return std::move(problem_);
}

SmtProblem SmtMapping::finish_without_functions(Term formula) {
  has_functions_ = false;
  problem_.formula = translate(formula);
  return std::move(problem_);
}

// A universal variable in a position that must be true becomes a symbol, so that a counter-model
// has a value for it. Its guard stays in place, since its type may be empty.
std::string SmtMapping::translate_goal(Term term, TermPrinter& names) {
  guard_stack();
  const Node node = terms_[term];
  const std::string* mapping = node.form == Form::Constant && node.arity > 0
                                   ? mapping_of(environment_, node.constant())
                                   : nullptr;
  if (mapping != nullptr && *mapping == "forall") {
    const SmtProblem::Symbol bound = bind(quantified_type(node));
    problem_.symbols.push_back({.name = bound.name, .sort = bound.sort, .shown = names.bind("")});
    const std::string body = translate_goal(terms_[node.body()].body(), names);
    bound_.pop_back();
    return fmt::format("(=> {} {})", bound.guard, body);
  }
  if (mapping == nullptr || (*mapping != "=>" && *mapping != "and" && *mapping != "or"))
    return translate(term);
  require_within_sort(node.constant());
  return applied(environment_.signature[node.constant()], *mapping, node.arity,
                 [&](std::uint32_t i) {
                   return i + 1 == node.arity ? translate_goal(node.first[i], names)
                                              : translate(node.first[i]);
                 });
}

std::string SmtMapping::translate(Term term) {
  guard_stack();
  const auto depth = static_cast<std::uint32_t>(bound_.size());
  if (depth > 0) {
    const auto is_bound = [&](std::uint32_t index) { return index < depth; };
    if (std::ranges::any_of(free_variables(terms_, {&term, 1}), is_bound))
      return translate_node(term, terms_[term]);
    term = rename_variables(terms_, term, [&](std::uint32_t index) { return index - depth; });
  }
  if (const auto found = closed_.find(term); found != closed_.end()) return found->second;
  std::vector<std::string> bound = std::exchange(bound_, {});
  const std::string text = translate_node(term, terms_[term]);
  bound_ = std::move(bound);
  return closed_[term] = terms_[term].heavy() ? problem_.share(text) : text;
}

std::string SmtMapping::translate_node(Term term, const Node& node) {
  if (node.form == Form::Variable && node.head < bound_.size()) return bound_.rbegin()[node.head];
  if (node.form != Form::Variable && node.form != Form::Constant)
    throw Untranslatable("a function or a lock stands for a value");
  const std::string* mapping =
      node.form == Form::Constant ? mapping_of(environment_, node.constant()) : nullptr;
  if (mapping == nullptr) return uninterpreted(term, node);
  if (*mapping == "forall" || *mapping == "exists") return quantify(*mapping, node);

  require_within_sort(node.constant());
  std::string text = applied(environment_.signature[node.constant()], *mapping, node.arity,
                             [&](std::uint32_t i) { return translate(node.first[i]); });
  if ((text_size_ += text.size()) > kMostText) throw Untranslatable("the formula is too large");
  return text;
}

Term SmtMapping::quantified_type(const Node& node) {
  const Signature& signature = environment_.signature;
  const Node type = terms_[environment_.normalizer.normal(signature.classifier(node.constant()))];
  if (node.arity != 1 || terms_[node.body()].form != Form::Lambda ||
      sort_of_family(type.body()) != "Bool" ||
      sort_of_family(terms_[type.domain()].body()) != "Bool") {
    throw Untranslatable(fmt::format("`{}` must make a formula of one function to be a quantifier",
                                     signature[node.constant()].name));
  }
  return terms_[type.domain()].domain();
}

std::string SmtMapping::quantify(const std::string& quantifier, const Node& node) {
  const Term type = quantified_type(node);
  // Real and String have more values than these types, so a solver could find one that is no term.
  const std::optional<Domain> domain =
      terms_[type].form == Form::Constant
          ? domain_of_family(environment_.signature, terms_[type].constant())
          : std::nullopt;
  if (domain && domain != Domain::Integers)
    throw Untranslatable("over rationals or strings, only an outer `forall` is translated");
  const SmtProblem::Symbol bound = bind(type);
  const std::string body = translate(terms_[node.body()].body());
  bound_.pop_back();
  return fmt::format("({} (({} {})) ({} {} {}))", quantifier, bound.name, bound.sort,
                     quantifier == "forall" ? "=>" : "and", bound.guard, body);
}

}  // namespace lfdb
