// A problem, placed and printed.
#pragma once

#include "source/problem.h"
#include "source/source.h"

namespace lfdb {

struct Diagnostic {
  Gravity gravity = Gravity::Rejected;
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t end_line = 0;
  std::uint32_t end_column = 0;
  std::string headline;
  std::vector<std::string> details;  // lines: exhibits, then a hint
  std::string excerpt;               // the source line, or a part of a long one
  std::string underline;
  std::string replacement;  // for a misspelt name
  MissingCases missing;

  std::string_view severity() const { return gravity == Gravity::Warning ? "warning" : "error"; }
  // The headline and the details.
  std::string message() const;
  // As a compiler would show it, ending in a line feed.
  std::string render(bool colour) const;
};

// Without the problem's exhibits and hint; `diagnose` adds those.
Diagnostic locate(const Problem& problem, const Source& source);

// Control characters, which could steer a terminal, as U+FFFD. Tabs and line feeds stay.
std::string printable(std::string_view text);

}  // namespace lfdb
