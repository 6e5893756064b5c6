// What is known at one point of a proof: the things that exist, in some context of the worlds.
//
// A case *has* a ground situation if its existing variables can be given well-typed ground values
// there, which satisfy its assignments, and its instances be taken for distinct ones of that
// context. No step loses a situation: after a split, one of the parts has it.
#pragma once

#include "certifier/ledger.h"
#include "certifier/unknowns.h"

namespace lfdb::certifier {

using Mask = Unknowns::Mask;

// The entries that a theorem on the family speaks of: the parameters of families below it, and
// whatever their types mention.
Mask needed_entries(Ledger& ledger, const Block& block, ConstantId family);

// A derivation's type, `{locals} atom`. Only the kept locals are in its context; it holds under
// the others by weakening.
struct Goal {
  TermList locals;
  Mask kept;
  Term atom;

  std::uint32_t depth() const { return static_cast<std::uint32_t>(locals.size()); }
};

class Case {
 public:
  using Outcome = Unknowns::Outcome;
  // One way to build an object: the head of its canonical form.
  struct Head {
    enum class Kind : std::uint8_t { Constant, Bound, Parameter, NewParameter };
    Kind kind;
    std::uint32_t number;  // of the constant, the binder, the variable, or the entry of `block`
    const Block* block = nullptr;
  };
  // A block of the context. Its entries are consecutive variables, the last one first.
  struct Instance {
    const Block* block;
    std::uint32_t first;
    std::uint32_t size;

    std::uint32_t variable(std::uint32_t entry) const { return first + size - 1 - entry; }
  };
  struct Mark {
    Unknowns::Mark unknowns;
    std::size_t instances;
  };

  // The worlds describe only the families below `subject`, and only those are frozen.
  Case(Ledger& given, ConstantId subject, const Worlds& blocks)
      : ledger(given), terms(given.signature().terms()), family(subject), worlds(blocks) {}

  Ledger& ledger;
  Terms& terms;
  const ConstantId family;
  const Worlds& worlds;
  Unknowns unknowns{ledger.signature()};
  std::vector<Instance> instances;
  TermList locks;  // the unlocks that the clause in hand permits

  Mark mark() const { return {unknowns.mark(), instances.size()}; }
  void undo(const Mark& mark);

  // The family at new variables, of which the outputs do not exist yet.
  Term pose(const Modes& modes, Term with_inputs_of = Term::None);
  // A new variable for any derivation of the family.
  std::uint32_t add_derivation(const Modes& modes, Term with_inputs_of = Term::None);
  // Makes a clause's indices the first variables. None of its own exists yet. A hypothesis lives
  // under all the entries of its block, which becomes the first instance.
  void enter(const Telescope& clause, ConstantId constant, const Block* block);
  Instance add_instance(const Block& block);
  // The end of a type under `locals`, at new variables, which are added to `spine`.
  Term open(Term type, TermSpan locals, ConstantId origin, TermList& spine);
  // The goal's arguments, with new variables for its outputs.
  TermList add_outputs(const Goal& goal, const Modes& modes);

  // Every head that the variable's value could have, but for some that clash. None if it may not
  // be split.
  std::optional<std::vector<Head>> heads(std::uint32_t variable);
  // Gives the variable this head, with new variables as its arguments.
  Outcome refine(std::uint32_t variable, const Head& head);
  // Nothing if the two derivations differ in their locals or inputs. Unifies their unique outputs.
  std::optional<Outcome> identify(const Goal& first, const Goal& second, const Modes& modes);

  // With all its locals kept.
  Goal goal_of(std::uint32_t variable);
  // Whether the term, under the first `depth` locals, mentions only kept ones and what exists.
  bool is_known(Term term, const Mask& kept = {}, std::uint32_t depth = 0) const;
  // (Value): the term, which it returns substituted, is of the type and is made of what exists.
  Term checked_value(Term value, Term type, TermSpan locals = {});
  // Whether the predicate of this unlock, under `depth` binders, is known to hold.
  bool holds(Term unlock, std::uint32_t depth = 0);

 private:
  using Test = absl::FunctionRef<bool(Term, std::uint32_t)>;
  using Seen = absl::flat_hash_set<std::pair<Term, std::uint32_t>>;

  Term add_variable(const Goal& goal, Provenance provenance);
  bool may_unify(Term pattern, Term term, std::uint32_t depth) const;
  bool is_circular(const Instance& instance) const;
  bool occurs(Test test, Term term, std::uint32_t depth, bool under_binders, Seen& seen) const;
};

}  // namespace lfdb::certifier
