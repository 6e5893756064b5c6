// The subterm order on the terms of one clause, after Pientka (2005), under what is known of its
// premises.
//
// M is a subterm of `[x] N` if it is one of an instance of N. That instance must be no larger: x
// may become a parameter, or any term of a family that cannot contain one of M's.
#pragma once

#include "metatheory/matcher.h"
#include "metatheory/proof.h"

namespace lfdb::metatheory {

bool have_one_shape(const Order& left, const Order& right);

// The arguments of a call, or of the conclusion if `locals` is empty.
struct Call {
  std::span<const Local> locals;
  Term atom;
};

// A `%reduces` of the premise with this index.
struct SizeFact {
  std::uint32_t premise;
  Known known;
  std::optional<ConstantId> measure;  // that it is needed in, if that is not its own
};

class Sizes {
 public:
  // `measure` is that of all comparisons. Without one, each has that of its smaller side, and with
  // `by_rank` a term of a lower family needs no fact to be smaller.
  Sizes(Proof& proof, const Clause& clause, std::optional<ConstantId> measure, bool by_rank);

  // The premise has succeeded, and its family has this `%reduces`.
  void assume(const Premise& premise, const Known& reduction);
  // What the comparisons since the last call have used.
  std::vector<SizeFact> take_used();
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
    SizeFact source;
    bool is_in_use = false;
  };
  // A fact about tuples, which says more than follows for each part.
  struct TupleFact {
    Call call;
    SizeFact source;
    bool is_in_use = false;
  };
  // Gets the depth at which the term was found, and the values of the binders above it.
  using Found = absl::FunctionRef<bool(int, TermSpan)>;

  Sized argument(const Call& call, std::uint32_t number);
  void assume(const Call& call, const Order& smaller, Relation relation, const Order& larger,
              const SizeFact& source);
  bool holds_by_parts(const Call& left, const Order& smaller, Relation relation, const Call& right,
                      const Order& larger);
  bool may_use(SizeFact& source, ConstantId measure);
  // Whether `left` is at least `gap` constructors inside `right`. A negative gap is slack.
  bool is_inside(Sized left, Sized right, int gap);
  bool is_inside_by_parts(const Sized& left, const Sized& right, int gap, ConstantId sought);
  bool search(const Sized& left, Sized right, int level, TermList& binders, Found found);
  bool matches(const Sized& left, Term right, const TermList& binders);
  Term new_parameter(Term type);
  Sized opened(Sized sized);
  Term head_type(const Node& node, TermSpan binders, ConstantId sought);

  Proof& proof_;
  Theory& theory_;
  Terms& terms_;
  Unknowns unknowns_;
  Matcher matcher_{unknowns_};
  std::optional<ConstantId> measure_;
  bool by_rank_;
  bool is_lower_ = false;  // the comparison in hand holds by rank
  std::vector<Inequality> inequalities_;
  std::vector<TupleFact> tuples_;
  std::vector<SizeFact> equations_;
  std::vector<SizeFact> used_;
  bool is_absurd_ = false;                // the premises so far cannot all succeed
  ConstantId sought_ = ConstantId::None;  // the measure of the comparison in hand
  std::size_t steps_ = 0;
};

}  // namespace lfdb::metatheory
