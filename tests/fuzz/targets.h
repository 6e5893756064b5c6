// What the fuzzers feed. Each returns whether it accepted the input, and throws only on a fault.
#pragma once

#include <string_view>

namespace lfdb::fuzz {

// These two run a whole check, so the elaborators and the kernel get the input too.
bool twelf(std::string_view input);
bool lfsc(std::string_view input);
// A signature, and after each form feed a problem or a proof.
bool eunoia(std::string_view input);
// Twelf after a small signature, so that short directives reach the metatheory.
bool claims(std::string_view input);
// Each line is a message, in which `~` is the URI of a private folder. True if none gets an error.
bool server(std::string_view input);
bool datalog(std::string_view input);
bool pack(std::string_view input);
bool reply(std::string_view input);

}  // namespace lfdb::fuzz
