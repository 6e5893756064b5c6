// Between a signature and SMT-LIB, by the `%smt` notes on its constants.
#pragma once

#include "oracle/smt/problem.h"

namespace lfdb {

// Translates terms in one judgement's context. All of it throws `Untranslatable`.
class SmtMapping {
 public:
  SmtMapping(const Environment& environment, TermSpan context);

  // The family is mapped to "model": its last index is a property, and its one constructor takes
  // the indices and then values that have the property.
  static bool is_model_family(const Environment& environment, Term type);
  // The sort of a type; "Nat" for the naturals.
  std::string sort_of(Term type);
  // Adds a variable that is bound around the term to come. Returns its name.
  std::string bind(Term type);
  SmtProblem finish(Term formula);

  // The term of `type` for a value in a model.
  Term term_for(std::string_view value, Term type) const;

 private:
  std::string translate(Term term);
  std::string translate_node(Term term, const Node& node);
  std::string quantify(const std::string& quantifier, const Node& node);
  std::string atom(Term term, const Node& node);
  ConstantId constant_for(std::string_view meaning, ConstantId family, std::uint32_t arity) const;
  Term numeral(std::uint64_t value, ConstantId family) const;

  const Environment& environment_;
  Terms& terms_;
  TermSpan context_;
  std::vector<std::string> bound_;
  std::size_t variables_ = 0;
  std::size_t text_size_ = 0;
  absl::flat_hash_map<Term, std::string> closed_;
  SmtProblem problem_;
};

}  // namespace lfdb
