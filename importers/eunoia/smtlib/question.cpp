#include "eunoia/smtlib/question.h"

#include <absl/strings/str_split.h>
#include <fmt/args.h>
#include <fmt/format.h>

#include "eunoia/display/term_writer.h"
#include "eunoia/signature/declarer.h"
#include "eunoia/syntax/literal_text.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

// By name and number of arguments, with `{0}` for the first.
using Forms = absl::flat_hash_map<std::pair<std::string, std::size_t>, std::string>;

Forms make_forms() {
  constexpr std::array<std::string_view, 4> kStandard = {
      "re.none re.all re.allchar",
      "not - abs to_int is_int bvnot bvneg str.len str.to_code str.from_code str.to_int "
      "str.from_int str.to_re re.* re.+ re.opt re.comp",
      "and or xor => = select + - * div mod < <= > >= concat bvand bvor bvxor bvnand bvnor bvxnor "
      "bvcomp bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule "
      "bvugt bvuge bvslt bvsle bvsgt bvsge str.++ str.< str.<= str.at str.prefixof str.suffixof "
      "str.contains str.in_re re.++ re.union re.inter re.diff re.range",
      "ite store str.substr str.indexof str.replace str.replace_all"};
  Forms forms = {{{"to_real", 1}, "(* 1.0 {0})"},
                 {{"/", 2}, "(/ (* 1.0 {0}) (* 1.0 {1}))"},
                 {{"/_total", 2}, "(ite (= (* 1.0 {1}) 0.0) 0.0 (/ (* 1.0 {0}) (* 1.0 {1})))"},
                 {{"div_total", 2}, "(ite (= {1} 0) 0 (div {0} {1}))"},
                 {{"mod_total", 2}, "(ite (= {1} 0) {0} (mod {0} {1}))"},
                 {{"@div_by_zero", 1}, "(/ {0} 0.0)"},
                 {{"@int_div_by_zero", 1}, "(div {0} 0)"},
                 {{"@mod_by_zero", 1}, "(mod {0} 0)"},
                 {{"extract", 3}, "((_ extract {0} {1}) {2})"},
                 {{"int_to_bv", 2}, "((_ int2bv {0}) {1})"},
                 {{"ubv_to_int", 1}, "(bv2nat {0})"},
                 {{"bvite", 3}, "(ite (= {0} #b1) {1} {2})"},
                 {{"bvultbv", 2}, "(ite (bvult {0} {1}) #b1 #b0)"},
                 {{"bvsltbv", 2}, "(ite (bvslt {0} {1}) #b1 #b0)"},
                 {{"@bit", 2}, "(= ((_ extract {0} {0}) {1}) #b1)"},
                 {{"re.loop", 3}, "((_ re.loop {0} {1}) {2})"}};
  for (const char* name : {"repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right"})
    forms[{name, 2}] = fmt::format("((_ {} {{0}}) {{1}})", name);
  for (std::size_t arity = 0; arity < kStandard.size(); ++arity) {
    for (const auto word : absl::StrSplit(std::string(kStandard.at(arity)), ' ')) {
      std::string form(word);
      for (std::size_t i = 0; i < arity; ++i) form += fmt::format(" {{{}}}", i);
      forms[{std::string(word), arity}] = arity == 0 ? form : "(" + form + ")";
    }
  }
  return forms;
}

class Question {
 public:
  Question(const Environment& environment, Evaluator& evaluator)
      : evaluator_(evaluator), terms_(evaluator.terms()), writer_(environment) {}

  SmtProblem ask(Term fact) {
    const Node node = terms_[fact];
    if (evaluator_.word(node) != Word::Entails) throw Untranslatable("this is no trusted step");
    for (const Term premise : items_of(evaluator_.make(Word::Cons), node.first[0]))
      problem_.premises.push_back(formula(premise));
    problem_.formula = formula(node.first[1]);
    problem_.why_inexact = "a symbol outside the supported theories was left uninterpreted";
    return std::move(problem_);
  }

 private:
  static constexpr std::size_t kMostText = std::size_t{64} << 20;
  static constexpr std::size_t kLongestUnshared = 60;

  std::string formula(Term term) {
    if (!evaluator_.is_value(term) || evaluator_.sort_of(term) != evaluator_.make(Word::Bool))
      throw Untranslatable("a formula is not well sorted");
    return expression(term);
  }

  TermList items_of(Term cons, Term list) {
    if (!evaluator_.is_value(list)) throw Untranslatable("the step discharges an assumption");
    const Symbol* described = evaluator_.symbol(cons);
    const std::optional<std::size_t> length =
        described == nullptr || described->attribute != Word::RightAssocNil
            ? std::nullopt
            : evaluator_.literals.natural(evaluator_.operation(Word::ListLen, {cons, list}));
    if (!length) throw Untranslatable("a list is not written out with its own constructors");
    TermList items;
    for (; items.size() < *length; list = terms_[list].body())
      items.push_back(terms_[terms_[list].first[0]].body());
    return items;
  }

  // Empty unless a signature declares it.
  std::string_view theory_name(Term term) const {
    const Symbol* described = evaluator_.symbol(term);
    return described != nullptr && described->is_of_theory &&
                   described->attribute != Word::Datatype &&
                   described->attribute != Word::Constructor
               ? written_name(evaluator_.signature()[terms_[term].constant()])
               : "";
  }

  std::string sort(Term term) {
    guard_stack();
    if (term == Term::None || !evaluator_.is_value(term) || terms_[term].weight > 1000)
      throw Untranslatable("a sort is not known, or too large");
    if (has_variable(term)) throw Untranslatable("a sort depends on a variable");
    if (evaluator_.word(term) == Word::Bool) return "Bool";
    if (evaluator_.word(term) == Word::Arrow || evaluator_.word(term) == Word::Type)
      throw Untranslatable("a function or a sort stands for a value");
    TermList parts;
    const std::string_view name = theory_name(evaluator_.unapply(term, parts));
    if (parts.empty() && (name == "Int" || name == "Real" || name == "RegLan" || name == "String"))
      return std::string(name);
    if (name == "Seq" && parts.size() == 1 && theory_name(parts[0]) == "Char") return "String";
    if (name == "Array" && parts.size() == 2)
      return fmt::format("(Array {} {})", sort(parts[0]), sort(parts[1]));
    if (const std::optional<std::size_t> width =
            parts.size() == 1 ? evaluator_.literals.natural(parts[0]) : std::nullopt;
        name == "BitVec" && width > 0)
      return fmt::format("(_ BitVec {})", *width);
    const Symbol* described = evaluator_.symbol(term);
    problem_.is_inexact |=
        described == nullptr || described->is_of_theory || described->attribute != Word::Nothing;
    return *problem_.sorts.insert(fmt::format("|sort {}|", index_of(term))).first;
  }

  bool has_variable(Term term) {
    if (evaluator_.word(term) == Word::Var) return true;
    if (const auto found = has_variable_.find(term); found != has_variable_.end())
      return found->second;
    guard_stack();
    const bool has =
        std::ranges::any_of(terms_[term].children(), [&](Term part) { return has_variable(part); });
    return has_variable_[term] = has;
  }

  // What may mention a variable of an enclosing binder cannot be shared.
  std::string expression(Term term) {
    const bool is_shareable = binders_ == 0 || !has_variable(term);
    if (const auto found = done_.find(term); is_shareable && found != done_.end())
      return found->second;
    guard_stack();
    std::string text = translated(term);
    if ((text_size_ += text.size()) > kMostText) throw Untranslatable("the formula is too large");
    if (!is_shareable) return text;
    return done_[term] = text.size() > kLongestUnshared ? problem_.share(text) : text;
  }

  static std::string literal(const Literal& value) {
    if (value.is_bitwise() && value.width == 0) throw Untranslatable("a bit-vector has no bits");
    if (!value.is_arithmetic()) return literal_text(value);
    const std::string size = mpz_class(abs(value.integer())).get_str();
    const std::string text =
        value.kind == Word::Numeral
            ? size
            : fmt::format("(/ {}.0 {}.0)", size, value.number.get_den().get_str());
    return value.number < 0 ? "(- " + text + ")" : text;
  }

  std::string translated(Term term) {
    const Word word = evaluator_.word(term);
    if (word == Word::True || word == Word::False) return word == Word::True ? "true" : "false";
    if (is_literal(word)) {
      if (sort(evaluator_.sort_of(term)).starts_with('|'))
        throw Untranslatable("a literal's sort is not a theory's");
      return literal(*evaluator_.literals.read(term));
    }
    TermList arguments;
    const Term head = evaluator_.unapply(term, arguments);
    // Substitution does not reach into an opaque argument, so this is neither bound nor free.
    if (evaluator_.word(head) == Word::Opaque && binders_ > 0 && has_variable(head))
      throw Untranslatable("a skolem mentions a quantified variable");
    if (std::optional<std::string> text = special(term, head, arguments)) return *text;
    std::string domains;
    bool is_interpreted = true;
    for (const Term argument : arguments) {
      const std::string one = sort(evaluator_.sort_of(argument));
      is_interpreted &= !one.starts_with('|');
      domains += one + " ";
    }
    fmt::dynamic_format_arg_store<fmt::format_context> operands;
    std::string all;
    for (const Term argument : arguments) {
      const std::string operand = expression(argument);
      operands.push_back(operand);
      all += " " + operand;
    }
    static const Forms forms = make_forms();
    const std::string name(theory_name(head));
    const bool takes_any_sort = name == "=" || name == "ite" || name == "select" || name == "store";
    if (const auto form = forms.find(std::pair(name, arguments.size()));
        form != forms.end() && (is_interpreted || takes_any_sort))
      return fmt::vformat(form->second, operands);
    // A connective that is not listed, such as separation logic's, may depend on more than the
    // truth of its formulas.
    Term root = head;
    while (evaluator_.word(root) == Word::Opaque) root = terms_[root].first[0];
    if (!theory_name(root).empty() && std::ranges::any_of(arguments, [&](Term argument) {
          return evaluator_.word(evaluator_.sort_of(argument)) == Word::Bool;
        }))
      throw Untranslatable(
          fmt::format("`{}` is outside the supported theories", theory_name(root)));
    const std::string symbol = uninterpreted(head, domains, sort(evaluator_.sort_of(term)));
    return arguments.empty() ? symbol : "(" + symbol + all + ")";
  }

  std::optional<std::string> special(Term term, Term head, TermSpan arguments) {
    const std::string_view name = theory_name(head);
    const Symbol* described = evaluator_.symbol(head);
    if (described != nullptr && described->attribute == Word::Binder)
      return with_binder(name, described->argument, arguments);
    if (name == "distinct" && arguments.size() == 1 && described != nullptr &&
        described->attribute == Word::ArgList) {
      std::vector<std::string> items;
      for (const Term item : items_of(described->argument, arguments[0])) {
        sort(evaluator_.sort_of(item));  // which refuses a function
        items.push_back(expression(item));
      }
      return items.size() < 2 ? "true" : fmt::format("(distinct {})", fmt::join(items, " "));
    }
    if ((name == "concat" || name == "@from_bools") && arguments.size() == 2) {
      const Literal* nil = evaluator_.literals.read(arguments[1]);
      const std::string first = name == "concat"
                                    ? expression(arguments[0])
                                    : fmt::format("(ite {} #b1 #b0)", expression(arguments[0]));
      if (nil != nullptr && nil->is_bitwise() && nil->width == 0) return first;
      const std::string rest = expression(arguments[1]);
      return fmt::format("(concat {} {})", name == "concat" ? first : rest,
                         name == "concat" ? rest : first);
    }
    const Node indexed = terms_[head];
    const std::string_view family =
        evaluator_.word(indexed) == Word::Opaque ? theory_name(indexed.first[0]) : "";
    if (family == "@purify" && arguments.empty()) return expression(indexed.body());
    // z3 takes an uninterpreted sort of indices to be infinite.
    if (family == "const" && arguments.size() == 1 &&
        sort(evaluator_.sort_of(term)).starts_with("(Array") &&
        sort(terms_[terms_[evaluator_.sort_of(term)].first[0]].body()).find('|') ==
            std::string::npos)
      return fmt::format("((as const {}) {})", sort(evaluator_.sort_of(term)),
                         expression(arguments[0]));
    return std::nullopt;
  }

  // A binder hides the constant that stands for its variable where that is free.
  std::string with_binder(std::string_view name, Term cons, TermSpan arguments) {
    const TermList variables = arguments.empty() ? TermList() : items_of(cons, arguments[0]);
    const bool is_applied = name == "lambda" && arguments.size() == 2 + variables.size();
    if (variables.empty() ||
        (!is_applied && ((name != "forall" && name != "exists") || arguments.size() != 2)))
      throw Untranslatable(fmt::format("`{}` is outside the supported theories", name));
    std::string bindings;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (evaluator_.word(variables[i]) != Word::Var ||
          std::ranges::count(variables, variables[i]) > 1)
        throw Untranslatable("a binder's list is not of distinct variables");
      bindings += fmt::format(
          "({} {})", expression(variables[i]),
          is_applied ? expression(arguments[2 + i]) : sort(terms_[variables[i]].body()));
    }
    ++binders_;
    const std::string body = expression(arguments[1]);
    --binders_;
    return fmt::format("({} ({}) {})", is_applied ? "let" : name, bindings, body);
  }

  std::string uninterpreted(Term head, const std::string& domains, const std::string& range) {
    std::string& name = symbols_[{head, domains + range}];
    if (!name.empty()) return name;
    const Symbol* described = evaluator_.symbol(head);
    const Node type = described == nullptr
                          ? Node{}
                          : terms_[evaluator_.signature().classifier(terms_[head].constant())];
    const bool is_free = evaluator_.word(head) == Word::Var ||
                         (described != nullptr && !described->is_of_theory && type.arity == 1 &&
                          evaluator_.word(type.body()) == Word::Symbol);
    if (evaluator_.word(head) == Word::Var && !domains.empty())
      throw Untranslatable("a variable is a function");
    problem_.is_inexact |= !is_free;
    std::string shown;
    std::size_t budget = 40;
    writer_.write(head, shown, budget);
    return name = problem_.add_symbol({.parameters = domains, .sort = range, .shown = shown});
  }

  Evaluator& evaluator_;
  Terms& terms_;
  TermWriter writer_;
  SmtProblem problem_;
  absl::flat_hash_map<Term, std::string> done_;
  absl::flat_hash_map<std::pair<Term, std::string>, std::string> symbols_;
  absl::flat_hash_map<Term, bool> has_variable_;
  std::size_t binders_ = 0;
  std::size_t text_size_ = 0;
};

}  // namespace

SmtProblem question_of(const Environment& environment, Evaluator& evaluator, Term fact) {
  try {
    return Question(environment, evaluator).ask(fact);
  } catch (const Undecided& reason) {
    throw Untranslatable(reason.what());
  }
}

}  // namespace lfdb::eunoia
