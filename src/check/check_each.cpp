#include "check/check_each.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>

#include <absl/strings/match.h>
#include <fmt/format.h>

#include "check/check.h"
#include "parallel/workers.h"
#include "source/source.h"
#include "store/snapshots.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

std::string library_name(fs::path path) {
  if (absl::EndsWithIgnoreCase(path.string(), ".gz")) path.replace_extension();
  return repair_utf8(path.replace_extension().string());
}

// By the name of the library.
std::map<std::string, std::string> find_files(const CheckOptions& options) {
  std::map<std::string, std::string> files;
  const auto add = [&](const fs::path& path, const fs::path& relative) {
    const auto [place, is_new] = files.emplace(library_name(relative), path);
    if (is_new) return;
    throw InputError(fmt::format("{} and {} would both be the library `{}`", place->second,
                                 path.string(), place->first));
  };
  for (const std::string& name : options.inputs.files) {
    if (name == "-") throw InputError("--each takes files and folders, not standard input");
    if (!fs::is_directory(name)) {
      add(name, fs::path(name).filename());
      continue;
    }
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(name)) {
      if (!entry.is_directory() && language_with_extension(entry.path()) != nullptr) {
        add(entry.path(), entry.path().lexically_relative(name));
      }
    }
  }
  if (files.empty()) {
    std::vector<std::string_view> known;
    for (const Language* language : languages())
      std::ranges::copy(language->extensions(), std::back_inserter(known));
    throw InputError(fmt::format("--each needs a file, or a folder with files of these kinds: {}",
                                 fmt::join(known, " ")));
  }
  return files;
}

// A library of that name is replaced only if it was made of this file alone, or by `--each`.
void guard_library(Database& database, FileReport& report,
                   const std::function<void(const std::string&)>& warn) {
  const std::optional<LibraryRow> library = find_library(database, report.library);
  if (!library || !library->snapshot) return;
  Inputs inputs{{"other input"}};
  try {
    inputs = recorded_inputs(database, *library);
  } catch (const InputError&) {
    inputs.is_one_of_each = library->inputs.find(R"("each":true)") != std::string::npos;
  }
  for (const std::string& file : inputs.files) {
    if (std::error_code ignored; file == report.file || fs::equivalent(file, report.file, ignored))
      continue;
    if (inputs.is_one_of_each) {
      return warn(fmt::format(
          "{} replaces library `{}`, which was made from {}; `lfdb log` has its old snapshots",
          report.file, report.library, file));
    }
    report.error = fmt::format(
        "{} would replace library `{}`, which --each did not make; rename the file, or give "
        "--library a prefix",
        report.file, report.library);
    return;
  }
}

}  // namespace

std::vector<FileReport> check_each(const CheckOptions& options, const std::string& prefix,
                                   const std::function<void(const std::string&)>& warn) {
  std::vector<FileReport> reports;
  std::vector<std::pair<std::uintmax_t, std::size_t>> by_size;
  for (const auto& [library, file] : find_files(options)) {
    std::error_code ignored;
    by_size.emplace_back(fs::file_size(file, ignored), reports.size());
    reports.push_back({file, prefix + library});
  }
  std::sort(by_size.rbegin(), by_size.rend());

  // While it is open, no check is the last to close the database, which would wait for the disk.
  const std::string& base = options.inputs.base;
  Database database(options.database,
                    base.empty() ? Database::Access::Create : Database::Access::Modify);
  if (!base.empty()) accepted_library(database, base);
  for (FileReport& report : reports) guard_library(database, report, warn);

  std::mutex mutex;
  double done = 0;
  for_each_in_parallel(reports.size(), options.jobs, [&](std::size_t turn) {
    FileReport& result = reports[by_size[turn].second];
    CheckOptions own = options;
    own.library = result.library;
    own.inputs.files = {result.file};
    own.inputs.is_one_of_each = true;
    own.writes_at_end = true;
    own.progress = nullptr;
    try {
      if (result.error.empty()) result.report = check(own);
    } catch (const InputError& error) {
      result.error = error.what();
    }
    const std::lock_guard lock(mutex);
    if (options.progress)
      options.progress(++done / static_cast<double>(reports.size()), result.file);
  });
  return reports;
}

}  // namespace lfdb
