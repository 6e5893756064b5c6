// Runs the kernel on a stored declaration again, to see the rule tree that the store leaves out.
#pragma once

#include <functional>

#include "kernel/declaration.h"
#include "print/derivation_printer.h"
#include "store/library.h"
#include "store/verdicts.h"

namespace lfdb {

struct DerivationPart {
  std::string_view name;  // "classifier", "body" or "obligation"
  Derivation derivation;
};

// Steps more than `depth` below a root are cut. Throws `StoreError` if the kernel refuses.
std::vector<DerivationPart> replay(Library& library, ConstantId id, std::size_t depth);

// Each question that the kernel puts in checking a declaration, with the verdict that answers it.
using Asked =
    std::function<void(const VerdictRow&, const Question&, const Declaration&, const BinderNames&)>;
void replay_questions(Library& library, ConstantId id, const Asked& asked);

}  // namespace lfdb
