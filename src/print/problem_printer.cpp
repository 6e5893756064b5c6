#include "print/problem_printer.h"

#include <fmt/core.h>

#include "print/macro_folder.h"
#include "print/term_printer.h"

namespace lfdb {

std::vector<std::pair<std::string, std::string>> print_exhibits(const Environment& environment,
                                                                const Exhibits& exhibits,
                                                                bool explicit_arguments) {
  TermPrinter printer(environment, {.explicit_arguments = explicit_arguments},
                      &exhibits.binder_names);
  for (const std::string& name : exhibits.variables) printer.bind(name);
  MacroFolder folder(environment);
  std::vector<std::pair<std::string, std::string>> lines;
  for (const auto& [label, term] : exhibits.terms)
    lines.emplace_back(label, printer.print(folder.fold(term)));
  return lines;
}

Diagnostic diagnose(const Problem& problem, const Source& source, const Environment& environment) {
  Diagnostic diagnostic = locate(problem, source);
  auto lines = print_exhibits(environment, problem.exhibits);
  // Two terms that look alike differ in what is hidden.
  if (lines.size() == 2 && lines[0].second == lines[1].second) {
    lines = print_exhibits(environment, problem.exhibits, true);
  }
  std::size_t width = 0;
  for (const auto& [label, text] : lines) width = std::max(width, label.size() + 1);
  for (const auto& [label, text] : lines) {
    diagnostic.details.push_back(fmt::format("{:{}} {}", label + ":", width, text));
  }
  if (!problem.hint.empty()) diagnostic.details.push_back("hint: " + problem.hint);
  return diagnostic;
}

}  // namespace lfdb
