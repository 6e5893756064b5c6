// What people are shown for a declaration, a place or a path. JSON has the plain values.
#pragma once

#include <span>
#include <string>

#include "store/library.h"

namespace lfdb {

// Its name; for one named `-` or `_`, its family and line, as in `plus (line 12)`.
std::string label_of(Library& library, ConstantId id);

// "FILE:LINE"
std::string place_text(const std::string& file, std::uint32_t line);

// From lemma to lemma, without the clauses between them. A long one loses its middle.
std::string path_text(Library& library, std::span<const ConstantId> path, bool whole = false);

// Whether its source has the conclusion first, with `<-`.
bool is_written_backward(Library& library, ConstantId id);

}  // namespace lfdb
