#include "lfsc/cvc5/dialect.h"

#include <algorithm>

#include <absl/container/node_hash_map.h>
#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include "lfsc/cvc5/operators.h"
#include "oracle/smt/problem.h"
#include "print/macro_folder.h"
#include "print/term_printer.h"
#include "term/limits.h"

namespace lfdb::lfsc {
namespace {

constexpr std::size_t kMostText = std::size_t{64} << 20;
constexpr std::size_t kLongestUnshared = 60;

class Translation {
 public:
  Translation(const Environment& environment, MacroFolder& folder)
      : environment_(environment), terms_(environment.signature.terms()), folder_(folder) {}

  SmtProblem finish(Term formula) {
    problem_.formula = coerced(translate(formula), {"Bool"});
    return std::move(problem_);
  }

 private:
  std::string_view name_of(const Node& node) const {
    if (node.form != Form::Constant)
      throw Untranslatable("it has a variable of LF, whose sort is not known");
    const Constant& constant = environment_.signature[node.constant()];
    if (constant.role == Role::Theorem)
      throw Untranslatable(fmt::format("`{}` is opaque", constant.name));
    return constant.name;
  }

  bool is(const Node& node, std::string_view name, std::uint32_t arity) const {
    return node.arity == arity && name_of(node) == name;
  }

  // What mentions a variable of an enclosing quantifier cannot be shared.
  Expression translate(Term term) {
    const bool shareable = !is_captured(term);
    if (const auto found = done_.find(term); shareable && found != done_.end())
      return found->second;
    guard_stack();
    Expression result = translate_node(term);
    if ((text_size_ += result.text.size()) > kMostText)
      throw Untranslatable("the formula is too large");
    if (!shareable) return result;
    if (result.text.size() > kLongestUnshared) result.text = problem_.share(result.text);
    return done_[term] = result;
  }

  bool is_captured(Term term) {
    return std::ranges::any_of(
        bound_, [&](const auto& binder) { return free_indices(term).contains(binder.first); });
  }

  // Those of the `bvar`s that no binder inside the term binds.
  const std::set<Term>& free_indices(Term term) {
    if (const auto found = free_indices_.find(term); found != free_indices_.end())
      return found->second;
    guard_stack();
    const Node node = terms_[term];
    std::set<Term> indices;
    if (is_literal(node.form)) return free_indices_[term];
    if (name_of(node) == "bvar" && node.arity == 2)
      indices.insert(terms_[bound_key(node)].domain());
    for (const Term child : node.children()) indices.merge(std::set(free_indices(child)));
    if (is(node, "apply", 2)) {
      const Node head = terms_[node.first[0]];
      for (const char* binder : {"f_forall", "f_exists", "f_witness", "f_lambda"}) {
        if (is(head, binder, 2)) indices.erase(head.first[0]);
      }
    }
    return free_indices_[term] = std::move(indices);
  }

  Expression translate_node(const Term whole) {
    Term term = whole;
    std::vector<Term> arguments;
    for (; is(terms_[term], "apply", 2); term = terms_[term].first[0])
      arguments.push_back(terms_[term].first[1]);
    std::ranges::reverse(arguments);
    const Node head = terms_[term];
    const std::string_view name = name_of(head);
    if (is(head, "var", 2)) return uninterpreted(term, head.first[1], arguments);
    if (is(head, "bvar", 2)) return bound_variable(head, arguments);
    if (arguments.empty()) return leaf(head);
    if (arguments.size() == 1 && head.arity == 2) {
      if (name == "f_forall" || name == "f_exists")
        return quantified(name.substr(2), head, arguments[0]);
      if (name == "f_witness") return choice(whole, head.first[1]);
    }
    if (!name.starts_with("f_") || name == "f_lambda")
      throw Untranslatable(fmt::format("`{}` is outside the supported theories", name));
    std::vector<Expression> operands;
    for (const Term argument : arguments) operands.push_back(translate(argument));
    if (is(head, "f_array_const", 1) && operands.size() == 1) {
      const Sort array = sort(head.first[0]);
      if (array.parts.size() != 2)
        throw Untranslatable("a constant array's sort is not an array's");
      return {fmt::format("((as const {}) {})", array.text, coerced(operands[0], array.parts[1])),
              array};
    }
    std::vector<std::uint32_t> indices;
    for (const Term index : head.children()) indices.push_back(natural(index));
    return operate(name.substr(2), indices, operands);
  }

  Expression leaf(const Node& node) {
    if (is(node, "true", 0) || is(node, "false", 0)) return {std::string(name_of(node)), {"Bool"}};
    if (is(node, "int", 1)) return {numeral(node.first[0], Form::Integer), {"Int"}};
    if (is(node, "real", 1)) return {numeral(node.first[0], Form::Rational), {"Real"}};
    if (is(node, "skolem", 1)) return skolem(node.first[0]);
    if (is(node, "emptybv", 0)) return {"", Sort::bits(0)};
    if (!is(node, "bv", 1))
      throw Untranslatable(fmt::format("`{}` is outside the supported theories", name_of(node)));
    std::string bits;  // the lowest comes first
    Node rest = terms_[node.first[0]];
    for (; is(rest, "bvc", 2); rest = terms_[rest.first[1]]) {
      const Node bit = terms_[rest.first[0]];
      bits += is(bit, "b0", 0) ? '0' : is(bit, "b1", 0) ? '1' : '?';
    }
    if (!is(rest, "bvn", 0) || bits.find('?') != std::string::npos)
      throw Untranslatable("a bit-vector's bits are not known");
    return {"#b" + std::string(bits.rbegin(), bits.rend()), Sort::bits(bits.size())};
  }

  // The signature has the axiom that it equals its argument. But instantiating a quantifier does
  // not reach into it, so under one it is neither that argument nor a constant.
  Expression skolem(Term original) {
    if (is_captured(original)) throw Untranslatable("a skolem mentions a quantified variable");
    return translate(original);
  }

  // The signature substitutes by index alone.
  Expression bound_variable(const Node& variable, std::span<const Term> arguments) {
    for (const auto& [index, written_sort] : bound_) {
      if (index == variable.first[0] && written_sort != variable.first[1])
        throw Untranslatable(
            "a bound variable does not have the sort that its quantifier gives it");
    }
    return uninterpreted(bound_key(variable), variable.first[1], arguments);
  }

  Expression uninterpreted(Term symbol, Term written_sort, std::span<const Term> arguments) {
    std::string parameters;
    std::string operands;
    for (const Term argument : arguments) {
      const Node arrow = terms_[written_sort];
      if (!is(arrow, "arrow", 2)) throw Untranslatable("a function has too many arguments");
      const Sort domain = sort(arrow.first[0]);
      parameters += domain.text + " ";
      operands += " " + coerced(translate(argument), domain);
      written_sort = arrow.first[1];
    }
    const Sort result = sort(written_sort);
    const std::string name = symbol_for(symbol, parameters, result);
    return {arguments.empty() ? name : "(" + name + operands + ")", result};
  }

  // A quantifier hides the constant that stands for its variable where that is free.
  Expression quantified(std::string_view quantifier, const Node& binder, Term body) {
    const Sort domain = sort(binder.first[1]);
    const std::string variable = symbol_for(bound_key(binder), "", domain);
    bound_.emplace_back(binder.first[0], binder.first[1]);
    const std::string inside = coerced(translate(body), {"Bool"});
    bound_.pop_back();
    return {fmt::format("({} (({} {})) {})", quantifier, variable, domain.text, inside), {"Bool"}};
  }

  // The same for a `bvar` and for its binder. Which binds which must be the same in every instance.
  Term bound_key(const Node& node) {
    if (terms_[node.first[0]].form != Form::Integer || terms_[node.first[1]].loose > 0)
      throw Untranslatable("a bound variable's index or sort is not known");
    return terms_.pi(node.first[0], node.first[1]);
  }

  // Nothing is assumed of a chosen value.
  Expression choice(Term term, Term written_sort) {
    if (is_captured(term)) throw Untranslatable("a witness term mentions a quantified variable");
    const Sort domain = sort(written_sort);
    return {symbol_for(term, "", domain), domain};
  }

  std::string symbol_for(Term term, const std::string& parameters, const Sort& result) {
    std::string& name = symbols_[term];
    if (name.empty()) {
      const Node node = terms_[term];
      TermPrinter printer(environment_, {.most_nodes = 40});
      const std::string shown = node.form == Form::Pi ? "bvar " + printer.print(node.domain())
                                                      : printer.print(folder_.fold(term));
      name = problem_.add_symbol({.parameters = parameters, .sort = result.text, .shown = shown});
    }
    return name;
  }

  Sort sort(Term term) {
    guard_stack();
    const Node node = terms_[term];
    if (node.heavy()) throw Untranslatable("a sort is too large");
    if (is(node, "Bool", 0) || is(node, "Int", 0) || is(node, "Real", 0))
      return {std::string(name_of(node))};
    if (is(node, "BitVec", 1)) return Sort::bits(natural(node.first[0]));
    if (is(node, "Array", 2)) {
      std::vector<Sort> parts = {sort(node.first[0]), sort(node.first[1])};
      return {fmt::format("(Array {} {})", parts[0].text, parts[1].text), 0, parts};
    }
    if (is(node, "arrow", 2)) throw Untranslatable("a function stands for a value");
    // What holds of any set holds of this one.
    return {*problem_.sorts.insert(fmt::format("|sort {}|", index_of(term))).first};
  }

  std::string numeral(Term term, Form form) const {
    if (terms_[term].form != form) throw Untranslatable("a number is not a numeral");
    const std::string_view text = terms_.numeral(term);
    const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
    const std::size_t slash = digits.find('/');
    const std::string size =
        form == Form::Integer
            ? std::string(digits)
            : fmt::format("(/ {}.0 {}.0)", digits.substr(0, slash), digits.substr(slash + 1));
    return text.starts_with('-') ? "(- " + size + ")" : size;
  }

  std::uint32_t natural(Term term) const {
    std::uint32_t value = 0;
    if (terms_[term].form != Form::Integer ||
        !absl::SimpleAtoi(std::string(terms_.numeral(term)), &value)) {
      throw Untranslatable("an operator's index is not a small natural number");
    }
    return value;
  }

  const Environment& environment_;
  Terms& terms_;
  MacroFolder& folder_;
  SmtProblem problem_;
  absl::flat_hash_map<Term, Expression> done_;
  absl::flat_hash_map<Term, std::string> symbols_;
  absl::node_hash_map<Term, std::set<Term>> free_indices_;
  std::vector<std::pair<Term, Term>> bound_;  // the index and sort of each enclosing quantifier
  std::size_t text_size_ = 0;
};

}  // namespace

decltype(OracleHost::smt_dialect) cvc5_dialect(const Environment& environment) {
  return [&environment,
          folder = std::make_shared<MacroFolder>(environment)](const Judgement& judgement) {
    const Node type = environment.terms[judgement.type];
    const bool is_ours = type.form == Form::Constant && type.arity == 0 &&
                         environment.signature[type.constant()].name == "term" &&
                         environment.scope.note(type.constant(), NoteKind::Smt) == nullptr;
    return is_ours ? std::make_shared<SmtProblem>(
                         Translation(environment, *folder).finish(judgement.subject))
                   : nullptr;
  };
}

}  // namespace lfdb::lfsc
