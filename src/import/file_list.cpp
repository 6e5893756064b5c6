#include "import/file_list.h"

#include <cstring>
#include <filesystem>

#include <absl/container/flat_hash_set.h>
#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include "source/source.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// `a/../b` is `b`, unless `a` is a link.
std::string tidy(const fs::path& path) {
  const fs::path normal = path.lexically_normal();
  std::error_code ignored;
  return normal == path || fs::equivalent(path, normal, ignored) ? normal : path;
}

// Twelf reads the first word of a line. A longer reading wins if there is such a file, so that a
// name may have spaces.
fs::path entry_path(const fs::path& folder, std::string line) {
  std::ranges::replace(line, '\\', '/');
  if (line.starts_with('"')) return folder / line.substr(1, line.find('"', 1) - 1);
  const std::size_t first_end = line.find_first_of(" \t");
  for (std::size_t end = line.size(); first_end != std::string::npos && end > first_end;
       end = line.find_last_of(" \t", end - 1)) {
    if (is_present(folder / line.substr(0, end))) return folder / line.substr(0, end);
  }
  return folder / line.substr(0, first_end);
}

class Lister {
 public:
  Lister(const Language* format, const ListingHooks& hooks) : format_(format), hooks_(hooks) {}

  // `place` says where the name was found.
  void add(const std::string& path, const std::string& place, const Language* includer = nullptr) {
    const Language* given = includer != nullptr ? includer : format_;
    InputFile file{.path = path,
                   .language = given != nullptr ? given : language_of(path),
                   .is_guessed = given == nullptr && language_with_extension(path) == nullptr,
                   .is_included = includer != nullptr};
    if (path == "-") return files_.push_back(file);
    if (hooks_.opening) hooks_.opening(path);
    struct stat status {};
    const bool exists = stat(path.c_str(), &status) == 0;
    const int error = errno;
    if (!exists && !(hooks_.is_unsaved && hooks_.is_unsaved(path))) {
      throw InputError(fmt::format("{}cannot read {}: {}", place, path, std::strerror(error)));
    }
    if (S_ISDIR(status.st_mode)) {
      throw InputError(fmt::format(
          "{}{} is a folder, not a file; name its files or its .cfg, or use --each", place, path));
    }
    if (exists && !seen_.emplace(status.st_dev, status.st_ino).second) return;
    if (extension_of(path) == ".cfg" && includer == nullptr) return add_config(path);
    file.is_regular = S_ISREG(status.st_mode);
    file.size = static_cast<std::size_t>(status.st_size);
    if (file.is_included && !file.is_regular)
      throw InputError(fmt::format("{}{} is not a plain file", place, path));
    if (file.is_regular && hooks_.follows_includes) {
      for (const auto& [name, line] : file.language->includes(path))
        add_named(fs::path(path).parent_path() / name, path, line, file.language);
    }
    files_.push_back(std::move(file));
  }

  std::vector<InputFile> finish() { return std::move(files_); }

 private:
  void add_config(const std::string& path) {
    const std::string text = read_text(path);
    const fs::path folder = fs::path(path).parent_path();
    std::uint32_t number = 0;
    for (const auto raw : absl::StrSplit(text, '\n')) {
      ++number;
      const std::string line(absl::StripAsciiWhitespace(raw));
      if (line.empty() || line.starts_with('%')) continue;
      add_named(entry_path(folder, line), path, number, nullptr);
    }
  }

  void add_named(const fs::path& path, const std::string& by, std::uint32_t line,
                 const Language* includer) {
    const std::string entry = tidy(path);
    add(entry == "-" ? "./-" : entry, fmt::format("{}:{}: ", by, line), includer);
  }

  const Language* format_;
  absl::flat_hash_set<std::pair<dev_t, ino_t>> seen_;
  const ListingHooks& hooks_;
  std::vector<InputFile> files_;
};

}  // namespace

const Language* language_named(std::string_view name) {
  if (const Language* language = find_language(name)) return language;
  throw InputError(fmt::format("unknown format `{}`; there are {}", name, language_names(", ")));
}

const Language* language_of(const std::string& path) {
  const Language* language = language_with_extension(path);
  return language != nullptr ? language : &native_language();
}

std::vector<InputFile> list_files(std::span<const std::string> names, const Language* format,
                                  const ListingHooks& hooks) {
  Lister lister(format, hooks);
  for (const std::string& name : names) lister.add(name, "");
  return lister.finish();
}

}  // namespace lfdb
