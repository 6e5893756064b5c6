// A temporary folder with a database, for checking text in this process.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include <gtest/gtest.h>

#include "check/check.h"

namespace lfdb::test {

class Workspace {
 public:
  Workspace() {
    std::string name = std::filesystem::temp_directory_path() / "lfdb-test-XXXXXX";
    folder = mkdtemp(name.data());
    options.database = folder / "lfdb.db";
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { std::filesystem::remove_all(folder); }

  std::string write(const std::string& name, const std::string& text) const {
    std::ofstream(folder / name) << text;
    return folder / name;
  }
  Report check(const std::string& name, const std::string& text) {
    options.inputs.files = {write(name, text)};
    return lfdb::check(options);
  }

  std::filesystem::path folder;
  CheckOptions options;
};

// A text, and a part of the one error that it must give; none if it must be accepted.
struct Case {
  const char* name;
  const char* text;
  const char* error = nullptr;
};

inline std::ostream& operator<<(std::ostream& out, const Case& example) {
  return out << example.name;
}

inline void expect_outcome(const Report& report, const Case& example) {
  std::string errors;
  int count = 0;
  for (const Diagnostic& diagnostic : report.diagnostics) {
    if (diagnostic.gravity == Gravity::Warning) continue;
    errors += diagnostic.render(false);
    ++count;
  }
  EXPECT_EQ(count, example.error == nullptr ? 0 : 1) << errors;
  EXPECT_EQ(report.snapshot.has_value(), example.error == nullptr);
  EXPECT_TRUE(example.error == nullptr || errors.find(example.error) != std::string::npos)
      << errors;
}

}  // namespace lfdb::test
