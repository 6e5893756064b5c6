#include "print/problem_printer.h"

#include <fmt/core.h>

#include "print/macro_folder.h"
#include "print/term_printer.h"

namespace lfdb {
namespace {

// Such a character, pasted from a page or a slide, looks like a blank and is part of a name.
std::optional<std::string> false_blank_in(std::string_view line) {
  constexpr std::array<std::pair<std::string_view, const char*>, 9> kFalseBlanks = {
      {{"\u00a0", "a no-break space, U+00A0"},
       {"\u2002", "an en space, U+2002"},
       {"\u2003", "an em space, U+2003"},
       {"\u2007", "a figure space, U+2007"},
       {"\u2009", "a thin space, U+2009"},
       {"\u200b", "a zero-width space, U+200B"},
       {"\u202f", "a narrow no-break space, U+202F"},
       {"\u3000", "an ideographic space, U+3000"},
       {"\ufeff", "a zero-width no-break space, U+FEFF"}}};
  for (const auto& [character, name] : kFalseBlanks) {
    if (line.find(character) != std::string_view::npos) return name;
  }
  return std::nullopt;
}

}  // namespace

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
  if (const auto blank = false_blank_in(diagnostic.excerpt);
      blank && problem.gravity == Gravity::Rejected)
    diagnostic.details.push_back(
        fmt::format("note: this line has {}, which does not separate words", *blank));
  return diagnostic;
}

}  // namespace lfdb
