// The questions that a proof or a unit put to the theory, with the answers. The `Theory` records
// them, since claims may be proved on another thread.
#pragma once

#include "metatheory/theory.h"
#include "metatheory/wording.h"

namespace lfdb::reuse {

// Of one claim, as the theory now stands.
std::string proof_conditions(metatheory::Theory& theory, const metatheory::Reads& reads);
// Nothing if they hold now, and then `theory.reads` has their questions. Otherwise what has
// changed.
std::optional<std::string> changed_condition(metatheory::Theory& theory,
                                             const metatheory::Wording& wording,
                                             std::string_view conditions);

// Of a whole unit, as the theory stood at its start.
std::string theory_conditions(metatheory::Theory& theory, metatheory::FileReads file);
bool theory_conditions_hold(metatheory::Theory& theory, std::string_view conditions);
// Gives `visit` the address of each constant that they mention, and then again of each family whose
// clauses they read.
void for_each_mention(std::string_view conditions,
                      absl::FunctionRef<void(std::string_view address, bool for_clauses)> visit);

// Numbers addresses as they come, for reading records whose constants a signature may lack.
struct AddressTable {
  ConstantId number(const Address& address) {
    const auto [place, is_new] = numbers.try_emplace(address, ConstantId(addresses.size()));
    if (is_new) addresses.push_back(address);
    return place->second;
  }
  Address operator[](ConstantId id) const {
    return id == ConstantId::None ? Address() : addresses[index_of(id)];
  }

  std::vector<Address> addresses;
  absl::flat_hash_map<Address, ConstantId> numbers;
};

}  // namespace lfdb::reuse
