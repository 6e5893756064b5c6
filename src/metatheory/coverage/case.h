// A case of a coverage problem, after Schürmann and Pfenning (2003): terms with unknowns, which
// stand for all their ground instances in some worlds.
//
// These are the trusted steps of coverage. Splitting loses no instance, and a pattern covers a case
// only if it matches every instance. Which unknown to split is the business of search.h.
#pragma once

#include "metatheory/matcher.h"
#include "metatheory/proof.h"
#include "metatheory/worlds.h"

namespace lfdb::metatheory {

// The arguments that a clause accepts, under its variables, and the locks that must open.
struct Pattern {
  std::uint32_t variables;
  TermList arguments;
  TermList locks;
};

class Case {
 public:
  // One way to build an object: the head of its canonical form.
  struct Head {
    enum class Kind : std::uint8_t { Constant, Bound, Parameter, NewParameter };
    Kind kind;
    std::uint32_t number;  // of the constant, the binder, the unknown, or the entry of `block`
    const Block* block = nullptr;
  };
  // A block of the context, distinct from the others. Its entries are consecutive unknowns.
  struct Instance {
    const Block* block;
    std::uint32_t first;
    std::uint32_t end;
  };
  struct Mark {
    Unknowns::Mark unknowns;
    std::size_t instances;
  };

  // Only the families below `family` are closed, so only those are split.
  Case(Proof& proof, ConstantId family, const Worlds& worlds)
      : unknowns(proof.theory.signature()),
        proof_(proof),
        theory_(proof.theory),
        terms_(theory_.terms()),
        family_(family),
        worlds_(worlds) {}

  Unknowns unknowns;
  TermList goal;
  std::vector<Instance> instances;
  bool has_met_lock = false;  // an unknown could not be split, since its type has one

  Mark mark() const { return {unknowns.mark(), instances.size()}; }
  void undo(const Mark& mark);

  // Every head that the unknown's value could have, but for some that clash. None if it may not be
  // split.
  std::optional<std::vector<Head>> heads(std::uint32_t unknown);
  // Gives the unknown this head, with new unknowns as its arguments.
  Unknowns::Outcome refine(std::uint32_t unknown, const Head& head);
  // Identifies the outputs of two derivations that `%unique` says are the same. False on a clash.
  bool apply_uniqueness();

  // `obstacles` gets the unknowns whose splitting might decide it.
  Matcher::Outcome match(const Pattern& pattern, std::vector<std::uint32_t>& obstacles);

  // Those in the terms, each after those in its type.
  std::vector<std::uint32_t> unknowns_in(TermSpan terms);
  // A new unknown of a type that lives under these binders. It depends on those that it can use.
  Term add_unknown(TermSpan domains, Term type, Provenance provenance);
  const Instance& add_instance(const Block& block);
  // The end of a type, at new unknowns, which are added to `spine`.
  Term open(Term type, TermSpan domains, ConstantId origin, TermList& spine);

 private:
  bool may_unify(Term pattern, Term term, std::uint32_t depth) const;
  bool is_circular(const Instance& instance);
  bool mentions_rigidly(Term term, std::uint32_t depth, const Instance& instance) const;
  bool has_unlock(Term term, Term unlock);
  bool is_in_worlds_of(ConstantId family);
  Unknowns::Outcome identify(Term first, Term second, const Modes& modes);

  Proof& proof_;
  Theory& theory_;
  Terms& terms_;
  ConstantId family_;
  const Worlds& worlds_;
  Matcher matcher_{unknowns};
  absl::flat_hash_map<ConstantId, bool> in_worlds_;
};

}  // namespace lfdb::metatheory
