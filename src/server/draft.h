// A project as the editor has it, checked.
//
// Drafts are checked into a private copy of the project's database, so typing writes nothing to the
// project and keeps no other command waiting. Only the `Saver` checks into the database itself.
#pragma once

#include <atomic>

#include <absl/container/node_hash_map.h>

#include "check/options.h"
#include "server/documents.h"
#include "server/draft_folder.h"
#include "server/findings.h"

namespace lfdb::server {

// Ends a check or a request that a newer edit has made pointless.
class Superseded : public ProtocolError {
 public:
  Superseded() : ProtocolError(ErrorCode::ContentModified, "the text has changed") {}
};

class Draft {
 public:
  struct Task {
    std::shared_ptr<const Project> project;
    OpenDocuments documents;
    bool starts_programs = false;
  };
  // Gets the real path of each file that is done, and all diagnostics so far.
  using FileDone = std::function<void(const std::string&, std::span<const Diagnostic>)>;

  // Throws what `lfdb::check` does.
  void check(const Task& task, const std::atomic<bool>& is_superseded, const FileDone& done);
  // The diagnostics that a file would have if it had this text, and all else were as in the last
  // check. None if the check does not reach it. What that check found stays as it is.
  std::optional<std::vector<Diagnostic>> try_text(const std::string& real_path,
                                                  const std::string& text,
                                                  const std::atomic<bool>& is_superseded);
  // Gives `use` the library as it is just before a statement, which starts at this offset in a file
  // of the view. It too changes no finding.
  void with_library_before(const View& view, std::uint32_t offset,
                           const std::atomic<bool>& is_superseded,
                           absl::FunctionRef<void(Library&, const Report&)> use);

  // Whether a file, the database or the bindings have changed on disk since the last check began.
  bool is_outdated(const Project& project) const { return read_ != stamp_of_inputs(project); }

  // Of the last check, with real paths.
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  // A challenge's goals, in order. None unless the check was accepted.
  std::span<const GoalOutcome> goals() const {
    return report_ ? std::span(report_->goals) : std::span<const GoalOutcome>();
  }
  // Null if that check did not end.
  Findings* findings();

 private:
  using Stamp = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

  static Stamp stamp_of(std::span<const std::string> files);
  static Stamp stamp_of_inputs(const Project& project);
  void refresh_copy(const Project& project);
  const std::string& real(const std::string& path);
  // Those of the last check, reading the editor's texts.
  CheckOptions draft_options(const std::atomic<bool>& is_superseded);

  DraftFolder folder_;
  std::optional<Stamp> copied_;  // the state of the project's database at the time
  Stamp read_;
  std::uintmax_t tidy_size_ = 0;
  std::unique_ptr<Database> copy_;  // while it is open, no check waits for the disk
  absl::node_hash_map<std::string, std::string> real_paths_;
  CheckOptions options_;
  OpenDocuments documents_;
  std::optional<Report> report_;
  std::vector<Diagnostic> diagnostics_;
  std::unique_ptr<Findings> findings_;
};

}  // namespace lfdb::server
