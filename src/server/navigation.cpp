#include "server/navigation.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

namespace lfdb::server {
namespace {

// The protocol's numbers, by `Outline::Sort`: class, constructor, function, interface, namespace.
constexpr std::array<int, 5> kSymbolKinds = {5, 9, 12, 11, 3};

int symbol_kind(const Outline::Statement& statement) {
  return kSymbolKinds.at(static_cast<std::size_t>(statement.sort));
}

bool has_letters(std::string_view name, std::string_view letters) {
  for (const char c : name) {
    if (!letters.empty() && absl::ascii_tolower(static_cast<unsigned char>(c)) ==
                                absl::ascii_tolower(static_cast<unsigned char>(letters[0])))
      letters.remove_prefix(1);
  }
  return letters.empty();
}

Json flat_symbol(const View& view, const Outline::Statement& statement, Occurrence at) {
  return {{"name", view.index.name(at)},
          {"kind", symbol_kind(statement)},
          {"location", view.location(at)}};
}

}  // namespace

Json definition(const View& view, const Json& request) {
  const std::optional<Occurrence> at = view.occurrence_at(request.at("position"));
  const std::optional<Occurrence> origin = at ? view.index.origin(*at) : std::nullopt;
  return origin ? view.location(*origin) : Json();
}

Json references(const View& view, const Json& request) {
  const std::optional<Occurrence> at = view.occurrence_at(request.at("position"));
  const std::optional<Occurrence> origin = at ? view.index.origin(*at) : std::nullopt;
  if (!origin) return {};
  const bool with_origin =
      request.value("context", Json::object()).value("includeDeclaration", true) ||
      view.index[*origin].kind == Mention::Kind::GlobalOrFree;
  Json locations = Json::array();
  for (const Occurrence use : view.index.occurrences(*origin)) {
    if (with_origin || use != *origin) locations.push_back(view.location(use));
  }
  return locations;
}

Json document_symbols(const View& view, bool as_tree) {
  const OutlinedFile& file = view.own();
  Json symbols = Json::array();
  std::optional<Occurrence> family;  // of the last symbol at the top
  for_each_declaration(file, [&](const Outline::Statement& statement, std::uint32_t mention) {
    if (!as_tree) return symbols.push_back(flat_symbol(view, statement, {view.file, mention}));
    const std::uint32_t line = file.source().line_of(statement.span.begin);
    Json symbol = {
        {"name", file.name(mention) == "-" && family
                     ? fmt::format("{} (line {})", view.index.name(*family), line)
                     : std::string(file.name(mention))},
        {"detail", detail_of(file, statement, mention)},
        {"kind", symbol_kind(statement)},
        {"range", view.range(view.file, statement.span)},
        {"selectionRange", view.range(view.file, file.outline().mentions[mention].span)}};
    bool is_clause = false;
    for (std::uint32_t i = mention + 1;
         family && statement.sort == Outline::Sort::Object && i < statement.end && !is_clause; ++i)
      is_clause =
          file.name(i) == view.index.name(*family) && view.index.origin({view.file, i}) == family;
    if (is_clause) {
      symbols.back()["range"]["end"] = symbol["range"]["end"];
      return symbols.back()["children"].push_back(std::move(symbol));
    }
    symbols.push_back(std::move(symbol));
    family = statement.sort == Outline::Sort::Family ? std::optional(Occurrence{view.file, mention})
                                                     : std::nullopt;
  });
  return symbols;
}

void add_workspace_symbols(const View& view, std::string_view query, Json& symbols) {
  // Whole names first, then those that contain the query, so that the limit spares the best.
  const auto closeness = [&](std::string_view name) {
    return name == query                                ? 0
           : name.find(query) != std::string_view::npos ? 1
           : has_letters(name, query)                   ? 2
                                                        : 3;
  };
  for (int wanted = 0; wanted < 3; ++wanted) {
    for (std::uint32_t number = 0; number < view.index.files.size(); ++number) {
      const OutlinedFile& file = *view.index.files[number];
      for_each_declaration(file, [&](const Outline::Statement& statement, std::uint32_t mention) {
        if (symbols.size() < kMostSuggestions && !is_anonymous(file.name(mention)) &&
            closeness(file.name(mention)) == wanted)
          symbols.push_back(flat_symbol(view, statement, {number, mention}));
      });
    }
  }
}

void for_each_declaration(
    const OutlinedFile& file,
    absl::FunctionRef<void(const Outline::Statement&, std::uint32_t mention)> visit) {
  for (const Outline::Statement& statement : file.outline().statements) {
    if (statement.sort == Outline::Sort::Directive) continue;
    for (std::uint32_t i = statement.first; i < statement.end; ++i) {
      if (file.outline().mentions[i].kind == Mention::Kind::Declaration) visit(statement, i);
    }
  }
}

std::string detail_of(const OutlinedFile& file, const Outline::Statement& statement,
                      std::uint32_t mention) {
  constexpr std::uint32_t kLongest = 120;
  const std::uint32_t begin = file.outline().mentions[mention].span.end;
  std::uint32_t end = std::min(statement.span.end, begin + kLongest);
  while (end > begin && continues_character(file.source().text()[end])) --end;
  std::string text(file.text({begin, end}));
  std::ranges::replace(text, '\n', ' ');
  absl::RemoveExtraAsciiWhitespace(&text);
  return end < statement.span.end ? text + "…" : text;
}

}  // namespace lfdb::server
