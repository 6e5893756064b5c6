#include "server/draft.h"

#include <set>

#include <fmt/core.h>

#include "check/check.h"
#include "print/count.h"
#include "source/paths.h"
#include "store/maintenance.h"

namespace lfdb::server {
namespace {

constexpr std::uintmax_t kMostGarbage = std::uintmax_t{64} << 20;

std::string name_in_report(const CheckOptions& options, const std::string& path) {
  return repair_utf8(std::filesystem::path(path).lexically_proximate(options.folder).string());
}

// For a file with so many statements that depend on errors. None if all errors so far are its own,
// for then it does not look clean.
std::optional<Diagnostic> note_on_skipped(const std::string& path, std::size_t skipped,
                                          std::span<const Diagnostic> so_far) {
  if (skipped == 0) return std::nullopt;
  const auto error = std::ranges::find_if(so_far, [&](const Diagnostic& diagnostic) {
    return diagnostic.gravity != Gravity::Warning && diagnostic.file != path;
  });
  if (error == so_far.end()) return std::nullopt;
  return Diagnostic{
      Gravity::Warning,
      path,
      1,
      1,
      2,
      1,
      fmt::format("NOT checked in this file, because of earlier errors: {}",
                  count_of(skipped, "statement")),
      {fmt::format("the first error is at {}:{}: {}", error->file, error->line, error->headline)}};
}

}  // namespace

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
  const std::filesystem::path file = folder_.path() / "lfdb.db";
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
  options_ = task.project->check_options(copy_->path(), task.starts_programs);
  documents_ = task.documents;
  CheckOptions options = draft_options(is_superseded);
  std::size_t taken = 0;
  std::size_t skipped = 0;
  const auto take_diagnostics = [&](const Report& report) {
    for (const Diagnostic& diagnostic : std::span(report.diagnostics).subspan(taken))
      diagnostics_.emplace_back(diagnostic).file = real(diagnostic.file);
    taken = report.diagnostics.size();
  };
  options.checked = [&](const std::string& path, const Report& report) {
    take_diagnostics(report);
    const std::size_t own = report.skipped - std::exchange(skipped, report.skipped);
    // Only open files, since one slip may touch hundreds.
    if (own > 0 && documents_.contains(real(path))) {
      if (std::optional<Diagnostic> note =
              note_on_skipped(name_in_report(options_, path), own, report.diagnostics))
        diagnostics_.emplace_back(std::move(*note)).file = real(path);
    }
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
  std::size_t skipped = 0;
  options.checked = [&](const std::string& path, const Report& report) {
    const std::size_t before = std::exchange(skipped, report.skipped);
    if (real(path) != real_path) return;
    for (const Diagnostic& diagnostic : report.diagnostics) {
      if (real(diagnostic.file) == real_path) own.emplace_back(diagnostic).file = real_path;
    }
    if (std::optional<Diagnostic> note =
            note_on_skipped(name_in_report(options_, path), skipped - before, report.diagnostics))
      own.emplace_back(std::move(*note)).file = real_path;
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

void Draft::with_library_before(const View& view, std::uint32_t offset,
                                const std::atomic<bool>& is_superseded,
                                absl::FunctionRef<void(Library&, const Report&)> use) {
  const std::string start(view.own().text({0, offset}));
  const std::string nothing;
  std::set<std::string> later;
  for (const auto& file : std::span(view.index.files).subspan(view.file + 1))
    later.insert(file->source().path());
  CheckOptions options = draft_options(is_superseded);
  options.trial.emplace();  // so that it makes no snapshot
  options.unsaved = [&, others = options.unsaved](const std::string& path) {
    if (real(path) == view.own().source().path()) return &start;
    return later.contains(real(path)) ? &nothing : others(path);
  };
  const Report report = lfdb::check(options);
  Database database(options.database, Database::Access::Read);
  Library library(database, LibraryRow{}, report.units);
  use(library, report);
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
