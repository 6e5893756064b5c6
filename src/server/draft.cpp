#include "server/draft.h"

#include <cstdlib>
#include <cstring>

#include <fmt/core.h>

#include "check/check.h"
#include "source/paths.h"
#include "store/maintenance.h"

namespace lfdb::server {
namespace {

constexpr std::uintmax_t kMostGarbage = std::uintmax_t{64} << 20;

CheckOptions options_for(const Draft::Task& task, const std::string& database) {
  const Project& project = *task.project;
  CheckOptions options{{database}, project.library, project.inputs, project.folder};
  options.starts_programs = task.starts_programs;
  std::error_code ignored;
  if (const std::filesystem::path settings = project.folder / kProjectFile;
      exists(settings, ignored))
    read_project_file(settings, options.registry, options.bindings);
  return options;
}

}  // namespace

Draft::Draft() {
  std::string name = std::filesystem::temp_directory_path() / "lfdb-draft-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw StoreError(fmt::format("cannot make the folder {}: {}", name, std::strerror(errno)));
  folder_ = name;
}

Draft::~Draft() {
  findings_.reset();
  copy_.reset();
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Draft::save(const Task& task) { lfdb::check(options_for(task, task.project->database)); }

// An empty file counts as none, since a reader of a database makes an empty log.
Draft::Stamp Draft::stamp_of(std::span<const std::string> files) {
  Stamp result;
  for (const std::string& file : files) {
    std::error_code absent;
    const std::uintmax_t size = std::filesystem::file_size(file, absent);
    if (!absent && size > 0)
      result.emplace_back(std::filesystem::last_write_time(file, absent), size);
  }
  return result;
}

Draft::Stamp Draft::stamp_of_inputs(const Project& project) {
  std::vector<std::string> files = {project.database, project.database + "-wal",
                                    project.folder / kProjectFile};
  for (const std::string& name : project.inputs.files) files.push_back(project.folder / name);
  for (const InputFile& file : project.files) files.push_back(file.path);
  return stamp_of(files);
}

// Another command may have revoked a verdict, or checked the base again.
void Draft::refresh_copy(const Project& project) {
  const std::filesystem::path file = folder_ / "lfdb.db";
  const auto size = [&] {
    return static_cast<std::uintmax_t>(
        *copy_->integer("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
  };
  if (const Stamp now = stamp_of({{project.database, project.database + "-wal"}}); now != copied_) {
    copied_.reset();
    copy_.reset();
    std::filesystem::remove(file);
    if (!now.empty()) {
      SQLite::Database copy(file.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
      copy.exec("PRAGMA synchronous = OFF");
      Database(project.database, Database::Access::Read).copy_to(copy);
    }
    copy_ = std::make_unique<Database>(file, Database::Access::Create);
    copied_ = now;
    tidy_size_ = size();
  } else if (size() > 2 * tidy_size_ + kMostGarbage) {
    collect_garbage(*copy_, {.snapshots = 1},
                    ContentLock(copy_->path(), ContentLock::Mode::Delete));
    tidy_size_ = size();
  }
}

const std::string& Draft::real(const std::string& path) {
  const auto [place, is_new] = real_paths_.try_emplace(path);
  if (is_new) place->second = real_path(options_.folder / path);
  return place->second;
}

CheckOptions Draft::draft_options(const std::atomic<bool>& is_superseded) {
  CheckOptions options = options_;
  options.keeps_failed_units = true;
  options.progress = [&is_superseded](double /*share*/, const std::string& /*file*/) {
    if (is_superseded) throw Superseded();
  };
  options.unsaved = [this](const std::string& path) {
    const auto found = documents_.find(real(path));
    return found == documents_.end() ? nullptr : &found->second.source->text();
  };
  return options;
}

void Draft::check(const Task& task, const std::atomic<bool>& is_superseded, const FileDone& done) {
  findings_.reset();
  if (copy_ != nullptr) copy_->commit();
  report_.reset();
  diagnostics_.clear();
  read_ = stamp_of_inputs(*task.project);
  refresh_copy(*task.project);
  options_ = options_for(task, copy_->path());
  documents_ = task.documents;
  CheckOptions options = draft_options(is_superseded);
  const auto take_diagnostics = [&](const Report& report) {
    for (const Diagnostic& diagnostic : std::span(report.diagnostics).subspan(diagnostics_.size()))
      diagnostics_.emplace_back(diagnostic).file = real(diagnostic.file);
  };
  options.checked = [&](const std::string& path, const Report& report) {
    take_diagnostics(report);
    done(real(path), diagnostics_);
  };
  take_diagnostics(report_.emplace(lfdb::check(options)));
}

// It only adds rows to the copy, so the findings' own are still there.
std::optional<std::vector<Diagnostic>> Draft::try_text(const std::string& real_path,
                                                       const std::string& text,
                                                       const std::atomic<bool>& is_superseded) {
  struct Reached : std::exception {};
  if (!report_) return std::nullopt;
  CheckOptions options = draft_options(is_superseded);
  options.unsaved = [&, others = options.unsaved](const std::string& path) {
    return real(path) == real_path ? &text : others(path);
  };
  std::vector<Diagnostic> own;
  options.checked = [&](const std::string& path, const Report& report) {
    if (real(path) != real_path) return;
    for (const Diagnostic& diagnostic : report.diagnostics) {
      if (real(diagnostic.file) == real_path) own.emplace_back(diagnostic).file = real_path;
    }
    throw Reached();
  };
  try {
    lfdb::check(options);
  } catch (const Reached&) {
    return own;
  } catch (const InputError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

Findings* Draft::findings() {
  if (findings_ == nullptr && report_) {
    std::vector<PlacedUnit> units = report_->units;
    for (PlacedUnit& unit : units) unit.path = real(unit.path);
    findings_ = std::make_unique<Findings>(*copy_, options_, std::move(units),
                                           report_->snapshot.has_value());
  }
  return findings_.get();
}

}  // namespace lfdb::server
