// What every command that asks oracles is given.
#pragma once

#include "elab/search/search.h"
#include "memo/settings.h"
#include "version/checker_version.h"

namespace lfdb {

struct MemoOptions {
  std::string database;
  OracleRegistry registry;
  BindingSettings bindings;
  std::optional<std::chrono::milliseconds> time_limit;  // for every program, over `bindings`
  bool offline = false;
  bool starts_programs = true;  // if not, those oracles alone are offline
  bool refresh = false;
  std::uint64_t fuel = Search::kDefaultFuel;
  unsigned jobs = 2;
  std::string checker{checker_version()};
  // Gets the share of the work that is done, and the file or library in hand.
  std::function<void(double, const std::string&)> progress;
};

}  // namespace lfdb
