#include "query/labels.h"

#include <fmt/format.h>

#include "analysis/families.h"
#include "import/language.h"
#include "source/source.h"

namespace lfdb {

std::string label_of(Library& library, ConstantId id) {
  const Environment& environment = library.environment();
  const std::string_view name = environment.signature[id].name;
  if (!is_anonymous(name) || index_of(id) >= library.size()) return std::string(name);
  const ConstantId family = environment.scope.family_of(id);
  // `-` is also a name for subtraction, which has users.
  if (environment.scope.display(id).fixity.kind != Fixity::Kind::Nonfix ||
      (family != ConstantId::None && !is_indexed(environment.signature, family)))
    return std::string(name);
  return fmt::format("{} (line {})",
                     family == ConstantId::None ? name : environment.signature[family].name,
                     library.declaration(id).line);
}

std::string place_text(const std::string& file, std::uint32_t line) {
  return fmt::format("{}:{}", shown_path(file), line);
}

bool is_shown_on_paths(const Library& library, ConstantId id) {
  return library.environment().signature[id].role != Role::Object;
}

void ShortPath::prepend(ConstantId id) {
  steps_.insert(steps_.begin(), id);
  if (is_whole_ || steps_.size() + hidden_ <= 2 * kAtEachEnd + 1) return;
  hidden_ += steps_.size() - 2 * kAtEachEnd;
  steps_.erase(steps_.begin() + kAtEachEnd, steps_.end() - kAtEachEnd);
}

std::string ShortPath::text(Library& library) const {
  std::vector<std::string> labels;
  for (const ConstantId id : steps_) labels.push_back(label_of(library, id));
  if (hidden_ > 0) labels.insert(labels.begin() + kAtEachEnd, fmt::format("… {} more …", hidden_));
  return fmt::format("{}", fmt::join(labels, " → "));
}

std::string path_text(Library& library, std::span<const ConstantId> path, bool whole) {
  ShortPath shown(whole);
  for (std::size_t i = path.size(); i-- > 0;) {
    if (i == 0 || i + 1 == path.size() || is_shown_on_paths(library, path[i]))
      shown.prepend(path[i]);
  }
  return shown.text(library);
}

bool is_written_backward(Library& library, ConstantId id) {
  return native_language().is_written_backward(library.source_of(id));
}

}  // namespace lfdb
