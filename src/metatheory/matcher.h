// Whether some terms are an instance of a pattern, whatever their own variables stand for.
//
// The pattern's variables are its lowest indices. Its higher ones are those of the `Unknowns`.
#pragma once

#include "metatheory/clause.h"

namespace lfdb::metatheory {

class Matcher {
 public:
  enum class Outcome : std::uint8_t {
    Instance,
    Undecided,  // some instance of the terms might be one
    Disjoint,   // none is
  };

  explicit Matcher(Unknowns& unknowns) : unknowns_(unknowns), terms_(unknowns.terms()) {}

  Outcome match(std::uint32_t variables, TermSpan pattern, TermSpan terms);
  // After `Instance`: as `instantiate` takes them. A variable that the pattern lacks has none.
  TermSpan values() const { return values_; }
  // After `Undecided`: the unknowns that stand where the pattern has a constructor.
  const std::vector<std::uint32_t>& obstacles() const { return obstacles_; }

 private:
  struct Equation {
    Term pattern;  // has one of its own variables at the head
    Term term;
    std::uint32_t depth;
  };

  bool compare(Term pattern, Term term, std::uint32_t depth, bool is_rigid);
  Term abstract(Term term, std::uint32_t depth, const Unknowns::Arguments& arguments);
  bool solve_equations();

  Unknowns& unknowns_;
  Terms& terms_;
  std::uint32_t variables_ = 0;
  bool is_undecided_ = false;
  std::vector<Term> values_;
  std::vector<std::uint32_t> obstacles_;
  std::vector<Equation> equations_;
  absl::flat_hash_set<std::tuple<Term, Term, std::uint32_t>> compared_;
};

}  // namespace lfdb::metatheory
