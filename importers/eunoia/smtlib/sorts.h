// The sorts of a problem. None is empty, as SMT-LIB requires and a calculus may assume.
#pragma once

#include "eunoia/signature/datatypes.h"
#include "eunoia/smtlib/theory.h"

namespace lfdb::eunoia {

class Sorts final : public SortReader {
 public:
  explicit Sorts(Theory& theory) : theory_(theory), evaluator_(theory.evaluator) {}

  Term read_sort(const Item& sort) override;
  void bind_sort(const Item& name, Term sort, std::size_t arity) override;
  void locally(absl::FunctionRef<void()> work) override;
  // `define-sort`
  void define(const Item& name, const Item& parameters, const Item& body);

 private:
  struct Known {
    Term function;  // a constant, or a macro
    std::size_t arity;
  };

  Term indexed(const Item& sort);
  Term applied(const Item& name, TermSpan arguments);

  Theory& theory_;
  Evaluator& evaluator_;
  absl::flat_hash_map<std::uint32_t, Known> known_;  // by spelling
  std::vector<std::uint32_t> bound_;                 // those spellings, in order
};

// Refuses datatypes that have no values, and those that recur under another sort.
void require_well_founded(Evaluator& evaluator, std::span<const Datatype> datatypes);

}  // namespace lfdb::eunoia
