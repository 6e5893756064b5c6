// That a family's `%total` gives another statement of its totality.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

// One of them has these inputs, and by the certifier's word its worlds include these blocks. Throws
// `Failure`, which says what is wrong with the last.
void require_totality(Proof& proof, ConstantId family, const Modes& modes,
                      std::span<const std::string> blocks);

}  // namespace lfdb::metatheory
