#include "server/case_edits.h"

#include <absl/functional/function_ref.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

namespace lfdb::server {
namespace {

constexpr std::string_view kBetweenWords = " \t\n(){}[]:.";

std::optional<Occurrence> mention_in(const View& view, const Outline::Statement& statement,
                                     std::string_view name) {
  for (Occurrence at{view.file, statement.first}; at.mention < statement.end; ++at.mention) {
    if (view.index[at].kind == Mention::Kind::Global && view.index.name(at) == name) return at;
  }
  return std::nullopt;
}

// The claims in this file that close the family. No clause may follow the first.
std::vector<const Outline::Statement*> closing_claims(const View& view, Occurrence family) {
  constexpr std::array<std::string_view, 7> kClosing = {"worlds",  "covers", "total", "terminates",
                                                        "reduces", "unique", "freeze"};
  std::vector<const Outline::Statement*> claims;
  for (const Occurrence use : view.index.occurrences(family)) {
    const Outline::Statement& statement = view.index.files[use.file]->statement_of(use.mention);
    if (use.file == view.file && std::ranges::count(kClosing, statement.keyword) > 0)
      claims.push_back(&statement);
  }
  return claims;
}

// What follows the name of a `%block`.
struct BlockText {
  std::vector<std::string> variables;
  bool has_some = false;
  std::uint32_t keyword = 0;  // the place of `block`
  std::uint32_t end = 0;      // the place after its last variable
};

BlockText read_block(std::string_view text, Span span, std::span<const Span> comments) {
  auto comment = std::ranges::lower_bound(comments, span.begin, {}, &Span::begin);
  BlockText block;
  int depth = 0;
  for (std::uint32_t at = span.begin; at < span.end; ++at) {
    if (comment != comments.end() && comment->begin == at) {
      at = (comment++)->end - 1;
    } else if (text[at] == '{' && depth++ == 0) {
      const std::size_t name = std::min(text.find_first_not_of(" \t\n", at + 1), text.size());
      block.variables.emplace_back(
          text.substr(name, text.find_first_of(kBetweenWords, name) - name));
    } else if (text[at] == '}' && --depth == 0) {
      block.end = at + 1;
    } else if (depth == 0) {
      block.has_some = block.has_some || text.substr(at).starts_with("some");
      if (text.substr(at).starts_with("block")) block.keyword = at;
    }
  }
  return block;
}

// `code` has the names `given` for the block's variables. Its other names are kept apart from
// `taken`. None if it needs a variable that the source calls `_`, or a constant that one hides.
std::optional<std::string> in_names_of(const BlockText& block, std::string_view given,
                                       std::span<const std::string> taken, std::string_view code,
                                       absl::FunctionRef<bool(std::string_view)> is_declared) {
  const std::vector<std::string> names = absl::StrSplit(std::string(given), ' ');
  if (names.size() != block.variables.size()) return std::nullopt;
  std::string text;
  for (std::size_t at = 0; at < code.size();) {
    const std::size_t end = std::clamp(code.find_first_of(kBetweenWords, at), at + 1, code.size());
    std::string word(code.substr(at, end - at));
    at = end;
    if (const auto found = std::ranges::find(names, word); found != names.end()) {
      word = block.variables[found - names.begin()];
      if (word == "_") return std::nullopt;
    } else {
      if (std::ranges::count(taken, word) > 0 && is_declared(word)) return std::nullopt;
      while (std::ranges::count(taken, word) > 0) word += '\'';
    }
    text += word;
  }
  return text;
}

class CaseInserter {
 public:
  CaseInserter(const View& view, const Outline::Statement& failed, std::string_view family)
      : view_(view), family_name_(family), place_(failed.span.begin) {
    if (const auto mention = mention_in(view, failed, family))
      family_ = view.index.origin(*mention);
    if (!family_) return;
    for (const Outline::Statement* claim : closing_claims(view, *family_)) {
      place_ = std::min(place_, claim->span.begin);
      if (claim->keyword == "worlds" && claim->span.begin < failed.span.begin) worlds_ = claim;
    }
  }

  // One that needs a comment, as that of a shadowed constant does, is no clause as it stands.
  void add_clause(std::string_view clause) {
    const std::string line =
        fmt::format("{}{}\n", clause.find(".  % ") == std::string_view::npos ? "" : "% ", clause);
    if (std::ranges::count(clauses_, line) == 0) clauses_.push_back(line);
  }

  // False if the source has no place for it.
  bool add_hypothesis(std::string_view block, std::string_view names, std::string_view outputs,
                      std::string_view type) {
    const std::optional<Occurrence> origin = declaration_of(block);
    if (!origin || (!can_extend(*origin) && !mention_in(view_, *worlds_, block))) return false;
    const OutlinedFile& file = *view_.index.files[origin->file];
    const Span rest{view_.index[*origin].span.end, file.statement_of(origin->mention).span.end};
    const BlockText text = read_block(file.source().text(), rest, file.outline().comments);
    const auto earlier = extensions_.find(std::string(block));
    Extension extension =
        earlier == extensions_.end() ? Extension{*origin, text, text.variables} : earlier->second;
    const auto is_declared = [&](std::string_view name) {
      return declaration_of(name).has_value();
    };
    const std::optional<std::string> some =
        in_names_of(text, names, extension.taken, outputs, is_declared);
    const std::optional<std::string> hypothesis =
        in_names_of(text, names, extension.taken, type, is_declared);
    if (!some || !hypothesis) return false;
    if (!some->empty() && !std::exchange(extension.text.has_some, true)) extension.some = "some ";
    extension.some += *some;
    extension.hypotheses += fmt::format(" {{_ : {}}}", *hypothesis);
    std::ranges::copy(
        read_block(*some, {0, static_cast<std::uint32_t>(some->size())}, {}).variables,
        std::back_inserter(extension.taken));
    extensions_.insert_or_assign(std::string(block), std::move(extension));
    return true;
  }

  std::vector<std::pair<Span, std::string>> replacements() const {
    // Insertions at one place are joined, since editors differ on their order.
    std::map<std::uint32_t, std::string> insertions;
    const bool follows_dot = place_ > 0 && view_.own().source().text()[place_ - 1] == '.';
    if (!clauses_.empty())
      insertions[place_] = fmt::format("{}{}", follows_dot ? "\n" : "", fmt::join(clauses_, ""));
    std::vector<std::pair<Span, std::string>> all;
    for (const auto& [name, extension] : extensions_) {
      if (can_extend(extension.block)) {
        if (!extension.some.empty()) insertions[extension.text.keyword] += extension.some;
        insertions[extension.text.end] += extension.hypotheses;
      } else if (const std::optional<Occurrence> use = mention_in(view_, *worlds_, name)) {
        std::string copy = fmt::format("{}/{}", name, family_name_);
        while (declaration_of(copy)) copy += '\'';
        const OutlinedFile& file = *view_.index.files[extension.block.file];
        insertions[worlds_->span.begin] +=
            fmt::format("%block {}{}{}{}{}.\n", copy,
                        file.text({view_.index[extension.block].span.end, extension.text.keyword}),
                        extension.some, file.text({extension.text.keyword, extension.text.end}),
                        extension.hypotheses);
        all.emplace_back(view_.index[*use].span, copy);
      }
    }
    for (const auto& [place, text] : insertions) all.emplace_back(Span{place, place}, text);
    return all;
  }

 private:
  struct Extension {
    Occurrence block;
    BlockText text;
    std::vector<std::string> taken;
    std::string some;
    std::string hypotheses;
  };

  // That of a block or a constant, as the family's `%worlds` would find it.
  std::optional<Occurrence> declaration_of(std::string_view block) const {
    if (worlds_ == nullptr) return std::nullopt;
    for (std::uint32_t file = view_.file + 1; file-- > 0;) {
      if (const auto mention = view_.index.files[file]->declaration(
              block, Namespace::Constants, file == view_.file ? worlds_->first : UINT32_MAX))
        return Occurrence{file, *mention};
    }
    return std::nullopt;
  }

  // A block that comes before the family cannot mention it, so the family gets a copy.
  bool can_extend(Occurrence block) const {
    return family_ && block.file == view_.file &&
           (family_->file != block.file || family_->mention < block.mention);
  }

  const View& view_;
  std::string_view family_name_;
  std::optional<Occurrence> family_;
  std::uint32_t place_;  // for clauses
  const Outline::Statement* worlds_ = nullptr;
  std::vector<std::string> clauses_;
  std::map<std::string, Extension> extensions_;
};

}  // namespace

CaseEdits edits_for(const View& view, const Outline::Statement& failed,
                    const MissingCases& missing) {
  CaseInserter inserter(view, failed, missing.family);
  std::size_t count = 0;
  // A comment ends a list that was cut. `case_as_code` in the prover gives the form of the others.
  for (const std::string& entry : missing.clauses) {
    if (entry.starts_with('%')) continue;
    ++count;
    const std::vector<std::string> lines = absl::StrSplit(entry, '\n');
    if (lines.size() != 5 || !inserter.add_hypothesis(lines[1], lines[2], lines[3], lines[4]))
      inserter.add_clause(lines[0]);
  }
  const std::string which =
      fmt::format("{}{}", count < missing.clauses.size() ? "first " : "",
                  count == 1 ? "missing case" : fmt::format("{} missing cases", count));
  return {fmt::format("Insert the {} of `{}`", which, missing.family), inserter.replacements()};
}

}  // namespace lfdb::server
