// `lfdb judge`: whether an untrusted solution proves what a trusted challenge asks.
//
// It is a check of the challenge and then the solution, whose statements must pass allowed.h. The
// check tries each goal, and an audit of those that it meets says what they rest on.
#pragma once

#include "audit/audit.h"
#include "check/options.h"

namespace lfdb {

struct Ruling {
  struct Goal {
    std::string name;
    bool is_proved;
    std::string reason;
  };
  // A constant that the solution gives a family that is `%open`.
  struct Opened {
    std::string name;
    std::string family;
    std::string type;
    std::string file;
    std::uint32_t line;
  };

  Gravity gravity =
      Gravity::Warning;  // `Warning` if the solution passes; `Limit` for exit status 2
  bool blames_challenge = false;
  std::vector<Goal> goals;
  std::vector<Opened> opened;
  std::vector<AuditedVerdict> verdicts;  // that the goals rest on, without their claims and paths
  std::vector<Diagnostic> diagnostics;
};

// The challenge is `options.inputs`, and the solution a file or a .cfg; with none, only the
// challenge is judged. Throws `InputError` and `StoreError`.
Ruling judge(CheckOptions options, const std::optional<std::string>& solution);

struct JudgedFile {
  std::string file;
  Ruling ruling;
  std::string error;  // that kept it from being judged
};

// Each file in a folder is a solution, but a folder within it that has a .cfg holds only those.
// They are in order of name, and one that cannot be judged does not stop the others.
std::vector<JudgedFile> judge_each(const CheckOptions& options,
                                   std::span<const std::string> places);

}  // namespace lfdb
