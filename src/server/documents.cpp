#include "server/documents.h"

#include <absl/strings/str_replace.h>

namespace lfdb::server {
namespace {

std::string with_line_feeds(const std::string& text) {
  return absl::StrReplaceAll(text, {{"\r\n", "\n"}, {"\r", "\n"}});
}

}  // namespace

std::optional<Occurrence> View::occurrence_at(const Json& position) const {
  const std::optional<std::uint32_t> mention =
      own().mention_at(offset_of(own().source(), position, encoding));
  if (!mention) return std::nullopt;
  return Occurrence{file, *mention};
}

std::shared_ptr<const Source> Documents::source_of(const std::string& path,
                                                   const std::string& text) {
  return std::make_shared<Source>(path, with_line_feeds(text));
}

void Documents::change(Document& document, const Json& changes) const {
  std::shared_ptr<const Source> source = document.source;
  for (const Json& change : changes.get_ref<const Json::array_t&>()) {
    std::string text = with_line_feeds(change.at("text"));
    if (const Json range = change.value("range", Json()); !range.is_null()) {
      const std::uint32_t begin = offset_of(*source, range.at("start"), encoding);
      const std::uint32_t end = std::max(begin, offset_of(*source, range.at("end"), encoding));
      text = std::string(source->text()).replace(begin, end - begin, text);
    }
    source = std::make_shared<Source>(source->path(), std::move(text));
  }
  document.source = std::move(source);
}

View Documents::view(const Project& project, const std::string& path) {
  View result{.encoding = encoding, .folder = project.folder};
  for (const InputFile& file : project.files) {
    if (file.path == path) result.file = static_cast<std::uint32_t>(result.uris.size());
    const auto document = open.find(file.path);
    result.uris.push_back(document == open.end() ? project.uri_of(file.path)
                                                 : document->second.uri);
    result.index.files.push_back(outlined(file));
  }
  return result;
}

std::shared_ptr<const OutlinedFile> Documents::outlined(const InputFile& file) {
  Cached& cached = outlines_[file.path];
  if (const auto document = open.find(file.path); document != open.end()) {
    if (cached.file == nullptr || &cached.file->source() != document->second.source.get())
      cached = {std::make_shared<OutlinedFile>(document->second.source, *file.language)};
    return cached.file;
  }
  std::error_code ignored;
  const std::pair stamp(std::filesystem::last_write_time(file.path, ignored),
                        std::filesystem::file_size(file.path, ignored));
  if (cached.file == nullptr || cached.stamp != stamp)
    cached = {std::make_shared<OutlinedFile>(source_on_disk(file.path), *file.language), stamp};
  return cached.file;
}

std::shared_ptr<const Source> source_on_disk(const std::string& path) {
  try {
    std::error_code ignored;
    return std::make_shared<Source>(
        path, std::filesystem::is_regular_file(path, ignored) ? read_text(path) : "");
  } catch (const InputError&) {
    return std::make_shared<Source>(path, "");
  }
}

}  // namespace lfdb::server
