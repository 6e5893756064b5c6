// From the names on a command line to the files to check.
#pragma once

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

struct FileList {
  std::vector<InputFile> files;      // in order, each once
  std::vector<std::string> configs;  // the .cfg files that were read
};

// Expands .cfg files. `format` overrides what the extensions say. Throws `InputError`.
FileList list_files(std::span<const std::string> names, std::optional<Format> format);

}  // namespace lfdb
