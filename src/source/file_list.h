// From the names on a command line to the files to check.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lfdb {

enum class Format : std::uint8_t { Twelf, Lfsc };

// Throws `InputError` for a name other than "twelf" and "lfsc".
Format format_named(std::string_view name);
std::string_view format_name(Format format);

struct InputFile {
  std::string path;
  Format format;
};

// In order, each once, with .cfg files expanded. `format` overrides what the extensions say. Throws
// `InputError`.
std::vector<InputFile> list_files(std::span<const std::string> names, std::optional<Format> format,
                                  const std::function<void(const std::string&)>& opening = {});

}  // namespace lfdb
