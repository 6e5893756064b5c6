// World checking, after Harper and Licata (2007): each premise is called in a context that is made
// of its own family's blocks, but for what subordination shows that it cannot use.
#pragma once

#include "metatheory/matcher.h"
#include "metatheory/proof.h"

namespace lfdb::metatheory {

class WorldChecker {
 public:
  // `worlds` are those of the caller.
  WorldChecker(Proof& proof, const Worlds& worlds)
      : proof_(proof), theory_(proof.theory), terms_(theory_.terms()), worlds_(worlds) {}

  // Throws `Failure` or `Unproved`.
  void check(const Clause& clause);
  // How the goal's kept locals are made of the parts of these worlds that the family needs.
  std::optional<certifier::Fit> fit(const Goal& goal, ConstantId family);

 private:
  // Types, each under those before it, to be cut into blocks of `worlds`.
  struct Context {
    TermList types;
    ConstantId family;
    const Worlds& worlds;
    bool may_lack_irrelevant = false;  // parameters of a block
    Mask kept;                         // if empty, all are
    certifier::Fit fit;                // so far, if it is wanted
    bool wants_fit = false;
    std::vector<bool> hopeless;  // by place: the rest from there cannot be cut
    // How far the best attempt came.
    std::size_t furthest = 0;
    std::size_t matched = 0;
    const Block* nearest = nullptr;
  };

  void check_premise(const Clause& clause, const Premise& premise);
  // The first of the caller's blocks that is not made of the family's, or null.
  const Block* foreign_block(ConstantId family, const Worlds& own);
  bool may_skip(const Context& context, std::size_t place);
  bool add_piece(Context& context, const Block& block, const std::vector<std::size_t>& chosen);
  Term kind_of(const Context& context, const Block& block);
  bool accepts(Context& context, std::size_t from);
  bool extends(Context& context, const Block& block, Term rest, std::vector<std::size_t>& chosen,
               std::size_t next);
  bool is_instance(const Context& context, const Block& block,
                   const std::vector<std::size_t>& chosen);
  std::string print_block(const Block& block);

  Proof& proof_;
  Theory& theory_;
  Terms& terms_;
  const Worlds& worlds_;
  Unknowns none_{theory_.signature()};
  Matcher matcher_{none_};
  absl::flat_hash_set<ConstantId> subsuming_;  // the families whose worlds include the caller's
};

inline std::optional<certifier::Fit> find_fit(Proof& proof, const Goal& goal, ConstantId family,
                                              const Worlds& worlds) {
  if (goal.depth() == 0) return certifier::Fit();
  const std::optional<certifier::Fit> fit = WorldChecker(proof, worlds).fit(goal, family);
  return !fit && proof.skipped == Check::World ? certifier::Fit() : fit;
}

}  // namespace lfdb::metatheory
