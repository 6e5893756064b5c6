// The oracle of `eo::evaluate`. It decides facts: that a term has a sort, that a rule's
// requirements are met and give a conclusion, and conjunctions of these.
#pragma once

#include "eunoia/calculus/evaluator.h"
#include "oracle/oracle.h"

namespace lfdb::eunoia {

// The note that gives the predicate this oracle.
constexpr std::string_view kEvaluatorNote = "eunoia\n%predicate eo::evaluate.";

// All that a `declare-rule` says. Its *condition* is a constant of the type
// `term -> … -> term -> eo::rule SCHEMA`, which makes a fact of the parameters and the conclusion.
struct Schema {
  TermList parameters;
  Term assumption = Term::None;
  TermList premises;
  Term gatherer = Term::None;  // of a premise list, whose pattern is then the only premise
  TermList arguments;
  TermList requirements;  // two terms for each
  Term conclusion = Term::None;
  bool is_explicit = false;
  bool is_trusted = false;

  Term encode(const Vocabulary& vocabulary) const;
  // None unless the constant is a condition.
  static std::optional<Schema> of(const Vocabulary& vocabulary, ConstantId condition);
};

class Facts {
 public:
  // Parameters have the first places in its frames.
  struct Condition {
    ConstantId id;
    Schema schema;
    Code code;
    std::vector<Code::Label> requirements;
    Code::Label conclusion = 0;
  };
  struct Derived {
    Term fact = Term::None;  // none unless it holds
    Term conclusion = Term::None;
    std::optional<std::size_t> unmet;  // the requirement at fault
  };

  Facts(const Environment& environment, std::uint64_t fuel) : evaluator(environment, fuel) {}

  void begin_task();
  // Null if the constant is none.
  Condition* condition(ConstantId id);
  // The parameters must be values.
  Derived derive(const Condition& condition, TermSpan parameters);
  // Throws `Undecided`.
  bool hold(Term fact);

  Evaluator evaluator;

 private:
  bool holds(Term fact);

  absl::flat_hash_map<ConstantId, std::unique_ptr<Condition>> conditions_;
  TermBits known_;  // to hold
};

// `facts` gives those of the terms now in store.
std::unique_ptr<Oracle> make_oracle(std::function<Facts&()> facts);

}  // namespace lfdb::eunoia
