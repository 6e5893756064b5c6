#include "server/completion.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/core.h>

#include "server/navigation.h"

namespace lfdb::server {
namespace {

// The protocol's numbers, by `Outline::Sort`: class, constructor, function, interface, module.
constexpr std::array<int, 5> kCompletionKinds = {7, 4, 3, 8, 9};
constexpr int kVariableCompletion = 6;
constexpr int kKeywordCompletion = 14;

// Those that lfdb acts on, the most used first.
constexpr auto kDirectives = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"mode", "says which arguments are inputs and outputs"},
    {"worlds", "says in which contexts a family is used"},
    {"total", "claims that a family has an output for every input"},
    {"block", "names a group of hypotheses, for %worlds"},
    {"terminates", "claims that search ends"},
    {"reduces", "claims that an output is no larger than an input"},
    {"covers", "claims that there is a clause for every input"},
    {"unique", "claims that the inputs determine an output"},
    {"theorem", "declares a family with its mode"},
    {"trustme", "assumes the claim that follows"},
    {"name", "says what to call a family's variables"},
    {"abbrev", "defines an abbreviation"},
    {"opaque", "defines a theorem whose proof is never unfolded"},
    {"clause", "defines a constant that search may use"},
    {"infix", "makes a constant an infix operator"},
    {"prefix", "makes a constant a prefix operator"},
    {"postfix", "makes a constant a postfix operator"},
    {"query", "counts the answers to a goal"},
    {"solve", "defines a constant by search"},
    {"define", "names a value that the next %solve finds"},
    {"deterministic", "makes search keep to a family's first proof"},
    {"freeze", "forbids more constants of a family"},
    {"thaw", "allows more constants of a family again"},
    {"subord", "lets terms of one family occur in another"},
    {"use", "loads numbers or strings"},
    {"numerals", "lets numerals stand for terms of a family"},
    {"predicate", "declares a condition that an oracle decides"},
    {"lock", "guards a type or a term by a condition"},
    {"unlock", "opens a lock"},
    {"smt", "maps a constant to SMT-LIB"},
    {"goal", "states what a solution must prove"},
    {"open", "lets a solution add constants to a family"},
});

class Completions {
 public:
  Completions(const View& view, std::uint32_t offset)
      : view_(view), offset_(offset), start_(offset) {
    const std::string& text = view.own().source().text();
    while (start_ > 0 &&
           std::string_view(" \t\n:.()[]{}%\";").find(text[start_ - 1]) == std::string_view::npos)
      --start_;
    wants_directive_ =
        start_ > 0 && text[start_ - 1] == '%' && &view.own().language() == &native_language();
    typed_ = view.own().text({start_, offset});
    wants_predicate_ = absl::EndsWith(
        absl::StripTrailingAsciiWhitespace(absl::string_view(text.data(), start_)), "%lock");
  }

  Json list() {
    const Outline::Statement* statement = view_.own().statement_at(offset_);
    // Names that start with what is typed come first, so that the limit spares them.
    for (const bool is_inside : {false, true}) {
      matches_inside_ = is_inside;
      if (wants_directive_) {
        add_directives();
        continue;
      }
      if (statement != nullptr && !wants_predicate_) add_variables(*statement);
      for (std::uint32_t file = view_.file + 1; file-- > 0;)
        add_constants(file, statement == nullptr ? offset_ : statement->span.begin);
    }
    return {{"isIncomplete", items_.size() >= kMostSuggestions}, {"items", std::move(items_)}};
  }

 private:
  void add_directives() {
    for (const auto& [name, purpose] : kDirectives) {
      if (is_wanted(name)) add(fmt::format("%{}", name), kKeywordCompletion, std::string(purpose));
    }
  }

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
        add(file.name(mention), kCompletionKinds.at(static_cast<std::size_t>(statement->sort)),
            detail_of(file, *statement, mention));
    }
  }

  bool is_wanted(std::string_view name) {
    return items_.size() < kMostSuggestions &&
           (matches_inside_ ? name.find(typed_) != std::string_view::npos
                            : name.starts_with(typed_)) &&
           seen_.insert(name).second;
  }

  // Editors take `-` or `/` for the end of a word, so each item says what it replaces.
  void add(std::string_view name, int kind, const std::string& detail) {
    items_.push_back(
        {{"label", name},
         {"kind", kind},
         {"detail", detail},
         {"sortText", fmt::format("{:03}", items_.size())},
         {"textEdit",
          {{"range", view_.range(view_.file, {start_ - (wants_directive_ ? 1 : 0), offset_})},
           {"newText", name}}}});
  }

  const View& view_;
  std::uint32_t offset_;
  std::uint32_t start_;
  std::string_view typed_;
  bool matches_inside_ = false;
  bool wants_directive_;
  bool wants_predicate_;
  absl::flat_hash_set<std::string_view> seen_;
  Json items_ = Json::array();
};

}  // namespace

Json completion(const View& view, const Json& request) {
  return Completions(view, offset_of(view.own().source(), request.at("position"), view.encoding))
      .list();
}

}  // namespace lfdb::server
