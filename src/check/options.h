// What a check is given, and what it returns.
#pragma once

#include <algorithm>

#include "memo/memo_options.h"
#include "source/diagnostic.h"
#include "source/file_list.h"

namespace lfdb {

// What `lfdb check` repeats when it is given no files.
struct Inputs {
  std::vector<std::string> files;
  std::optional<Format> format;
  std::string base;

  // Whether an LFSC file is likely to be a solver's output.
  bool expect_proofs() const { return !base.empty() || std::ranges::count(files, "-") > 0; }
  // As JSON, with the current folder and the bindings.
  std::string encode(const BindingSettings& bindings) const;
  // Makes the names absolute if the current folder is another.
  static Inputs decode(const std::string& text);
};

// The bindings in what `Inputs::encode` wrote. They serve to tell which verdicts are stale, and
// never to start a program.
BindingSettings recorded_bindings(const std::string& inputs);

struct CheckOptions : MemoOptions {
  std::string library = "main";
  Inputs inputs;
  bool run_queries = false;
  bool explain = false;
  bool writes_at_end = false;  // so that it keeps no other check waiting for long
  std::vector<std::string> trusted_rules = {"trust"};  // of LFSC
  // Gets the name of each file before it is looked for.
  std::function<void(const std::string&)> opening;
};

struct Explanation {
  std::string name;
  std::string file;
  std::uint32_t line;
  std::string reason;
};

struct Report {
  std::size_t files = 0;
  std::size_t checked = 0;
  std::size_t reused = 0;
  std::size_t skipped = 0;  // statements that mention a failed declaration
  std::size_t oracle_calls = 0;
  std::size_t assumed = 0;              // distinct verdicts
  std::array<std::size_t, 3> claims{};  // by status
  std::vector<Diagnostic> diagnostics;
  std::vector<Explanation> explanations;
  std::optional<std::int64_t> snapshot;  // if accepted

  std::size_t declarations() const { return checked + reused; }
  std::size_t claims_that_are(Claim::Status status) const {
    return claims.at(static_cast<std::size_t>(status));
  }
  // `Warning` if it was accepted.
  Gravity gravity() const;
};

}  // namespace lfdb
