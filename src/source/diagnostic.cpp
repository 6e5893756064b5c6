#include "source/diagnostic.h"

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

namespace lfdb {
namespace {

constexpr std::size_t kExcerptMargin = 100;

void add_excerpt(Diagnostic& diagnostic, const Source& source, Span span) {
  const std::string_view line = source.line(diagnostic.line);
  const std::size_t start = source.start_of_line(diagnostic.line);
  const std::size_t begin = std::min(span.begin - start, line.size());
  std::size_t from = begin - std::min(begin, kExcerptMargin);
  std::size_t to = std::min(line.size(), begin + 2 * kExcerptMargin);
  while (from > 0 && continues_character(line[from])) --from;
  while (to < line.size() && continues_character(line[to])) ++to;
  diagnostic.excerpt = fmt::format("{}{}{}", from > 0 ? "…" : "", line.substr(from, to - from),
                                   to < line.size() ? "…" : "");
  std::string& marks = diagnostic.underline;
  marks.assign(from > 0 ? 1 : 0, ' ');
  for (const char c : line.substr(from, begin - from)) {
    if (!continues_character(c)) marks += c == '\t' ? '\t' : ' ';
  }
  marks += '^';
  for (std::size_t i = begin + 1; i < std::min<std::size_t>(to, span.end - start); ++i) {
    if (!continues_character(line[i])) marks += '~';
  }
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (const char c : repair_utf8(text)) {
    const bool control = (c >= 0 && c < ' ' && c != '\t' && c != '\n') || c == '\x7f';
    result += control ? std::string_view("\xef\xbf\xbd") : std::string_view(&c, 1);
  }
  return result;
}

std::string Diagnostic::message() const {
  std::string text = headline;
  for (const std::string& detail : details) text += "\n" + detail;
  return text;
}

std::string Diagnostic::render(bool colour) const {
  const auto paint = [&](std::string_view code, const std::string& text) {
    return colour ? fmt::format("\033[{}m{}\033[0m", code, printable(text)) : printable(text);
  };
  const auto indented = [](const std::string& text) {
    return absl::StrReplaceAll(text, {{"\n", "\n    "}});
  };
  const std::string_view tint = gravity == Gravity::Warning ? "1;35" : "1;31";
  const std::string number = std::to_string(line);
  std::string text = fmt::format(
      "{} {} {}\n", paint("1", fmt::format("{}:{}:{}:", shown_path(file), line, column)),
      paint(tint, fmt::format("{}:", severity())), paint("1", indented(headline)));
  if (!underline.empty())
    text += fmt::format("  {} | {}\n  {:{}} | {}\n", number, printable(excerpt), "", number.size(),
                        paint(tint, underline));
  for (const std::string& detail : details)
    text += fmt::format("  {}\n", printable(indented(detail)));
  return text;
}

Diagnostic locate(const Problem& problem, const Source& source) {
  const auto size = static_cast<std::uint32_t>(source.text().size());
  const Span span{std::min(problem.span.begin, size), std::min(problem.span.end, size)};
  Diagnostic diagnostic{problem.gravity,
                        source.path(),
                        source.line_of(span.begin),
                        source.column_of(span.begin),
                        source.line_of(span.end),
                        source.column_of(span.end),
                        problem.what()};
  add_excerpt(diagnostic, source, span);
  diagnostic.replacement = problem.replacement;
  diagnostic.missing = problem.missing;
  if (const std::size_t end = diagnostic.headline.find('\n'); end != std::string::npos) {
    diagnostic.details = absl::StrSplit(diagnostic.headline.substr(end + 1), '\n');
    diagnostic.headline.resize(end);
  }
  return diagnostic;
}

}  // namespace lfdb
