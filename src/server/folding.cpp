#include "server/folding.h"

namespace lfdb::server {
namespace {

// The last of the statements that follow a family's and mention it. A `%block` may come between.
const Outline::Statement& end_of_family(const OutlinedFile& file,
                                        const Outline::Statement& family) {
  const Outline& outline = file.outline();
  const auto mentions_of = [&](const Outline::Statement& statement) {
    return std::span(outline.mentions).subspan(statement.first, statement.end - statement.first);
  };
  const std::span<const Mention> own = mentions_of(family);
  const auto declared = std::ranges::find(own, Mention::Kind::Declaration, &Mention::kind);
  if (declared == own.end()) return family;
  const auto is_use = [&](const Mention& mention) {
    return file.text(mention.span) == file.text(declared->span);
  };
  const Outline::Statement* last = &family;
  for (const Outline::Statement& next :
       std::span(outline.statements).subspan(&family - outline.statements.data() + 1)) {
    if (next.sort == Outline::Sort::Block) continue;
    if (next.sort == Outline::Sort::Family || std::ranges::none_of(mentions_of(next), is_use))
      break;
    last = &next;
  }
  return *last;
}

}  // namespace

Json folding_ranges(const View& view) {
  const OutlinedFile& file = view.own();
  const Source& source = file.source();
  std::map<std::uint32_t, Json> ranges;  // an editor folds only one from each line
  const auto add = [&](std::uint32_t first, std::uint32_t last, const char* kind) {
    if (first < last)
      ranges.try_emplace(first,
                         Json{{"startLine", first - 1}, {"endLine", last - 1}, {"kind", kind}});
  };
  std::uint32_t family_end = 0;
  for (const Outline::Statement& statement : file.outline().statements) {
    const std::uint32_t first = source.line_of(statement.span.begin);
    // Ranges must nest, so a family that starts on another's last line gets none.
    if (statement.sort == Outline::Sort::Family && first > family_end) {
      const std::uint32_t last = source.line_of(end_of_family(file, statement).span.end - 1);
      add(first, last, "region");
      if (first < last) family_end = last;
    }
    add(first, source.line_of(statement.span.end - 1), "region");
  }
  for (const Span comment : file.outline().comments) {
    std::uint32_t first = source.line_of(comment.begin);
    const std::string_view before = file.text({source.start_of_line(first), comment.begin});
    if (before.find_first_not_of(" \t") != std::string_view::npos) {
      // That line is a statement's, so the fold starts at the next that is not blank.
      const std::string_view text = file.text(comment);
      const std::size_t next = text.find_first_not_of(" \t\n", text.find('\n'));
      if (next == std::string_view::npos) continue;
      first = source.line_of(comment.begin + static_cast<std::uint32_t>(next));
    }
    add(first, source.line_of(comment.end - 1), "comment");
  }
  Json list = Json::array();
  for (auto& [line, range] : ranges) list.push_back(std::move(range));
  return list;
}

}  // namespace lfdb::server
