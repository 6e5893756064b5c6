// From the terms of one statement to canonical forms, in one pass.
//
// Terms keep their definitions folded, as they are written. Types have them unfolded, so two types
// without holes are equal exactly if their handles are.
#pragma once

#include <functional>
#include <vector>

#include "import/elaborated.h"
#include "lfsc/reader/holes.h"
#include "lfsc/reader/lexer.h"
#include "lfsc/reader/names.h"
#include "lfsc/side_conditions/programs.h"
#include "term/normalizer.h"

namespace lfdb::lfsc {

struct Typed {
  Term term = Term::None;
  Term type = Term::None;  // a kind has none
};

inline bool is_kind(const Terms& terms, Term classifier) {
  while (terms[classifier].form == Form::Pi || is_lock(terms[classifier].form))
    classifier = terms[classifier].body();
  return classifier == Terms::type();
}

// What an elaborator needs of the run.
struct Surroundings {
  Environment& environment;
  Programs& programs;
  Resolve resolve;
  // The predicate for code that is more than one call, declared if it is new.
  std::function<ConstantId(std::string_view stem, const std::string& note)> condition;
};

// All of it throws `Problem`.
class Elaborator {
 public:
  // Puts in `result` the names of binders, the obligations, and what is known of each unlock.
  Elaborator(Surroundings& surroundings, Cursor& cursor, Elaborated& result);

  Typed infer() { return term(nullptr); }
  // The same, but it may start with assumptions, `(% x T …)`.
  Typed infer_theorem();
  Term check(Term type);
  Term check_type() { return check(Terms::type()); }
  // A type or a kind.
  Typed classifier();

  // Reads `((: x T) T …)`, and returns how many binders it has opened.
  std::size_t open_list();
  // These end the scope of the last binders.
  Typed close_pis(std::size_t count, Typed body);
  Typed close_lambdas(std::size_t count, Typed body);
  // The same, but the type must not depend on them.
  Typed close_macro(std::size_t count, Typed body, std::uint32_t start);

  // Throws if a hole is left.
  Term finish(Term term);

 private:
  // `instantiate(pattern, values)`, which is seldom built.
  struct Expected {
    Term pattern;
    TermSpan values;
  };
  struct Local {
    enum class Kind : std::uint8_t { Variable, Let, Condition };
    Kind kind;
    const Word* name;  // or null
    Term term;         // a variable's type as written; a let's value; a condition's unlock
    Term type;
    std::uint32_t depth = 0;     // the number of variables before it
    std::uint32_t shadowed = 0;  // what `bound_` had for its name
  };
  // What an application starts from.
  struct Head {
    Term term = Term::None;
    Term type = Term::None;
    bool is_atomic = true;         // if not, `term` is canonical
    Term conditions = Term::None;  // of a family that has some; `type` is then that constant's
  };
  // An application, as far as it has been read.
  struct Application {
    std::uint32_t start;
    Term classifier;  // under `values`
    TermList values;  // an argument that types depend on, with definitions unfolded
    TermList spine;
  };

  std::uint32_t depth() const { return static_cast<std::uint32_t>(context_.size()); }

  // elaborator.cpp
  Typed term(const Expected* expected);
  Typed form(Word::Kind kind, const Expected* expected, std::uint32_t start);
  Typed lambda(const Expected* expected, std::uint32_t start);
  Typed let(const Expected* expected);
  Typed typed_lambda(bool is_assumption, std::uint32_t start);
  void open_binder(const Word* name);
  void push(Local local);
  Local pop();
  void conform(const Expected* expected, Term type, std::uint32_t start);
  Problem problem(std::uint32_t start, const std::string& message,
                  std::initializer_list<std::pair<const char*, Term>> exhibits = {});

  // application.cpp
  Head head();
  Head global(const Word& name, std::uint32_t position);
  Typed apply(const Head& head, const Expected* expected, std::uint32_t start, bool has_arguments);
  void add_argument(Application& application, const Expected* expected);
  void resolve_arguments(Application& application);
  Typed assemble(const Head& head, Application& application, Term type);
  bool is_dependent(Term pi);

  // conditions.cpp
  Term condition();
  void add_unlock(Application& application, bool is_last);
  void run_condition(const Program& program, Term subject, std::uint32_t start);
  void oblige(Term object);

  Surroundings& surroundings_;
  const Signature& signature_;
  Terms& terms_;
  Normalizer& normalizer_;
  Cursor& cursor_;
  Elaborated& result_;
  Holes holes_;
  std::vector<Local> locals_;
  std::vector<std::uint32_t> context_;  // the locals that are variables
  std::vector<std::uint32_t> bound_;    // by word: one more than its local, or 0
  std::vector<Head> globals_;           // by word, numerals too
  absl::flat_hash_map<Term, bool> dependent_;
  std::uint32_t ascriptions_ = 0;         // whose types are being read; their holes may wait
  std::uint32_t outermost_ = UINT32_MAX;  // the token at which an assumption may stand
};

}  // namespace lfdb::lfsc
