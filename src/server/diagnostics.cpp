#include "server/diagnostics.h"

#include <fmt/format.h>

namespace lfdb::server {
namespace {

// The first claim that closes the family in this file, since no clause may follow it.
const Outline::Statement* first_closing_claim(const View& view, const Outline::Statement& failed,
                                              std::string_view family) {
  constexpr std::array<std::string_view, 7> kClosing = {"worlds",  "covers", "total", "terminates",
                                                        "reduces", "unique", "freeze"};
  std::optional<Occurrence> origin;
  for (Occurrence at{view.file, failed.first}; at.mention < failed.end && !origin; ++at.mention) {
    if (view.index[at].kind == Mention::Kind::Global && view.index.name(at) == family)
      origin = view.index.origin(at);
  }
  for (const Occurrence use :
       origin ? view.index.occurrences(*origin) : std::vector<Occurrence>{}) {
    const Outline::Statement& statement = view.index.files[use.file]->statement_of(use.mention);
    if (use.file == view.file && std::ranges::count(kClosing, statement.keyword) > 0)
      return &statement;
  }
  return &failed;
}

// A case that needs a comment, as one in a block does, is no clause as it stands.
std::string as_source(std::span<const std::string> cases) {
  std::string text;
  for (const std::string& line : cases)
    text += fmt::format("{}{}\n", line.find(".  % ") == std::string::npos ? "" : "% ", line);
  return text;
}

Json quick_fix(const View& view, const Diagnostic& diagnostic, const std::string& title, Span span,
               const std::string& text) {
  const Json edit = {{"range", view.range(view.file, span)}, {"newText", text}};
  return {{"title", title},
          {"kind", "quickfix"},
          {"isPreferred", true},
          {"diagnostics",
           Json::array({diagnostic_json(diagnostic, view.own().source(), view.encoding)})},
          {"edit", {{"changes", {{view.uris[view.file], Json::array({edit})}}}}}};
}

}  // namespace

Span span_of(const Diagnostic& diagnostic, const Source& source) {
  const auto offset = [&](std::uint32_t line, std::uint32_t column) {
    return offset_of(source, {{"line", line - 1}, {"character", column - 1}}, Encoding::Utf32);
  };
  return {offset(diagnostic.line, diagnostic.column),
          offset(diagnostic.end_line, diagnostic.end_column)};
}

Json diagnostic_json(const Diagnostic& diagnostic, const Source& source, Encoding encoding) {
  return {{"range", range_of(source, span_of(diagnostic, source), encoding)},
          {"severity", diagnostic.gravity == Gravity::Warning ? 2 : 1},
          {"source", "lfdb"},
          {"message", diagnostic.message()}};
}

Json quick_fixes(const View& view, std::span<const Diagnostic> diagnostics, const Json& request) {
  const OutlinedFile& file = view.own();
  const std::uint32_t begin =
      offset_of(file.source(), request.at("range").at("start"), view.encoding);
  const std::uint32_t end = offset_of(file.source(), request.at("range").at("end"), view.encoding);
  Json fixes = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    const Span span = span_of(diagnostic, file.source());
    if (span.end < begin || span.begin > end) continue;
    if (!diagnostic.replacement.empty()) {
      // The span may have parentheses around the name, or a directive's percent sign.
      const std::string_view text = file.text(span);
      const Span name{span.begin + static_cast<std::uint32_t>(
                                       std::min(text.find_first_not_of("(% \n"), text.size())),
                      span.end};
      fixes.push_back(quick_fix(view, diagnostic,
                                fmt::format("Change to `{}`", diagnostic.replacement), name,
                                diagnostic.replacement));
    }
    const auto& [family, clauses] = diagnostic.missing;
    if (const Outline::Statement* failed =
            clauses.empty() ? nullptr : file.statement_at(span.begin)) {
      const std::uint32_t place = first_closing_claim(view, *failed, family)->span.begin;
      const std::string title = clauses.size() == 1
                                    ? "the missing case"
                                    : fmt::format("the {} missing cases", clauses.size());
      fixes.push_back(quick_fix(view, diagnostic, fmt::format("Insert {} of `{}`", title, family),
                                {place, place}, as_source(clauses)));
    }
  }
  return fixes;
}

}  // namespace lfdb::server
