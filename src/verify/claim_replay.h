// Takes a prover through a stored library, from the structure of its claims and its terms alone.
#pragma once

#include "metatheory/prover.h"
#include "store/inspection.h"
#include "store/library.h"

namespace lfdb {

// Its functions throw `StoreError`, and whatever the prover does.
class ClaimReplay {
 public:
  using Row = UnitRecord::PlacedClaim;
  using Visit = absl::FunctionRef<void(metatheory::Journal::Entry)>;

  explicit ClaimReplay(Library& library);

  // Declares the unit's constants, and visits each claim of its journal in its place among them.
  // The visitor has to admit it. Returns the stored journal, if there is one.
  std::optional<std::string> walk(const LibraryUnit& unit, std::span<const Row> rows, Visit visit);
  // Takes the unit's journal on trust instead.
  void restore(const LibraryUnit& unit);
  // Throws `StoreError` unless the claim is what its row says.
  metatheory::Fact& admit(metatheory::Journal::Entry entry, const Row& row);

  metatheory::Prover prover;
  std::uint32_t line = 0;  // of the declaration or claim in hand

 private:
  std::uint32_t end_of(const LibraryUnit& unit) const;
  void declare_up_to(std::uint64_t end);
  Term checked_block(std::string_view pack, std::uint32_t some) const;
  metatheory::Spelling spelling_of(ConstantId id);

  Library& library_;
  EarlierWork earlier_;
};

}  // namespace lfdb
