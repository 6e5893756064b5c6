// The order on sizes.
//
// The measure of a family `a` is the height of a term, counting only the heads of families that `a`
// is below. So no size changes if a variable is renamed, or one that is not counted is replaced.
#pragma once

#include "certifier/case.h"

namespace lfdb::certifier {

// The same arrows and families, and no lock.
bool have_one_simple_type(const Terms& terms, Term left, Term right);

// It may assign variables of the case, which its user undoes.
class Sizes {
 public:
  explicit Sizes(Case& known) : case_(known), terms_(known.terms), ledger_(known.ledger) {}

  // There is a derivation of the goal, and the statement is true of it.
  void assume(const Goal& goal, const Statement& statement, const Statement::Part& part);
  // The statement is true of the goal.
  bool shrinks(const Goal& goal, const Statement& statement, const Statement::Part& part);
  // In a well-founded order: by subordination, and among equivalent families by their measure.
  bool descends(const Goal& call, const Order& smaller, bool is_strict, const Goal& caller,
                const Order& larger);

 private:
  // An argument, as a function of its goal's locals. Of the type only arrows and families matter.
  struct Sized {
    Term term;
    Term type;
  };
  struct Inequality {
    Sized smaller;
    Sized larger;
    int gap;                            // 1 if it is strict
    std::optional<ConstantId> measure;  // none if it is half of an equation, which holds in all
  };
  using Conjunction = std::vector<Inequality>;
  using Disjunction = std::vector<Conjunction>;
  // The greatest of the sums of an entry's number and its term's size. That of `type` is 0.
  using Height = absl::flat_hash_map<Term, int>;

  Sized argument(const Goal& goal, std::uint32_t number);
  Disjunction compare(const Goal& left, const Order& smaller, bool is_strict, const Goal& right,
                      const Order& larger, std::optional<ConstantId> measure);
  Disjunction both(const Disjunction& left, const Disjunction& right);
  bool is_shown(const Disjunction& goal, bool by_rank, std::size_t fact, Conjunction& known);
  bool follows(const Inequality& goal, bool by_rank, const Conjunction& known);
  Height height(const Sized& sized, ConstantId measure);
  Term counted_part(const Sized& sized, ConstantId measure, TermList& binders);
  void add_heights(Term term, std::uint32_t depth, int level, Height& height);
  void step();

  Case& case_;
  Terms& terms_;
  Ledger& ledger_;
  std::vector<Disjunction> facts_;
  std::size_t steps_ = 0;
};

}  // namespace lfdb::certifier
