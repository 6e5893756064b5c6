// From a signature to SMT-LIB, by the `%smt` notes on its constants.
//
// A formula that is valid must be true of every instance of its variables. So a variable ranges
// over all that a term of its type could mean, and each mapped constant must stay within its own
// sort.
#pragma once

#include "analysis/normalizer.h"
#include "oracle/smt/problem.h"

namespace lfdb {

// Translates terms in one judgement's context. All of it throws `Untranslatable`.
class SmtMapping {
 public:
  SmtMapping(const Environment& environment, TermSpan context);

  // The family is mapped to "model": its last index is a property, and its one constructor takes
  // the indices and then values that have the property.
  static bool is_model_family(const Environment& environment, Term type);
  // Of a type that mentions no bound variable; "Nat" for the naturals.
  std::string sort_of(Term type);
  // Adds a variable that is bound around the term to come.
  SmtProblem::Symbol bind(Term type);
  SmtProblem finish(Term formula);

 private:
  std::string translate(Term term);
  std::string translate_node(Term term, const Node& node);
  std::string quantify(const std::string& quantifier, const Node& node);
  std::string atom(Term term, const Node& node);
  Term type_of(const Node& atomic) const;
  SmtProblem::Symbol variable(std::string name, Term type);
  std::string sort_of_family(Term type);
  void require_within_sort(ConstantId id);

  const Environment& environment_;
  Terms& terms_;
  TermSpan context_;
  Normalizer normalizer_;
  absl::flat_hash_set<ConstantId> required_;  // by `require_within_sort`
  std::vector<std::string> bound_;
  std::size_t variables_ = 0;
  std::size_t text_size_ = 0;
  absl::flat_hash_map<Term, std::string> closed_;
  SmtProblem problem_;
};

}  // namespace lfdb
