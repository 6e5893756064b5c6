#include "server/saver.h"

#include <csignal>
#include <thread>

#include <absl/strings/escaping.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check/check.h"
#include "server/draft_folder.h"
#include "server/project_search.h"
#include "store/snapshots.h"

namespace lfdb::server {
namespace {

// In hexadecimal, since a path need not be UTF-8.
Json job_for(const Project& project, bool starts_programs) {
  const Inputs& inputs = project.inputs;
  const std::vector<std::uint8_t> bytes = Json::to_cbor(
      {{"folder", project.folder.string()},
       {"database", project.database},
       {"library", project.library},
       {"files", inputs.files},
       {"format", inputs.format == nullptr ? std::string() : std::string(inputs.format->name())},
       {"base", inputs.base},
       {"trusted_rules", inputs.trusted_rules},
       {"queries", inputs.run_queries},
       {"each", inputs.is_one_of_each},
       {"stored", project.is_stored},
       {"alone", project.is_alone},
       {"keeps_bindings", project.keeps_bindings},
       {"programs", starts_programs}});
  return absl::BytesToHexString(std::string(bytes.begin(), bytes.end()));
}

// A database may be a stranger's, so no program starts unless lfdb.ini agrees with each binding.
void keep_bindings(CheckOptions& options) {
  Database database(options.database, Database::Access::Read);
  const std::optional<LibraryRow> row = find_library(database, options.library);
  if (!row) return;
  BindingSettings recorded = todays_bindings(row->inputs, options.database, {});
  for (auto& [predicate, settings] : recorded) {
    const auto given = options.bindings.find(predicate);
    if (given != options.bindings.end() && given->second.spec == settings.spec) {
      settings = given->second;
    } else {
      options.starts_programs = false;
    }
  }
  options.bindings = std::move(recorded);
}

// Returns what kept it from being done, or nothing.
std::string perform_save(const Json& encoded) {
  try {
    const Json job = Json::from_cbor(absl::HexStringToBytes(encoded.get<std::string>()));
    Project project{
        .folder = job.at("folder").get<std::string>(),
        .database = job.at("database"),
        .library = job.at("library"),
        .inputs = {job.at("files"), find_language(job.at("format").get<std::string>()),
                   job.at("base"), job.at("trusted_rules"), job.at("queries"), job.at("each")},
        .is_alone = job.at("alone")};
    if (job.at("stored") == false) {
      list_project_files(project);
      project.library = free_library_name(project);
    }
    CheckOptions options = project.check_options(project.database, job.at("programs"));
    if (job.at("keeps_bindings") == true) keep_bindings(options);
    lfdb::check(options);
    return {};
  } catch (const std::exception& error) {
    return error.what();
  }
}

[[noreturn]] void serve_saves(int jobs, int replies) {
  // An editor may wait for the server's pipes to close.
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing, stream);
  std::signal(SIGPIPE, SIG_IGN);
  try {
    Transport channel(fdopen(jobs, "r"), fdopen(replies, "w"));
    while (const std::optional<Json> message = channel.receive())
      channel.notify("saved", perform_save(message->at("params")));
    // A killed server's locks may go a moment after its pipes.
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    remove_abandoned_drafts();
  } catch (const std::exception&) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

Saver::Saver(bool forks) {
  std::array<int, 2> jobs{};
  std::array<int, 2> replies{};
  if (!forks || pipe2(jobs.data(), O_CLOEXEC) != 0) return;
  if (pipe2(replies.data(), O_CLOEXEC) != 0) {
    for (const int end : jobs) close(end);
    return;
  }
  // A grandchild in a session of its own, since an editor may kill the server's children or group.
  const pid_t child = fork();
  if (child == 0) {
    close(jobs[1]);
    close(replies[0]);
    setsid();
    if (fork() == 0) serve_saves(jobs[0], replies[1]);
    _exit(0);
  }
  if (child > 0) waitpid(child, nullptr, 0);
  close(jobs[0]);
  close(replies[1]);
  jobs_.reset(fdopen(jobs[1], "w"));
  replies_.reset(fdopen(replies[0], "r"));
  if (jobs_ != nullptr && replies_ != nullptr) channel_.emplace(replies_.get(), jobs_.get());
}

void Saver::begin(const Project& project, bool starts_programs) {
  Json job = job_for(project, starts_programs);
  if (channel_) channel_->notify("save", job);
  const std::lock_guard lock(mutex_);
  begun_.push_back(std::move(job));
}

std::vector<std::string> Saver::finish() {
  std::deque<Json> jobs;
  {
    const std::lock_guard lock(mutex_);
    jobs.swap(begun_);
  }
  std::vector<std::string> failures;
  for (const Json& job : jobs) {
    const std::optional<Json> reply = channel_ ? channel_->receive() : std::nullopt;
    std::string failure = reply ? reply->at("params").get<std::string>() : perform_save(job);
    if (!failure.empty()) failures.push_back(std::move(failure));
  }
  return failures;
}

}  // namespace lfdb::server
