// Eunoia's computation and its sorts, on interned terms.
//
// A result is a value, or none if evaluation is stuck. Any function may throw `Undecided`. Results
// depend only on the terms and on the clauses of `eo::binding`, which give the sorts of literals
// and the cases of programs that were declared ahead.
#pragma once

#include "eunoia/calculus/code.h"
#include "import/scope.h"
#include "term/content_address.h"

namespace lfdb::eunoia {

using Substitution = absl::flat_hash_map<Term, Term>;  // from parameters

class Evaluator : public Symbols {
 public:
  // The vocabulary must be complete.
  Evaluator(const Environment& environment, std::uint64_t fuel);

  // Call before each task, with no evaluation under way. Returns whether the bindings have changed.
  bool refuel();
  // The first that a clause gives for a program, or for a category such as "<numeral>"; or none.
  Term binding(Term key) const;
  Term category(Word literal);
  // The parameter that stands for a literal in its category's sort.
  Term self();

  // evaluator.cpp: compiled code, on values.
  bool match(const Code& code, Code::Label pattern, Term value, Frame& frame);
  Term run(const Code& code, Code::Label label, Frame& frame);
  Term truth(bool value) const { return value ? true_ : false_; }

  // sorts.cpp. The sort may be open. None if the term is ill sorted or has an operator.
  Term sort_of(Term term);

  // open_terms.cpp: for terms that need not be values. What is ground is evaluated, and what is
  // stuck stays as it is.
  Term operation(Word operation, TermSpan operands);
  Term operation(Word word, std::initializer_list<Term> operands) {
    return operation(word, TermSpan(operands.begin(), operands.size()));
  }
  Term apply(Term function, Term argument);
  Term apply(Term function, TermSpan arguments);
  Term substitute(Term term, const Substitution& substitution);

  // applications.cpp: `(head arguments…)` as the head's attribute has it. None if that needs a nil
  // which the head lacks.
  Term written_application(Term head, TermSpan arguments);

  // lists.cpp
  Term plain_list(TermSpan parts);  // an `eo::List`

 private:
  static constexpr std::size_t kDeepestCall = 500'000;

  struct Case {
    Term patterns;
    Term result;
    std::unique_ptr<Code> code;       // once it has been tried
    std::vector<Code::Label> labels;  // of the patterns, then of the result
  };
  struct Program {
    ConstantId id;
    std::vector<Case> cases;
    std::size_t selector = 0;  // the argument whose head tells most cases apart
    std::vector<Term> heads;   // by case: that head, or none for any
  };
  using CallKey = std::array<std::uint32_t, 4>;
  class Substituter;

  void spend(std::uint64_t amount) {
    if (amount > fuel_) run_dry();
    fuel_ -= amount;
  }
  [[noreturn]] static void run_dry();
  [[noreturn]] static void recur_too_deeply();
  Term run_unshared(const Code& code, const Code::Instruction& instruction, Frame& frame);
  bool run_all(const Code& code, const Code::Instruction& instruction, Frame& frame,
               TermList& values);
  std::optional<Code::Label> choose(const Code& code, const Code::Instruction& instruction,
                                    Frame& frame);
  Term call(ConstantId program, TermSpan arguments);
  Term rewrite(ConstantId callee, TermSpan arguments);
  const Case* matching_case(Program& program, TermSpan arguments, Frame& frame);
  Program& program(ConstantId id);
  Term head_of(Term term) const;
  CallKey key_of(ConstantId function, TermSpan arguments) const;

  // operators.cpp. An operand is none if it is stuck.
  Term compute(Word operation, TermSpan operands);
  Term test(Word operation, TermSpan operands);
  Term compute_on_literals(Word operation, TermSpan operands);
  Term constructors_of(Term sort);
  Term selectors_of(Term constructor);

  // lists.cpp
  struct ListOperator {
    Term head;
    const Symbol& symbol;
  };
  Term compute_on_list(Word operation, TermSpan operands);
  Term compute_on_lists(Word operation, const ListOperator& op, Term left, Term right);
  Term nil_of(const Symbol& described, Term sort, bool is_sort_of_list);
  bool split(const ListOperator& op, Term list, Term& item, Term& rest) const;
  bool is_list(const ListOperator& op, Term term);
  Term unlist(const ListOperator& op, Term list, TermList& parts);
  Term join(const ListOperator& op, Term item, Term rest);
  Term join(const ListOperator& op, TermSpan parts, Term rest);

  // sorts.cpp
  Term find_sort(Term term);
  Term sort_of_application(Term function_sort, Term argument);
  Term settled(Term sort);
  bool match_open(Term pattern, Term term, Substitution& substitution);

  // applications.cpp
  Term sort_of_instances(Term term);
  Term with_nil(const ListOperator& op, TermSpan arguments);
  Term combined(Term head, const Symbol& described, TermSpan arguments);

  const Environment& environment_;
  const Term true_;
  const Term false_;
  const std::uint64_t allowance_;
  std::uint64_t fuel_ = 0;
  std::size_t depth_ = 0;
  std::size_t bound_ = 0;  // how many clauses `bindings_` has seen
  absl::flat_hash_map<Term, Term> bindings_;
  TermAddresses addresses_;

  // What is remembered.
  std::vector<std::unique_ptr<Program>> programs_;  // by constant
  absl::flat_hash_map<CallKey, Term> results_;      // of programs and operators
  LargeVector<Term> sorts_;                         // by term
  absl::flat_hash_map<std::pair<Term, Term>, Term> applied_sorts_;
  TermBits lists_;  // whether an application is a list of its own operator
};

}  // namespace lfdb::eunoia
