// `%use`: the constants of Twelf's constraint domains. analysis/domains.h says what they mean.
#pragma once

#include "twelf/reader.h"

namespace lfdb::twelf {

void read_use(Reader& reader);
// Whether it is a domain of Twelf's that is nothing without its solver.
bool needs_solver(std::string_view extension);

// What one `%use` has declared.
struct UsedExtension {
  std::string name;
  std::uint32_t constants;
};
// None unless the constant is the first of those.
std::optional<UsedExtension> extension_at(const Signature& signature, ConstantId id);
// Whether `%use` itself gives the constant this note.
bool is_note_of_use(const Signature& signature, ConstantId id, NoteKind kind,
                    std::string_view value);

}  // namespace lfdb::twelf
