// What tells a solver's whole proof from a part of one, or from a proof of something else.
#pragma once

#include "term/signature.h"

namespace lfdb::lfsc {

// Whether a `check` declared it.
bool is_check(const Constant& constant);

// Whether a `check` with an id from `first` on concludes `holds false`, where neither constant is
// the proof's own. In the signatures of cvc5's forerunner that is `holds cln`, the empty clause.
bool has_refutation(const Signature& signature, std::uint32_t first);

// Whether the declarations from `first` on end as the start of a proof does, before its `check`.
// cvc5 marks the problem's symbols with `cvc.`. If `is_piped`, having no rule is enough.
bool is_cut_off(const Signature& signature, std::uint32_t first, bool is_piped);

}  // namespace lfdb::lfsc
