#include "server/rename.h"

#include <set>

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "memo/settings.h"

namespace lfdb::server {
namespace {

[[noreturn]] void refuse_rename(const std::string& reason) {
  throw ProtocolError(ErrorCode::RequestFailed, reason);
}

NameIndex with_new_name(const NameIndex& index, std::span<const Occurrence> uses,
                        std::string_view name) {
  NameIndex result = index;
  for (auto next = uses.begin(); next != uses.end();) {
    const std::uint32_t number = next->file;
    const OutlinedFile& file = *index.files[number];
    std::string text;
    std::uint32_t done = 0;
    for (; next != uses.end() && next->file == number; ++next) {
      text.append(file.text({done, index[*next].span.begin})).append(name);
      done = index[*next].span.end;
    }
    text.append(file.source().text(), done);
    result.files[number] = std::make_shared<OutlinedFile>(
        std::make_shared<Source>(file.source().path(), std::move(text)), file.language());
  }
  return result;
}

void require_same_meanings(const NameIndex& before, std::span<const Occurrence> uses,
                           std::string_view name) {
  const NameIndex after = with_new_name(before, uses, name);
  for (const Occurrence use : uses) {
    const bool is_one_name = after.files[use.file]->outline().mentions.size() ==
                                 before.files[use.file]->outline().mentions.size() &&
                             after.name(use) == name && after[use].kind <= Mention::Kind::Variable;
    if (!is_one_name) refuse_rename(fmt::format("`{}` is not a name", name));
  }
  for (Occurrence at{0, 0}; at.file < before.files.size(); at = {at.file + 1, 0}) {
    const OutlinedFile& file = *after.files[at.file];
    for (; at.mention < file.outline().mentions.size(); ++at.mention) {
      if (after.name(at) != name && after.name(at) != before.name(uses.front())) continue;
      if (after.origin(at) == before.origin(at)) continue;
      refuse_rename(fmt::format("with that name, `{}` at {}:{} would mean something else",
                                before.name(at), shown_path(file.source().path()),
                                file.source().line_of(after[at].span.begin)));
    }
  }
}

// A binding names predicates and constants too.
void require_unbound(const View& view, std::string_view old_name, std::string_view new_name) {
  const std::shared_ptr<const Source> settings = source_on_disk(view.folder / kProjectFile);
  for (const auto piece : absl::StrSplit(settings->text(), absl::ByAnyChar(" \t\n[]=."))) {
    if (const std::string word(piece); word == old_name || word == new_name)
      refuse_rename(
          fmt::format("{} mentions `{}`, and would then mean something else", kProjectFile, word));
  }
}

}  // namespace

Json prepare_rename(const View& view, const Json& request) {
  const std::optional<Occurrence> at = view.occurrence_at(request.at("position"));
  return at && view.index.origin(*at) ? view.range(view.file, view.index[*at].span) : Json();
}

Json rename(const View& view, const Json& request,
            absl::FunctionRef<std::vector<View>(const std::string& path)> views_of) {
  const std::string name = request.at("newName");
  const std::optional<Occurrence> at = view.occurrence_at(request.at("position"));
  const std::optional<Occurrence> origin = at ? view.index.origin(*at) : std::nullopt;
  if (!origin) refuse_rename("there is no declared name here");
  const bool is_global = view.index[*origin].kind == Mention::Kind::Declaration;
  std::set<std::pair<std::string, std::uint32_t>> done;
  Json changes = Json::object();
  std::vector<View> views =
      is_global ? views_of(view.index.files[origin->file]->source().path()) : std::vector<View>{};
  views.emplace_back(view).file = origin->file;
  for (const View& each : views) {
    const std::vector<Occurrence> uses = each.index.occurrences({each.file, origin->mention});
    require_same_meanings(each.index, uses, name);
    if (is_global) require_unbound(each, view.index.name(*origin), name);
    for (const Occurrence use : uses) {
      if (done.emplace(each.uris[use.file], use.mention).second)
        changes[each.uris[use.file]].push_back(
            {{"range", each.range(use.file, each.index[use].span)}, {"newText", name}});
    }
  }
  return {{"changes", std::move(changes)}};
}

}  // namespace lfdb::server
