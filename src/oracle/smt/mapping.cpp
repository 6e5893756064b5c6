#include "oracle/smt/mapping.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "analysis/binders.h"
#include "analysis/families.h"
#include "analysis/normalizer.h"
#include "print/term_printer.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostText = std::size_t{64} << 20;
constexpr std::uint64_t kLargestUnaryNumeral = 100'000;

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
  if (text != nullptr && !is_one_expression(*text)) {
    throw Untranslatable(fmt::format("the mapping of `{}` is not one SMT-LIB expression",
                                     environment.signature[id].name));
  }
  return text;
}

}  // namespace

SmtMapping::SmtMapping(const Environment& environment, TermSpan context)
    : environment_(environment), terms_(environment.signature.terms()), context_(context) {}

bool SmtMapping::is_model_family(const Environment& environment, Term type) {
  const Node node = environment.terms[type];
  const std::string* mapping = node.form == Form::Constant
                                   ? environment.scope.note(node.constant(), NoteKind::Smt)
                                   : nullptr;
  return mapping != nullptr && *mapping == "model";
}

std::string SmtMapping::sort_of(Term type) {
  const ConstantId family = target_family(environment_.signature, type);
  if (family == ConstantId::None) throw Untranslatable("a built-in type has no sort");
  if (const std::string* sort = mapping_of(environment_, family)) return *sort;
  return *problem_.sorts.insert(fmt::format("|sort {}|", index_of(family))).first;
}

std::string SmtMapping::bind(Term type) {
  if (terms_[head_normal(environment_.signature, type)].form != Form::Constant) {
    throw Untranslatable("a bound variable is a function");
  }
  return bound_.emplace_back(fmt::format("|bound {}|", variables_++));
}

SmtProblem SmtMapping::finish(Term formula) {
  problem_.formula = translate(formula);
  return std::move(problem_);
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
  if (mapping == nullptr) return atom(term, node);
  if (*mapping == "forall" || *mapping == "exists") return quantify(*mapping, node);

  // The count of implicit arguments is no part of the question, so all arguments are numbered.
  const bool is_template = mapping->find('$') != std::string::npos;
  std::string text = *mapping;
  for (std::uint32_t i = 0; i < node.arity; ++i) {
    const std::string slot = fmt::format("${}", i + 1);
    if (!is_template) text += " " + translate(node.first[i]);
    if (is_template && i < 9 && text.find(slot) != std::string::npos)
      text = absl::StrReplaceAll(text, {{slot, translate(node.first[i])}});
  }
  if (text.find('$') != std::string::npos) {
    throw Untranslatable(fmt::format("the mapping of `{}` names an argument that it lacks",
                                     environment_.signature[node.constant()].name));
  }
  if ((text_size_ += text.size()) > kMostText) throw Untranslatable("the formula is too large");
  return is_template || node.arity == 0 ? text : "(" + text + ")";
}

std::string SmtMapping::quantify(const std::string& quantifier, const Node& node) {
  const Signature& signature = environment_.signature;
  const Node type = terms_[Normalizer(signature).normal(signature.classifier(node.constant()))];
  if (node.arity != 1 || terms_[node.body()].form != Form::Lambda) {
    throw Untranslatable(fmt::format("`{}` must take one function to be a quantifier",
                                     signature[node.constant()].name));
  }
  const Term domain = terms_[type.domain()].domain();
  const std::string sort = sort_of(domain);
  const std::string variable = bind(domain);
  const std::string body = translate(terms_[node.body()].body());
  bound_.pop_back();
  if (sort != "Nat") return fmt::format("({} (({} {})) {})", quantifier, variable, sort, body);
  return fmt::format("({0} (({1} Int)) ({2} (>= {1} 0) {3}))", quantifier, variable,
                     quantifier == "forall" ? "=>" : "and", body);
}

// An unmapped term is a constant of its sort. Nothing is assumed of its head, not even congruence.
std::string SmtMapping::atom(Term term, const Node& node) {
  TermPrinter printer(environment_, {.most_nodes = 40});
  for (const Term type : context_) printer.bind("", type);
  if (!bound_.empty()) {
    throw Untranslatable(
        fmt::format("`{}` has no `%smt` mapping, and is applied to a bound variable",
                    node.form == Form::Constant
                        ? printer.name_of(node.constant())
                        : std::string(printer.variable_name(node.head - bound_.size()))));
  }
  const std::string sort =
      sort_of(node.form == Form::Constant ? environment_.signature.classifier(node.constant())
                                          : context_.rbegin()[node.head]);
  return problem_.add_symbol({.sort = sort == "Nat" ? "Int" : sort,
                              .shown = printer.print(term),
                              .natural = sort == "Nat"});
}

Term SmtMapping::term_for(std::string_view value, Term type) const {
  const ConstantId family = target_family(environment_.signature, type);
  if (const ConstantId named = constant_for(value, family, 0); named != ConstantId::None)
    return terms_.constant(named);
  const bool negative = value.starts_with("(- ") && value.ends_with(")");
  ConstantId negation = constant_for("-", family, 1);
  if (negation == ConstantId::None) negation = constant_for("(- $1)", family, 1);
  std::uint64_t magnitude = 0;
  Term term = Term::None;
  if (absl::SimpleAtoi(std::string(negative ? value.substr(3, value.size() - 4) : value),
                       &magnitude))
    term = numeral(magnitude, family);
  if (term == Term::None || (negative && negation == ConstantId::None)) {
    throw Untranslatable(
        fmt::format("the model has the value {}, which the mapped constants of `{}` cannot write",
                    value, environment_.signature[family].name));
  }
  return negative ? terms_.constant(negation, {term}) : term;
}

// From a constant for the number itself, or doubling, or the successor.
Term SmtMapping::numeral(std::uint64_t value, ConstantId family) const {
  if (const ConstantId named = constant_for(std::to_string(value), family, 0);
      named != ConstantId::None)
    return terms_.constant(named);
  if (value == 0) return Term::None;
  const ConstantId digit = constant_for(value % 2 == 0 ? "(* 2 $1)" : "(+ (* 2 $1) 1)", family, 1);
  const ConstantId step = digit != ConstantId::None ? digit : constant_for("(+ $1 1)", family, 1);
  const bool unary = constant_for("(* 2 $1)", family, 1) == ConstantId::None;
  if (step == ConstantId::None || (unary && value > kLargestUnaryNumeral)) return Term::None;
  guard_stack();
  const Term rest = numeral(step == digit ? value / 2 : value - 1, family);
  return rest == Term::None ? rest : terms_.constant(step, {rest});
}

ConstantId SmtMapping::constant_for(std::string_view meaning, ConstantId family,
                                    std::uint32_t arity) const {
  for (const ConstantId id : environment_.scope.clauses(family)) {
    const std::string* mapping = environment_.scope.note(id, NoteKind::Smt);
    const Term own = terms_.constant(family);
    if (mapping != nullptr && *mapping == meaning &&
        Normalizer(environment_.signature).normal(environment_.signature.classifier(id)) ==
            (arity == 0 ? own : terms_.pi(own, own))) {
      return id;
    }
  }
  return ConstantId::None;
}

}  // namespace lfdb
