#include "query/labels.h"

#include <fmt/format.h>

#include "analysis/families.h"
#include "source/source.h"
#include "twelf/lexer.h"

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

std::string path_text(Library& library, std::span<const ConstantId> path, bool whole) {
  constexpr std::ptrdiff_t kAtEachEnd = 3;
  std::vector<ConstantId> steps;
  for (const ConstantId& id : path) {
    if (&id == &path.front() || &id == &path.back() ||
        library.environment().signature[id].role != Role::Object)
      steps.push_back(id);
  }
  const std::ptrdiff_t hidden = whole ? 0 : std::ssize(steps) - 2 * kAtEachEnd;
  if (hidden > 1) steps.erase(steps.begin() + kAtEachEnd, steps.end() - kAtEachEnd);
  std::vector<std::string> labels;
  for (const ConstantId id : steps) labels.push_back(label_of(library, id));
  if (hidden > 1) labels.insert(labels.begin() + kAtEachEnd, fmt::format("… {} more …", hidden));
  return fmt::format("{}", fmt::join(labels, " → "));
}

bool is_written_backward(Library& library, ConstantId id) {
  const std::string source = library.source_of(id);
  twelf::Statement statement;
  twelf::Lexer(source).read(statement);
  int depth = 0;
  for (const twelf::Token& token : statement.tokens) {
    if (token.kind == twelf::Token::Kind::Equals) break;
    depth += nesting_of(token.kind);
    if (depth == 0 && token.kind == twelf::Token::Kind::BackArrow) return true;
  }
  return false;
}

}  // namespace lfdb
