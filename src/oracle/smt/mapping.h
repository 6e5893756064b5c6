// From a signature to SMT-LIB, by the `%smt` notes on its constants.
//
// A formula that is valid must be true of every instance of its variables. So a variable ranges
// over all that a term of its type could mean, and each mapped constant must stay within its own
// sort.
#pragma once

#include <optional>

#include "oracle/smt/problem.h"
#include "print/term_printer.h"

namespace lfdb {

// Translates terms in one judgement's context. All of it throws `Untranslatable`.
class SmtMapping {
 public:
  SmtMapping(Environment& environment, TermSpan context);

  // The family is mapped to "model": its last index is a property, and its one constructor takes
  // the indices and then values that have the property.
  static bool is_model_family(const Environment& environment, Term type);
  // Of a type that mentions no bound variable; "Nat" for the naturals.
  std::string sort_of(Term type);
  // Adds a variable that is bound around the term to come.
  SmtProblem::Symbol bind(Term type);
  // For a question of validity.
  SmtProblem finish(Term formula);
  // For a formula that will stand under a quantifier for each symbol, so none may be a function.
  SmtProblem finish_without_functions(Term formula);

 private:
  std::string translate_goal(Term term, TermPrinter& names);
  std::string translate(Term term);
  std::string translate_node(Term term, const Node& node);
  std::string quantify(const std::string& quantifier, const Node& node);
  Term quantified_type(const Node& node);
  SmtProblem::Symbol variable(std::string name, Term type);
  std::string sort_of_family(Term type);
  void require_within_sort(ConstantId id);

  // uninterpreted.cpp
  std::string uninterpreted(Term term, const Node& node);
  std::optional<std::string> numeral(const Node& node);
  // Of each argument and then of the result, outside the bound variables. Empty unless all are
  // atomic and can stand there.
  TermList first_order_types(const Node& atomic);
  std::string function_for(const Node& node, TermSpan types);
  SmtProblem::Symbol symbol_for(Term term, Term type);
  // Also gives the type of each argument.
  Term type_of(const Node& atomic, TermList& domains) const;

  Environment& environment_;
  Terms& terms_;
  TermSpan context_;
  absl::flat_hash_set<ConstantId> required_;  // by `require_within_sort`
  bool has_functions_ = true;
  absl::flat_hash_map<std::string, std::string> functions_;  // by head and sorts
  std::vector<std::string> bound_;
  std::size_t variables_ = 0;
  std::size_t text_size_ = 0;
  absl::flat_hash_map<Term, std::string> closed_;
  SmtProblem problem_;
};

}  // namespace lfdb
