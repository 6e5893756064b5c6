#include "server/diagnostics.h"

#include <fmt/format.h>

#include "server/case_edits.h"

namespace lfdb::server {
namespace {

Json quick_fix(const View& view, const Diagnostic& diagnostic, const std::string& title,
               const std::vector<std::pair<Span, std::string>>& replacements) {
  Json edits = Json::array();
  for (const auto& [span, text] : replacements)
    edits.push_back({{"range", view.range(view.file, span)}, {"newText", text}});
  return {{"title", title},
          {"kind", "quickfix"},
          {"isPreferred", true},
          {"diagnostics",
           Json::array({diagnostic_json(diagnostic, view.own().source(), view.encoding)})},
          {"edit", {{"changes", {{view.uris[view.file], edits}}}}}};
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
                                fmt::format("Change to `{}`", diagnostic.replacement),
                                {{name, diagnostic.replacement}}));
    }
    if (const Outline::Statement* failed =
            diagnostic.missing.clauses.empty() ? nullptr : file.statement_at(span.begin)) {
      const CaseEdits edits = edits_for(view, *failed, diagnostic.missing);
      fixes.push_back(quick_fix(view, diagnostic, edits.title, edits.replacements));
    }
  }
  return fixes;
}

}  // namespace lfdb::server
