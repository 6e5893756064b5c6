// What the checks of one claim share.
#pragma once

#include <functional>

#include "metatheory/checks.h"
#include "metatheory/failure.h"
#include "metatheory/theory.h"
#include "metatheory/wording.h"

namespace lfdb::metatheory {

// The variable split at each node of each coverage problem, depth first, plus 1; or 0 at a leaf.
using Splits = std::vector<std::uint32_t>;

struct Proof {
  Theory& theory;
  const Wording& wording;
  std::uint64_t fuel;  // how many more splits it may try
  Check skipped = Check::None;

  Splits splits;
  bool replays = false;  // `splits` is given, and says what to split
  std::size_t replayed = 0;
  // If set, gets a line for each case, with its depth.
  std::function<void(std::size_t, const std::string&)> trace;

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
  // Whether the type has a closed object that is easy to find.
  bool is_inhabited(Term type);
};

}  // namespace lfdb::metatheory
