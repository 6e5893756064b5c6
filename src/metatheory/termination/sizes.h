// The subterm order on the terms of one clause, after Pientka (2005), under what is known of its
// premises.
//
// M is a subterm of `[x] N` if it is one of an instance of N. That instance must be no larger: x
// may become a parameter, or any term of a family that cannot contain one of M's.
#pragma once

#include "metatheory/matcher.h"
#include "metatheory/theory.h"

namespace lfdb::metatheory {

// The arguments of a call, or of the conclusion if `locals` is empty.
struct Call {
  std::span<const Local> locals;
  Term atom;
};

class Sizes {
 public:
  Sizes(Theory& theory, const Clause& clause);

  // The call has succeeded, and its family has this `%reduces`.
  void assume(const Call& call, const Known& reduction);
  // The two orders have one shape.
  bool holds(const Call& left, const Order& smaller, Relation relation, const Call& right,
             const Order& larger);

 private:
  // Of the type, only the arrows and families matter.
  struct Sized {
    Term term;
    Term type;
  };
  // For all `binders` parameters, which both sides start by binding.
  struct Inequality {
    Sized smaller;
    Sized larger;
    std::uint32_t binders;
    int gap;  // 1 if it is strict
    bool is_in_use = false;
  };
  // Gets the depth at which the term was found, and the values of the binders above it.
  using Found = absl::FunctionRef<bool(int, TermSpan)>;

  Sized argument(const Call& call, std::uint32_t number);
  void assume(const Call& call, const Order& smaller, Relation relation, const Order& larger);
  // Whether `left` is at least `gap` constructors inside `right`. A negative gap is slack.
  bool is_inside(Sized left, Sized right, int gap);
  bool is_inside_by_parts(const Sized& left, const Sized& right, int gap, ConstantId sought);
  bool search(const Sized& left, Sized right, int level, TermList& binders, Found found);
  bool matches(const Sized& left, Term right, const TermList& binders);
  Sized opened(Sized sized);
  Term head_type(const Node& node, TermSpan binders, ConstantId sought);

  Theory& theory_;
  Terms& terms_;
  Unknowns unknowns_;
  Matcher matcher_{unknowns_};
  std::vector<Inequality> inequalities_;
  bool is_absurd_ = false;                // the premises so far cannot all succeed
  ConstantId sought_ = ConstantId::None;  // the family of the term that must be smaller
  std::size_t steps_ = 0;
};

}  // namespace lfdb::metatheory
