// The texts that the editor has open, and the outlines of all files that have been asked about.
#pragma once

#include <map>

#include "import/outline.h"
#include "server/positions.h"
#include "server/project.h"

namespace lfdb::server {

// Never changed, so another thread may keep a copy.
struct Document {
  std::string uri;  // as the client spells it
  std::int64_t version = 0;
  std::shared_ptr<const Source> source;
  std::shared_ptr<const Project> project;
};

// By real path.
using OpenDocuments = std::map<std::string, Document>;

// One file of a project, among the others.
struct View {
  NameIndex index;
  std::uint32_t file = 0;
  std::vector<std::string> uris;  // of each
  Encoding encoding = Encoding::Utf16;
  std::filesystem::path folder;  // of the project

  const OutlinedFile& own() const { return *index.files[file]; }
  std::optional<Occurrence> occurrence_at(const Json& position) const;
  Json range(std::uint32_t number, Span span) const {
    return range_of(index.files[number]->source(), span, encoding);
  }
  Json location(Occurrence at) const {
    return {{"uri", uris[at.file]}, {"range", range(at.file, index[at].span)}};
  }
};

class Documents {
 public:
  OpenDocuments open;
  Encoding encoding = Encoding::Utf16;

  // With line feeds alone.
  static std::shared_ptr<const Source> source_of(const std::string& path, const std::string& text);
  // Applies the `contentChanges` of a notification: all of them or, if it throws, none.
  void change(Document& document, const Json& changes) const;
  View view(const Project& project, const std::string& path);

 private:
  struct Cached {
    std::shared_ptr<const OutlinedFile> file;
    std::pair<std::filesystem::file_time_type, std::uintmax_t> stamp;  // if it is from the disk
  };

  std::shared_ptr<const OutlinedFile> outlined(const InputFile& file);

  absl::flat_hash_map<std::string, Cached> outlines_;
};

// An empty text if it cannot be read.
std::shared_ptr<const Source> source_on_disk(const std::string& path);

}  // namespace lfdb::server
