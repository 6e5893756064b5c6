// What changed between two snapshots.
#pragma once

#include "store/graph.h"

namespace lfdb {

// An item that was added has no `before`, and one that was removed no `after`.
template <typename Item>
struct Change {
  std::optional<Item> before;
  std::optional<Item> after;
  std::string_view what;  // of an item that has both

  std::string_view kind() const { return !before ? "added" : !after ? "removed" : "changed"; }
};

// Declarations are paired by address, and the rest by name. If the name is `-` or is repeated,
// they must be of one family too.
std::vector<Change<ConstantId>> changed_declarations(Library& before, Library& after);
// Of the verdicts relied on. They are paired by judgement.
std::vector<Change<VerdictRow>> changed_verdicts(Library& before, Library& after);

// Claims are paired by their text and status, and the rest by their directive and families.
std::vector<Change<ClaimRow>> changed_claims(Library& before, Library& after);

}  // namespace lfdb
