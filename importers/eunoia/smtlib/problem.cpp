#include "eunoia/smtlib/problem.h"

#include <fmt/core.h>

#include "eunoia/proofs/derivation.h"
#include "eunoia/smtlib/formulas.h"
#include "eunoia/syntax/literal_text.h"
#include "source/source.h"

namespace lfdb::eunoia {
namespace {

std::string goal_name() { return fmt::format("{}{}", kGoalPrefix, kRefutation); }

// Some of a solver's options change what a formula means. These change only what it prints, how
// long it tries, or which symbols it takes.
void require_harmless_option(const Item& option) {
  constexpr std::array<std::string_view, 6> kPrefixes = {":produce-", ":print-", ":check-",
                                                         ":dump-",    ":proof-", ":random-"};
  constexpr std::array<std::string_view, 14> kOthers = {":incremental",
                                                        ":interactive-mode",
                                                        ":global-declarations",
                                                        ":verbosity",
                                                        ":seed",
                                                        ":timeout",
                                                        ":tlimit",
                                                        ":rlimit",
                                                        ":reproducible-resource-limit",
                                                        ":regular-output-channel",
                                                        ":diagnostic-output-channel",
                                                        ":strings-exp",
                                                        ":arrays-exp",
                                                        ":sets-exp"};
  if (std::ranges::count(kOthers, option.text) == 0 &&
      std::ranges::none_of(kPrefixes, [&](auto prefix) { return option.text.starts_with(prefix); }))
    refuse(option, fmt::format("the option `{:.60}`", option.text));
}

class ProblemReader {
 public:
  explicit ProblemReader(Declarer& declarer)
      : declarer_(declarer),
        evaluator_(declarer.evaluator),
        theory_(declarer),
        sorts_(theory_),
        formulas_(theory_, sorts_) {}

  // False at `(exit)`.
  bool perform(const Item& command) {
    using Read = void (ProblemReader::*)(Cursor&);
    static const absl::flat_hash_map<std::string_view, Read> commands = {
        {"set-logic", &ProblemReader::set_logic},
        {"declare-sort", &ProblemReader::declare_sort},
        {"define-sort", &ProblemReader::define_sort},
        {"declare-datatype", &ProblemReader::declare_datatypes<true>},
        {"declare-datatypes", &ProblemReader::declare_datatypes<false>},
        {"declare-const", &ProblemReader::declare_function<false>},
        {"declare-fun", &ProblemReader::declare_function<true>},
        {"define-const", &ProblemReader::define_function<false>},
        {"define-fun", &ProblemReader::define_function<true>},
        {"define-fun-rec", &ProblemReader::define_recursive},
        {"define-funs-rec", &ProblemReader::define_mutually},
        {"assert", &ProblemReader::add_assertion},
        {"check-sat", &ProblemReader::check_sat},
        {"check-sat-assuming", &ProblemReader::check_sat_assuming}};
    Cursor cursor(command, "a command in parentheses");
    const Item& keyword = cursor.name("a command");
    if (keyword.is("exit")) return false;
    // None of these bears on what the formulas mean.
    if (keyword.is("set-info") || keyword.is("echo") || keyword.text.starts_with("get-"))
      return true;
    if (keyword.is("set-option")) {
      require_harmless_option(cursor.take(Item::Kind::Keyword, "an option"));
      return true;
    }
    const auto found = commands.find(keyword.text);
    if (found == commands.end() || keyword.is_quoted)
      refuse(keyword, fmt::format("the command `{:.60}`", keyword.text));
    if (has_checked_)
      refuse(keyword, fmt::format("`{}` after the first `check-sat`", keyword.text));
    (this->*found->second)(cursor);
    cursor.finish();
    return true;
  }

  void state_goal(Span span) {
    declare_sort_facts(declarer_);
    // That a definition equals itself is how a solver assumes it.
    for (const Term value : formulas_.take_named()) definitions_.push_back(value);
    for (const Term value : definitions_) assertions_.push_back(theory_.equation(value, value));
    const std::string name = goal_name();
    const ConstantId statement = declarer_.declare(
        {.declaration = {name, Role::FamilyAbbreviation, Terms::type(),
                         sequent(evaluator_, assertions_, evaluator_.truth(false))},
         .style = Style::Abbreviation});
    declarer_.session.directives.goal(
        {ChallengeGoal::Kind::Object, std::string(kRefutation), statement}, span);
  }

 private:
  // A function that is being defined.
  struct Head {
    const Item* name;
    const Item* parameters;
    Term range;
    Term symbol = Term::None;
  };

  void set_logic(Cursor& cursor) {
    const std::string_view logic = cursor.name("a logic").text;
    const auto has = [&](std::string_view part) {
      return logic.find(part) != std::string_view::npos;
    };
    // Strings have lengths, and so integers.
    formulas_.numerals_are_real = (has("LRA") || has("NRA") || has("RDL")) && !has("S");
  }

  void declare_sort(Cursor& cursor) {
    const Item& name = cursor.name();
    const std::size_t arity = read_count(cursor.take("an arity"), kMostSortArguments);
    sorts_.bind_sort(name, declarer_.declare_symbol(name.text, {kind_with(evaluator_, arity)}),
                     arity);
  }

  void define_sort(Cursor& cursor) {
    const Item& name = cursor.name();
    const Item& parameters = cursor.list("a list of names");
    sorts_.define(name, parameters, cursor.take("a sort"));
  }

  template <bool kIsSingle>
  void declare_datatypes(Cursor& cursor) {
    const std::vector<Datatype> datatypes = read_datatypes(
        evaluator_, sorts_, cursor, kIsSingle,
        [&](const Item& /*name*/, std::size_t number) { return sibling(evaluator_, number); });
    require_well_founded(evaluator_, datatypes);
    Group group = group_of(evaluator_, datatypes);
    const TermList constants = declarer_.declare_group(std::move(group.members));
    for (std::size_t i = 0; i < constants.size(); ++i) {
      if (i < datatypes.size()) {
        sorts_.bind_sort(*group.names[i], constants[i], datatypes[i].arity);
      } else {
        formulas_.add_function(*group.names[i], constants[i]);
      }
    }
  }

  Term add_symbol(const Item& name, TermSpan domains, Term range) {
    const Term sort = function_sort(evaluator_, domains, range);
    declarer_.require_sort(sort, evaluator_.make(Word::Type), name.span);
    const Term symbol = declarer_.declare_symbol(name.text, {sort});
    formulas_.add_function(name, symbol);
    return symbol;
  }

  template <bool kHasDomains>
  void declare_function(Cursor& cursor) {
    const Item& name = cursor.name();
    TermList domains;
    if (kHasDomains) {
      for (const Item& sort : cursor.list("a list of sorts"))
        domains.push_back(sorts_.read_sort(sort));
    }
    add_symbol(name, domains, sorts_.read_sort(cursor.take("a sort")));
  }

  Head read_head(Cursor& cursor, bool has_parameters) {
    const Item& name = cursor.name();
    const Item* parameters = has_parameters ? &cursor.list("a list of parameters") : nullptr;
    return {&name, parameters != nullptr && parameters->size > 0 ? parameters : nullptr,
            sorts_.read_sort(cursor.take("a sort"))};
  }

  // The name stands for its body, or for the lambda over that.
  template <bool kHasParameters>
  void define_function(Cursor& cursor) {
    const Head head = read_head(cursor, kHasParameters);
    define(head, cursor.take("a term"));
  }

  void define(const Head& head, const Item& written) {
    const auto body = [&](TermSpan /*variables*/) { return formulas_.read(written, head.range); };
    const Term value =
        head.parameters == nullptr ? body({}) : formulas_.bound("lambda", *head.parameters, body);
    formulas_.add_function(*head.name, value);
    definitions_.push_back(value);
  }

  void declare_recursive(Head& head) {
    const TermList domains =
        head.parameters == nullptr ? TermList() : formulas_.sorts_of(*head.parameters);
    head.symbol = add_symbol(*head.name, domains, head.range);
  }

  // As the standard has it: the function is declared, and its equation asserted.
  void assert_recursive(const Head& head, const Item& body) {
    const auto equation = [&](TermSpan variables) {
      return theory_.equation(evaluator_.apply(head.symbol, variables),
                              formulas_.read(body, head.range));
    };
    assertions_.push_back(head.parameters == nullptr
                              ? equation({})
                              : formulas_.bound("forall", *head.parameters, equation));
  }

  void define_recursive(Cursor& cursor) {
    Head head = read_head(cursor, true);
    const Item& body = cursor.take("a term");
    const auto is_itself = [&](const Item& item) {
      return item.is_symbol() && item.text == head.name->text;
    };
    if (head.parameters == nullptr &&
        std::ranges::none_of(std::span(&body, body.extent), is_itself))
      return define(head, body);
    declare_recursive(head);
    assert_recursive(head, body);
  }

  void define_mutually(Cursor& cursor) {
    std::vector<Head> heads;
    for (const Item& written : cursor.list("a list of functions")) {
      Cursor one(written);
      declare_recursive(heads.emplace_back(read_head(one, true)));
      one.finish();
    }
    Cursor bodies(cursor.take("a list of terms"));
    for (const Head& head : heads) assert_recursive(head, bodies.take("a term"));
    bodies.finish();
  }

  void add_assertion(Cursor& cursor) {
    const Item& written = cursor.take("a formula");
    assertions_.push_back(formulas_.read(written, evaluator_.make(Word::Bool)));
  }

  void check_sat(Cursor& /*cursor*/) { has_checked_ = true; }

  void check_sat_assuming(Cursor& cursor) {
    for (Cursor all(cursor.take("a list of formulas")); !all.is_done();) add_assertion(all);
    has_checked_ = true;
  }

  Declarer& declarer_;
  Evaluator& evaluator_;
  Theory theory_;
  Sorts sorts_;
  Formulas formulas_;
  std::vector<Term> assertions_;
  std::vector<Term> definitions_;
  bool has_checked_ = false;
};

}  // namespace

bool is_problem(std::string_view text, const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".eo" || extension == ".cpc") return false;
  Spellings spellings;
  Lexer lexer(text, spellings);
  for (Command command; lexer.read(command) && command.whole().is_list();) {
    const std::string_view keyword = command.keyword();
    if (keyword != "set-option" && keyword != "declare-const" && keyword != "declare-sort" &&
        !keyword.starts_with("declare-datatype")) {
      constexpr std::array<std::string_view, 10> kEunoia = {
          "",        "assume",    "assume-push", "step",         "define",
          "include", "reference", "program",     "declare-rule", "error"};
      return std::ranges::count(kEunoia, keyword) == 0 && keyword != "declare-consts" &&
             keyword != "declare-parameterized-const";
    }
  }
  return false;
}

void read_problem(Declarer& declarer, std::string_view text) {
  Session& session = declarer.session;
  ProblemReader reader(declarer);
  // What this cannot read may well be right, in a solver's dialect.
  const auto attempt = [&](Span span, absl::FunctionRef<void()> work) {
    return session.statements.run(span, [&] {
      declarer.begin(span, text.substr(span.begin, span.end - span.begin), false);
      try {
        work();
      } catch (Problem& problem) {
        if (problem.gravity == Gravity::Rejected) problem.gravity = Gravity::Undecided;
        throw;
      } catch (const Undecided& reason) {
        throw Problem(span, reason.what(), Gravity::Undecided);
      }
    });
  };
  Spellings spellings;
  Lexer lexer(text, spellings);
  Command command;
  Span last;
  bool is_read = true;
  for (bool goes_on = true; goes_on && is_read && lexer.read(command);) {
    is_read = attempt(last = command.whole().span, [&] {
      if (command.fault) throw Problem(*command.fault);
      require_standard_tokens(command);
      goes_on = reader.perform(command.whole());
    });
  }
  if (!is_read || !attempt(last, [&] { reader.state_goal(last); }))
    session.statements.mark_failed(goal_name(), Namespace::Constants);
}

ConstantId goal_of_problem(const Environment& environment) {
  const ConstantId id = environment.scope.lookup(goal_name()).id;
  return id != ConstantId::None && environment.signature[id].role == Role::FamilyAbbreviation
             ? id
             : ConstantId::None;
}

}  // namespace lfdb::eunoia
