#include "import/outline.h"

#include <algorithm>

#include "import/language.h"

namespace lfdb {

OutlinedFile::OutlinedFile(std::shared_ptr<const Source> text, const Language& language)
    : source_(std::move(text)), language_(language), outline_(language.outline(source_->text())) {
  for (std::uint32_t i = 0; i < outline_.mentions.size(); ++i) {
    if (outline_.mentions[i].kind == Mention::Kind::Declaration)
      declared_[{name(i), outline_.mentions[i].space}].push_back(i);
  }
}

const Outline::Statement& OutlinedFile::statement_of(std::uint32_t mention) const {
  return *std::ranges::upper_bound(outline_.statements, mention, {}, &Outline::Statement::end);
}

const Outline::Statement* OutlinedFile::statement_at(std::uint32_t offset) const {
  const auto after = std::ranges::upper_bound(
      outline_.statements, offset, {},
      [](const Outline::Statement& statement) { return statement.span.begin; });
  return after != outline_.statements.begin() && offset <= after[-1].span.end ? &after[-1]
                                                                              : nullptr;
}

std::optional<std::uint32_t> OutlinedFile::mention_at(std::uint32_t offset) const {
  const auto after = std::ranges::upper_bound(
      outline_.mentions, offset, {}, [](const Mention& mention) { return mention.span.begin; });
  if (after == outline_.mentions.begin() || offset > after[-1].span.end) return std::nullopt;
  return after - outline_.mentions.begin() - 1;
}

std::optional<std::uint32_t> OutlinedFile::declaration(std::string_view name, Namespace space,
                                                       std::uint32_t before) const {
  const auto found = declared_.find(std::pair(name, space));
  if (found == declared_.end()) return std::nullopt;
  const auto* after = std::ranges::lower_bound(found->second, before);
  if (after == found->second.begin()) return std::nullopt;
  return after[-1];
}

std::optional<Occurrence> NameIndex::origin(Occurrence at) const {
  const Mention& mention = (*this)[at];
  if (mention.kind == Mention::Kind::Declaration) return at;
  if (mention.kind == Mention::Kind::Variable) return Occurrence{at.file, mention.binder};
  if (mention.kind > Mention::Kind::Variable) return std::nullopt;
  const std::uint32_t first = files[at.file]->statement_of(at.mention).first;
  for (std::uint32_t file = at.file + 1; file-- > 0;) {
    if (const auto found =
            files[file]->declaration(name(at), mention.space, file == at.file ? first : UINT32_MAX))
      return Occurrence{file, *found};
  }
  if (mention.kind == Mention::Kind::Global) return std::nullopt;
  Occurrence use{at.file, first};
  while ((*this)[use].kind != mention.kind || name(use) != name(at)) ++use.mention;
  return use;
}

std::vector<Occurrence> NameIndex::occurrences(Occurrence start) const {
  const bool is_global = (*this)[start].kind == Mention::Kind::Declaration;
  const std::string_view wanted = name(start);
  std::vector<Occurrence> found;
  for (Occurrence at = start; at.file < (is_global ? files.size() : start.file + 1);
       at = {at.file + 1, 0}) {
    const OutlinedFile& file = *files[at.file];
    const std::size_t end =
        is_global ? file.outline().mentions.size() : file.statement_of(start.mention).end;
    for (; at.mention < end; ++at.mention) {
      if (file.name(at.mention) == wanted && origin(at) == start) found.push_back(at);
    }
  }
  return found;
}

}  // namespace lfdb
