// Runs the kernel on a stored declaration again, to see the rule tree that the store leaves out.
#pragma once

#include "print/derivation_printer.h"
#include "store/library.h"

namespace lfdb {

struct DerivationPart {
  std::string_view name;  // "classifier", "body" or "obligation"
  Derivation derivation;
};

// Steps more than `depth` below a root are cut. Throws `StoreError` if the kernel refuses.
std::vector<DerivationPart> replay(Library& library, ConstantId id, std::size_t depth);

}  // namespace lfdb
