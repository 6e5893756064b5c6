#include "server/navigation.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/core.h>

namespace lfdb::server {
namespace {

constexpr std::size_t kMostSuggestions = 300;

// The protocol's numbers, by `Outline::Sort`: class, constructor, function, interface, namespace.
constexpr std::array<int, 5> kSymbolKinds = {5, 9, 12, 11, 3};
constexpr std::array<int, 5> kCompletionKinds = {7, 4, 3, 8, 9};
constexpr int kVariableCompletion = 6;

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

// The rest of its statement, on one line.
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

int kind_in(const std::array<int, 5>& kinds, const Outline::Statement& statement) {
  return kinds.at(static_cast<std::size_t>(statement.sort));
}

bool has_letters(std::string_view name, std::string_view letters) {
  for (const char c : name) {
    if (!letters.empty() && absl::ascii_tolower(static_cast<unsigned char>(c)) ==
                                absl::ascii_tolower(static_cast<unsigned char>(letters[0])))
      letters.remove_prefix(1);
  }
  return letters.empty();
}

class Completions {
 public:
  Completions(const View& view, std::uint32_t offset)
      : view_(view), offset_(offset), start_(offset) {
    const std::string& text = view.own().source().text();
    while (start_ > 0 &&
           std::string_view(" \t\n:.()[]{}%\";").find(text[start_ - 1]) == std::string_view::npos)
      --start_;
    prefix_ = view.own().text({start_, offset});
    wants_predicate_ = absl::EndsWith(
        absl::StripTrailingAsciiWhitespace(absl::string_view(text.data(), start_)), "%lock");
  }

  Json list() {
    const Outline::Statement* statement = view_.own().statement_at(offset_);
    if (statement != nullptr && !wants_predicate_) add_variables(*statement);
    for (std::uint32_t file = view_.file + 1; file-- > 0;)
      add_constants(file, statement == nullptr ? offset_ : statement->span.begin);
    return {{"isIncomplete", items_.size() >= kMostSuggestions}, {"items", std::move(items_)}};
  }

 private:
  void add_variables(const Outline::Statement& statement) {
    for (Occurrence at{view_.file, statement.first}; at.mention < statement.end; ++at.mention) {
      const Mention& mention = view_.index[at];
      const bool is_earlier_binder =
          mention.kind == Mention::Kind::Variable && mention.span.begin < start_;
      if ((is_earlier_binder ||
           (mention.kind == Mention::Kind::GlobalOrFree && mention.span.begin != start_)) &&
          view_.index.origin(at) == at && is_wanted(view_.index.name(at)))
        add(view_.index.name(at), kVariableCompletion, "");
    }
  }

  // The newest first, since it shadows the others.
  void add_constants(std::uint32_t number, std::uint32_t before) {
    const OutlinedFile& file = *view_.index.files[number];
    std::vector<std::pair<const Outline::Statement*, std::uint32_t>> found;
    for_each_declaration(file, [&](const Outline::Statement& statement, std::uint32_t mention) {
      const bool is_predicate = file.outline().mentions[mention].space == Namespace::Predicates;
      if ((number < view_.file || statement.span.begin < before) &&
          is_predicate == wants_predicate_)
        found.emplace_back(&statement, mention);
    });
    for (; !found.empty(); found.pop_back()) {
      const auto [statement, mention] = found.back();
      if (!is_anonymous(file.name(mention)) && is_wanted(file.name(mention)))
        add(file.name(mention), kind_in(kCompletionKinds, *statement),
            detail_of(file, *statement, mention));
    }
  }

  bool is_wanted(std::string_view name) {
    return items_.size() < kMostSuggestions && name.starts_with(prefix_) &&
           seen_.insert(name).second;
  }

  // Editors take `-` or `/` for the end of a word, so each item says what it replaces.
  void add(std::string_view name, int kind, const std::string& detail) {
    items_.push_back(
        {{"label", name},
         {"kind", kind},
         {"detail", detail},
         {"textEdit", {{"range", view_.range(view_.file, {start_, offset_})}, {"newText", name}}}});
  }

  const View& view_;
  std::uint32_t offset_;
  std::uint32_t start_;
  std::string_view prefix_;
  bool wants_predicate_;
  absl::flat_hash_set<std::string_view> seen_;
  Json items_ = Json::array();
};

Json flat_symbol(const View& view, const Outline::Statement& statement, Occurrence at) {
  return {{"name", view.index.name(at)},
          {"kind", kind_in(kSymbolKinds, statement)},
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
        {"kind", kind_in(kSymbolKinds, statement)},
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

Json completion(const View& view, const Json& request) {
  return Completions(view, offset_of(view.own().source(), request.at("position"), view.encoding))
      .list();
}

}  // namespace lfdb::server
