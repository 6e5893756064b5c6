// A child process to talk to, under limits of time and of output. It runs in a process group of
// its own, which ends with this object, and with lfdb however lfdb ends.
#pragma once

#include <sys/types.h>

#include "oracle/oracle.h"

namespace lfdb {

struct Command {
  std::vector<std::string> words;
  std::filesystem::path directory;

  // The program, as the shell would find it.
  std::optional<std::filesystem::path> program() const;
  // Covers the words, the bytes of the program and of each file that a word names, and `version`.
  std::optional<Address> identity(std::string_view version) const;
};

class Process {
 public:
  // Throws `OracleFault` if it cannot start.
  explicit Process(const Command& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // Sends `request` and returns what the process writes before the next `terminator`. Throws
  // `OracleFault`, having ended the process, if it dies, takes too long or says too much.
  std::string exchange(std::string_view request, std::string_view terminator,
                       std::chrono::milliseconds time_limit, std::size_t output_limit);
  // Ends the process and throws `OracleFault`, with the tail of its standard error.
  [[noreturn]] void fail(const std::string& what);
  const std::string& unread_output() const { return received_; }

 private:
  class Descriptor {
   public:
    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }
    int get() const { return number_; }
    void reset(int number = -1);

   private:
    int number_ = -1;
  };

  static void open_pipe(Descriptor& reading, Descriptor& writing);
  static bool drain(Descriptor& from, std::string& into);
  bool drain_errors();
  // Gives it `grace` to end by itself. Returns how it ended, if it did.
  std::string stop(std::chrono::milliseconds grace);

  pid_t pid_ = -1;
  Descriptor input_;
  Descriptor input_reader_;  // kept open, so that writing to a dead child raises no SIGPIPE
  Descriptor output_;
  Descriptor errors_;
  std::string received_;
  std::string error_tail_;
};

// Starts its command at the first question, and again after a fault, but not for ever.
class Conversation {
 public:
  Conversation(Command command, const OracleSettings& settings)
      : command_(std::move(command)), settings_(settings) {}

  std::optional<Address> identity();
  std::string exchange(std::string_view request, std::string_view terminator);
  [[noreturn]] void fail(const std::string& what);
  // The next exchange starts a new process, and does not count this one as a fault.
  void restart() { process_.reset(); }
  void forgive() { faults_ = 0; }
  // What the process had written when the last exchange failed.
  const std::string& last_words() const { return last_words_; }

 private:
  Command command_;
  OracleSettings settings_;
  std::optional<std::optional<Address>> identity_;
  std::unique_ptr<Process> process_;
  int faults_ = 0;
  std::string last_words_;
};

}  // namespace lfdb
