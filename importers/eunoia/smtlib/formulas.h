// The terms of a problem, in the form in which cvc5 prints them. Each change of form is an
// equivalence, and docs/judging.md lists them all. Every term that this returns is well sorted.
#pragma once

#include "eunoia/smtlib/sorts.h"

namespace lfdb::eunoia {

// Its functions throw `Problem` and `Undecided`, and it is of no use after that.
class Formulas {
 public:
  Formulas(Theory& theory, Sorts& sorts)
      : theory_(theory), evaluator_(theory.evaluator), sorts_(sorts) {}

  Term read(const Item& item, Term sort);
  // `(binder variables body)`
  Term bound(std::string_view binder, const Item& variables,
             absl::FunctionRef<Term(TermSpan)> body);
  TermList sorts_of(const Item& variables);
  // A constant, or the closed term that a definition stands for.
  void add_function(const Item& name, Term meaning) {
    functions_[name.spelling].push_back(meaning);
  }
  // The terms that `:named` has defined.
  std::vector<Term> take_named() { return std::exchange(named_, {}); }

  bool numerals_are_real = false;

 private:
  struct Local {
    Term meaning;
    std::size_t binders;  // how many variables were bound where it was read
  };
  // A function as it is written: `f`, `(_ f 1 2)` or `(as f sort)`.
  struct Function {
    const Item* name;
    TermList candidates;
    TermList indices;
    bool is_of_theory = false;
    Term range = Term::None;  // that `as` requires
  };

  Term read(const Item& item);
  Term literal(const Item& token);
  Term local(const Item& name, const Local& found);
  Term let(Cursor& cursor);
  Term annotated(Cursor& cursor);
  Term bit_vector_constant(const Item& whole);
  Function function(const Item& written);
  Function named_function(const Item& name, std::size_t indices);
  Function indexed_function(const Item& written);
  Function qualified_function(const Item& written);
  bool is_datatype_member(Term term, bool is_constructor);
  Term application(const Function& function, TermList arguments, const Item& whole);
  bool fits_datatype(TermSpan arguments);
  void gather_elements(TermList& arguments, const Item& whole);
  void mix_numbers(std::string_view name, TermList& arguments);
  Term as_real(Term integer, bool converts_numeral);
  bool is_first_order(Term term);
  bool mentions(Term term, Term variable, absl::flat_hash_set<Term>& seen);

  Theory& theory_;
  Evaluator& evaluator_;
  Sorts& sorts_;
  absl::flat_hash_map<std::uint32_t, TermList> functions_;         // by spelling
  absl::flat_hash_map<std::uint32_t, std::vector<Local>> locals_;  // by spelling, innermost last
  std::vector<Term> variables_;       // that are bound, outermost first
  std::vector<std::size_t> rebound_;  // the places in that of those that it has twice
  std::vector<Term> named_;
};

}  // namespace lfdb::eunoia
