// How predicates are bound from outside the source: lfdb.ini, then the command line.
#pragma once

#include <map>

#include "oracle/registry.h"

namespace lfdb {

constexpr const char* kProjectFile = "lfdb.ini";

// By the name of the predicate.
using BindingSettings = std::map<std::string, OracleSettings, std::less<>>;

// Each section of the file is a predicate. Throws `InputError`.
void read_project_file(const std::string& path, const OracleRegistry& registry,
                       BindingSettings& settings);
// "P=SPEC". The predicate keeps the limits that the project file gave it. Throws `InputError`.
void add_binding(const std::string& binding, const OracleRegistry& registry,
                 BindingSettings& settings);
// A positive number of seconds. Throws `InputError`.
std::chrono::milliseconds parse_seconds(const std::string& text);

}  // namespace lfdb
