// What the checks of one claim share.
#pragma once

#include <functional>
#include <list>

#include "certifier/certificate.h"
#include "metatheory/checks.h"
#include "metatheory/failure.h"
#include "metatheory/theory.h"
#include "metatheory/wording.h"

namespace lfdb::metatheory {

// The variable split at each node of each coverage problem, depth first, plus 1; or 0 at a leaf.
using Splits = std::vector<std::uint32_t>;

// A `%reduces` or `%unique` that is proved again, in other worlds or in another measure.
struct Variation {
  const Fact* fact;
  std::optional<ConstantId> measure;
  std::vector<Worlds> worlds;            // for each of its families
  std::optional<std::uint32_t> theorem;  // once it is a lemma of the certificate
  std::exception_ptr failure;
};

struct TraceLine {
  std::size_t depth;
  std::string subject;
  std::string remark;
  // If it is a case of a coverage problem: its depth there, and what becomes of it.
  std::optional<std::pair<std::size_t, std::string>> as_case;
};

struct Proof {
  Theory& theory;
  const Wording& wording;
  std::uint64_t fuel;  // how many more splits it may try
  Check skipped = Check::None;
  std::uint32_t theorem = 0;  // the claim's number in the ledger

  Splits splits;
  bool replays = false;  // `splits` is given, and says what to split
  std::size_t replayed = 0;
  std::function<void(TraceLine)> trace;  // if set, gets each step

  certifier::Certificate certificate;
  std::list<Variation> variations;
  std::list<std::pair<ConstantId, Block>> inferred_blocks;  // of families that have no `%worlds`
  // Whether each `%reduces` holds in another measure, as far as is known.
  absl::flat_hash_map<std::pair<const Fact*, ConstantId>, bool> remeasured;

  // For a check that is no part of the certificate.
  Proof aside() const { return {theory, wording, fuel, skipped, theorem}; }
  // The claims of this sort on a family. Throws `Failure`, which says that `user` needs one, if
  // there is none; and `Unproved` if all are unchecked.
  Knowns require(ConstantId family, Directive directive, const Clause* user = nullptr);
  // The same without those that are unchecked, and without throwing.
  Knowns usable(ConstantId family, Directive directive);
  const Worlds& worlds_of(ConstantId family, const Clause* user = nullptr) {
    return require(family, Directive::Worlds, user).back().fact->blocks;
  }
  // Throws `Unproved` if the premise has a lock.
  void require_unlocked(const Clause& clause, const Premise& premise) const;
  // A closed object of the type that is easy to find, or none.
  Term inhabitant(Term type);
};

}  // namespace lfdb::metatheory
