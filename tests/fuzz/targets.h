// What the fuzzers feed. Each returns whether it accepted the input, and throws only on a fault.
#pragma once

#include <string_view>

namespace lfdb::fuzz {

// These two run a whole check, so the elaborators and the kernel get the input too.
bool twelf(std::string_view input);
bool lfsc(std::string_view input);
bool datalog(std::string_view input);
bool pack(std::string_view input);
bool reply(std::string_view input);

}  // namespace lfdb::fuzz
