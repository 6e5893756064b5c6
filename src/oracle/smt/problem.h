// A formula in SMT-LIB, put together from terms.
#pragma once

#include <set>

#include "oracle/oracle.h"

namespace lfdb {

// A term has no meaning in SMT-LIB. It is the oracle's answer: `unknown`, with this reason.
class Untranslatable : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct SmtProblem {
  // An uninterpreted constant or function.
  struct Symbol {
    std::string name;
    std::string parameters;  // sorts, with spaces between
    std::string sort;
    std::string shown;           // what to call it in a counter-model
    std::string guard = "true";  // what is known of it
  };
  // Something that the translation relies on: `script` must be unsatisfiable.
  struct Condition {
    std::string script;
    std::string fault;  // what is wrong otherwise
  };

  std::set<std::string> sorts;  // the uninterpreted ones
  std::vector<Symbol> symbols;
  std::vector<Condition> conditions;
  std::string formula;
  std::vector<std::string> premises;  // that the formula may assume; they may use what it shares
  // Some terms that may have to be equal are unrelated symbols, so a counter-model may be spurious.
  bool is_inexact = false;
  bool has_rationals = false;  // which are asked as Real
  const char* why_inexact = "a term with a function, a lock or an index in it was taken as a whole";

  // Both return a name that no text from a source file can have.
  std::string add_symbol(Symbol symbol);
  // Binds a closed expression around the formula, so that its text occurs once.
  std::string share(const std::string& expression);
  // A sort of SMT-LIB is never empty, but a type may be. So each uninterpreted sort has a
  // predicate, which holds of the values that stand for objects.
  static std::string inhabitants_of(const std::string& sort) { return "|in " + sort.substr(1); }
  std::string sort_declarations() const;
  // The formula under its premises and its shared expressions.
  std::string closed_formula() const;

 private:
  std::string bindings_;
  std::size_t shared_ = 0;
};

}  // namespace lfdb
