// A problem, placed and printed.
#pragma once

#include "check/source.h"
#include "elab/problem.h"
#include "term/scope.h"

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

  std::string_view severity() const { return gravity == Gravity::Warning ? "warning" : "error"; }
  // The headline and the details.
  std::string message() const;
  // As a compiler would show it, ending in a line feed.
  std::string render(bool colour) const;
};

// "label: term", for each exhibit.
std::vector<std::pair<std::string, std::string>> print_exhibits(const Environment& environment,
                                                                const Exhibits& exhibits,
                                                                bool explicit_arguments = false);

Diagnostic diagnose(const Problem& problem, const Source& source, const Environment& environment);

// Control characters, which could steer a terminal, as U+FFFD. Tabs and line feeds stay.
std::string printable(std::string_view text);

}  // namespace lfdb
