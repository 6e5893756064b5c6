// Reads the types of constants as rules of natural deduction, over the apodictic judgement T and
// the generic judgement V. A type of any other shape is refused, since it could hide a detour.
#pragma once

#include <map>

#include "oracle/case_studies/detours.h"

namespace lfdb {

struct DeductionRule {
  enum class Kind : std::uint8_t { Coercion, Introduction, Projection, Case };
  struct Premise {
    std::size_t argument;
    std::vector<bool> binders;  // whether each binds a hypothesis
    Fit fit;                    // if it is a field
  };

  Kind kind;
  std::vector<Premise> premises;  // of an elimination, the major one first
  Fit fit;
};

// All of it throws `Unrecognized`.
class DeductionRules {
 public:
  DeductionRules(const Signature& signature, ConstantId apodictic, ConstantId generic)
      : signature_(signature),
        terms_(signature.terms()),
        apodictic_(apodictic),
        generic_(generic) {}

  const DeductionRule& of(ConstantId id);
  // The elimination whose premises are the components of a tuple of this type.
  DeductionRule of_tuple(Term type) const;
  // A constant of V must not hold a deduction, which the coercion would hide.
  void require_assumption(ConstantId id) const;

 private:
  // The type of a premise, {…} V H1 -> … -> T C. The formulas' variables are numbered from the
  // outside, so that those of different premises can be compared.
  struct Sequent {
    std::size_t argument = 0;
    std::vector<bool> binders;
    std::vector<Term> hypotheses;
    Term conclusion = Term::None;
    ConstantId judgement = ConstantId::None;
  };
  struct Inference {
    std::vector<Sequent> premises;
    Sequent result;
  };

  bool is_syntax(Term type) const;
  Sequent sequent(Term type, std::uint32_t depth) const;
  Inference inference(Term type) const;
  DeductionRule introduction(const Inference& rule);
  DeductionRule elimination(Inference rule);
  Fit fit(Term principal, std::span<const Term> parts, std::span<const Term> hypotheses = {});
  std::uint32_t position(Term part, Term principal) const;
  std::uint32_t occurrences(Term part, Term principal) const;
  bool is_compound(Term formula) const;

  const Signature& signature_;
  Terms& terms_;
  ConstantId apodictic_;
  ConstantId generic_;
  std::map<ConstantId, DeductionRule> rules_;
  std::map<Address, std::uint16_t> fit_numbers_;
};

}  // namespace lfdb
