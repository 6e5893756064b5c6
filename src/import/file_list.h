// From the names on a command line to the files to check.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "import/language.h"

namespace lfdb {

// Throws `InputError` if there is none.
const Language* language_named(std::string_view name);
// By the extension.
const Language* language_of(const std::string& path);

struct InputFile {
  std::string path;
  const Language* language;
  bool is_regular = false;
  std::size_t size = 0;      // when it was listed
  bool is_guessed = false;   // its text may tell of another language
  bool is_included = false;  // by another file, and so not needed if the base has it
};

struct ListingHooks {
  std::function<void(const std::string&)> opening;     // gets each name before it is looked for
  std::function<bool(const std::string&)> is_unsaved;  // such a file need not exist
  bool follows_includes = true;
};

// In order, each once, with .cfg files expanded and included files first. `format`, if given,
// overrides what the extensions say. Throws `InputError`.
std::vector<InputFile> list_files(std::span<const std::string> names, const Language* format,
                                  const ListingHooks& hooks = {});

}  // namespace lfdb
