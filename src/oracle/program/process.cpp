#include "oracle/program/process.h"

#include <atomic>
#include <csignal>
#include <fstream>
#include <mutex>
#include <thread>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace lfdb {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

constexpr std::size_t kErrorTail = 2000;
constexpr int kMostFaults = 3;

// The process groups to end if a signal ends lfdb.
std::array<std::atomic<pid_t>, 256> live_groups;

void end_groups_and_die(int signal_number) {
  for (const std::atomic<pid_t>& group : live_groups) {
    if (const pid_t pid = group.load(); pid > 0) kill(-pid, SIGKILL);
  }
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

void replace_group(pid_t before, pid_t after) {
  static std::once_flag installed;
  std::call_once(installed, [] {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
      // A program that embeds lfdb keeps its own handlers.
      if (const auto old = std::signal(number, end_groups_and_die); old != SIG_DFL)
        std::signal(number, old);
    }
  });
  for (std::atomic<pid_t>& group : live_groups) {
    if (pid_t expected = before; group.compare_exchange_strong(expected, after)) return;
  }
}

bool is_executable(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

void hash_file(const fs::path& path, Hasher& hasher) {
  std::ifstream file(path, std::ios::binary);
  std::string block(std::size_t{1} << 20, '\0');
  while (file.read(block.data(), std::ssize(block)) || file.gcount() > 0) {
    hasher.address(Address::of({block.data(), static_cast<std::size_t>(file.gcount())}));
  }
}

}  // namespace

std::optional<fs::path> Command::program() const {
  const std::string& name = words.front();
  std::vector<std::string> folders = {""};
  if (name.find('/') == std::string::npos) {
    const char* search_path = std::getenv("PATH");
    folders = absl::StrSplit(search_path != nullptr ? search_path : "/usr/bin:/bin", ':');
  }
  for (const std::string& folder : folders) {
    if (const fs::path path = directory / folder / name; is_executable(path))
      return fs::absolute(path);
  }
  return std::nullopt;
}

std::optional<Address> Command::identity(std::string_view version) const {
  const std::optional<fs::path> path = program();
  if (!path) return std::nullopt;
  Hasher hasher;
  hasher.text("program").text(version);
  for (const std::string& word : words) {
    Hasher content;
    std::error_code ignored;
    if (&word == &words.front()) {
      hash_file(*path, content);
    } else {
      // `--rules=FILE` names a file too.
      for (const std::string& name : {word, word.substr(word.find('=') + 1)}) {
        if (!fs::is_regular_file(directory / name, ignored)) continue;
        hash_file(directory / name, content);
        break;
      }
    }
    hasher.text(word).address(content.finish());
  }
  return hasher.finish();
}

void Process::Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

void Process::open_pipe(Descriptor& reading, Descriptor& writing) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw OracleFault("cannot be started: no pipe is to be had");
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

Process::Process(const Command& command) {
  const std::optional<fs::path> program = command.program();
  if (!program)
    throw OracleFault(fmt::format("cannot be started: no program `{}`", command.words.front()));
  Descriptor child_output;
  Descriptor child_errors;
  open_pipe(input_reader_, input_);
  open_pipe(output_, child_output);
  open_pipe(errors_, child_errors);
  std::vector<char*> arguments;
  for (const std::string& word : command.words)
    arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  pid_ = fork();
  if (pid_ == 0) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(input_reader_.get(), STDIN_FILENO);
    dup2(child_output.get(), STDOUT_FILENO);
    dup2(child_errors.get(), STDERR_FILENO);
    if (command.directory.empty() || chdir(command.directory.c_str()) == 0) {
      execv(program->c_str(), arguments.data());
    }
    constexpr std::string_view kMessage = "the system cannot run this file\n";
    _exit(write(STDERR_FILENO, kMessage.data(), kMessage.size()) < 0 ? 126 : 127);
  }
  if (pid_ < 0) throw OracleFault("cannot be started: the system refuses a new process");
  setpgid(pid_, pid_);  // whichever of the two runs first
  replace_group(0, pid_);
  for (const Descriptor* own : {&input_, &output_, &errors_})
    fcntl(own->get(), F_SETFL, O_NONBLOCK);
}

Process::~Process() { stop(milliseconds(500)); }

std::string Process::exchange(std::string_view request, std::string_view terminator,
                              milliseconds time_limit, std::size_t output_limit) {
  const Clock::time_point deadline = Clock::now() + time_limit;
  for (std::size_t searched = 0;;) {
    if (!request.empty()) {
      request.remove_prefix(
          std::max<ssize_t>(0, write(input_.get(), request.data(), request.size())));
    }
    const std::size_t end = received_.find(terminator, searched);
    if (std::min(end, received_.size()) > output_limit) {
      fail(fmt::format("wrote more than its limit of {} bytes", output_limit));
    }
    if (end != std::string::npos && request.empty()) {
      std::string reply = received_.substr(0, end);
      received_.erase(0, end + terminator.size());
      return reply;
    }
    if (end == std::string::npos)
      searched = received_.size() - std::min(received_.size(), terminator.size());
    if (received_.size() > 2 * output_limit) fail("writes without reading its question");
    if (output_.get() < 0) {
      const std::string ending = stop(milliseconds(500));
      fail((ending.empty() ? "closed its output" : ending) + " without answering");
    }
    const auto left = std::chrono::ceil<milliseconds>(deadline - Clock::now()).count();
    if (left <= 0)
      fail(fmt::format("timed out after {} s", static_cast<double>(time_limit.count()) / 1000));
    std::array<pollfd, 3> watched = {{{output_.get(), POLLIN, 0},
                                      {errors_.get(), POLLIN, 0},
                                      {request.empty() ? -1 : input_.get(), POLLOUT, 0}}};
    poll(watched.data(), watched.size(), static_cast<int>(std::min<std::int64_t>(left, INT32_MAX)));
    if (watched[0].revents != 0) drain(output_, received_);
    if (watched[1].revents != 0) drain_errors();
  }
}

// Reads once. Closes `from` at its end.
bool Process::drain(Descriptor& from, std::string& into) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = read(from.get(), buffer.data(), buffer.size());
  if (count == 0) from.reset();
  if (count > 0) into.append(buffer.data(), static_cast<std::size_t>(count));
  return count > 0;
}

bool Process::drain_errors() {
  const bool more = drain(errors_, error_tail_);
  error_tail_.erase(0, error_tail_.size() - std::min(error_tail_.size(), kErrorTail));
  return more;
}

std::string Process::stop(milliseconds grace) {
  if (pid_ <= 0) return "";
  input_.reset();
  // Not reaping it yet keeps its group's number from being given to another.
  siginfo_t ending{};
  for (const Clock::time_point deadline = Clock::now() + grace;;) {
    waitid(P_PID, static_cast<id_t>(pid_), &ending, WEXITED | WNOHANG | WNOWAIT);
    if (ending.si_pid != 0 || Clock::now() >= deadline) break;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);
  replace_group(pid_, 0);
  waitpid(std::exchange(pid_, -1), nullptr, 0);
  if (ending.si_pid == 0) return "";
  return fmt::format("{} {}",
                     ending.si_code == CLD_EXITED ? "exited with status" : "was killed by signal",
                     ending.si_status);
}

void Process::fail(const std::string& what) {
  stop(milliseconds(0));
  for (int reads = 0; reads < 32 && drain_errors();) ++reads;
  const std::string tail(absl::StripAsciiWhitespace(error_tail_));
  throw OracleFault(tail.empty() ? what
                                 : fmt::format("{}; its standard error ends:\n{}", what, tail));
}

std::optional<Address> Conversation::identity() {
  if (!identity_) identity_ = command_.identity(settings_.version);
  return *identity_;
}

std::string Conversation::exchange(std::string_view request, std::string_view terminator) {
  last_words_.clear();
  if (faults_ >= kMostFaults)
    throw OracleFault(fmt::format("is not asked again after {} faults", faults_));
  try {
    if (process_ == nullptr) process_ = std::make_unique<Process>(command_);
    return process_->exchange(request, terminator, settings_.time_limit, settings_.output_limit);
  } catch (const OracleFault&) {
    ++faults_;
    if (process_ != nullptr) last_words_ = process_->unread_output();
    process_.reset();
    throw;
  }
}

void Conversation::fail(const std::string& what) {
  ++faults_;
  const std::unique_ptr<Process> process = std::move(process_);
  process->fail(what);
}

}  // namespace lfdb
