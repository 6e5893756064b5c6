// Terms in the syntax that they were read from, with their sugar put back.
#pragma once

#include "eunoia/calculus/evaluator.h"

namespace lfdb::eunoia {

class TermWriter {
 public:
  explicit TermWriter(const Environment& environment)
      : symbols(environment.signature), environment_(environment) {}

  // Whether `write` knows the term.
  bool knows(Term term);
  // Each node takes one from the budget, and what is left out is `...`.
  void write(Term term, std::string& out, std::size_t& budget);

  Symbols symbols;
  std::string_view itself = "eo::itself";  // the name of the program whose cases are written

 private:
  void write(Term term);
  void write_constant(ConstantId id);
  void write_list(std::string_view head, TermSpan items);
  void write_items(TermSpan items);
  void write_application(Term term);
  bool write_binder(Term head, TermSpan arguments);
  void write_indexed(Term term, TermSpan arguments);
  void write_entailment(Term premises, Term conclusion);
  std::optional<TermList> written_arguments(Term head, const Symbol& described, Term term);
  std::optional<TermList> list_items(Term head, Term term);
  bool is_nil(Term head, const Symbol& described, Term term);
  std::string_view alias_of(Term term);
  std::size_t facts_in(Term fact);

  const Environment& environment_;
  std::string* out_ = nullptr;
  std::size_t* budget_ = nullptr;
  std::vector<Term> bound_;
  std::optional<absl::flat_hash_map<Term, std::string_view>> aliases_;
  std::optional<Evaluator> evaluator_;
  absl::flat_hash_map<Term, std::size_t> counts_;
};

// Between bars if it needs them.
std::string symbol_text(std::string_view name);

}  // namespace lfdb::eunoia
