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
// By the extension.
Format format_of(const std::string& path);

struct InputFile {
  std::string path;
  Format format;
  bool is_regular = false;
  std::size_t size = 0;  // when it was listed
};

struct ListingHooks {
  std::function<void(const std::string&)> opening;     // gets each name before it is looked for
  std::function<bool(const std::string&)> is_unsaved;  // such a file need not exist
};

// In order, each once, with .cfg files expanded. `format` overrides what the extensions say. Throws
// `InputError`.
std::vector<InputFile> list_files(std::span<const std::string> names, std::optional<Format> format,
                                  const ListingHooks& hooks = {});

}  // namespace lfdb
