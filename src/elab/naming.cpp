#include "elab/naming.h"

#include "analysis/families.h"

namespace lfdb {

std::vector<const Syntax*> nodes_of(std::span<const Written> parts) {
  std::vector<const Syntax*> nodes;
  const auto add = [&](const Syntax* first, const Syntax* second) {
    if (first != nullptr) nodes.push_back(first);
    if (second != nullptr) nodes.push_back(second);
  };
  for (const Written& part : parts) add(part.classifier, part.body);
  // NOLINTNEXTLINE(modernize-loop-convert): it grows.
  for (std::size_t next = 0; next < nodes.size(); ++next)
    add(nodes[next]->first, nodes[next]->second);
  return nodes;
}

void Naming::name(Readback& readback) {
  if (taken_.empty()) {
    for (const Syntax* node : nodes_of(parts_)) taken_.insert(node->name);
  }
  Evaluator& evaluator = unifier_.evaluator();
  for (const auto& [head, type] : readback.context()) {
    if (head->tag != Tag::Meta || !head->variable->name.empty()) continue;
    const ConstantId family = target_family(evaluator.signature(), type);
    const std::string* names =
        family == ConstantId::None ? nullptr : scope_.note(family, NoteKind::Name);
    const std::string stem =
        names == nullptr || names->empty() ? "X" : names->substr(0, names->find(' '));
    std::string name = stem;
    while (taken_.contains(name) || scope_.lookup(name).state != Binding::State::Undeclared)
      name = stem + std::to_string(++suffixes_[stem]);
    taken_.insert(head->variable->name = evaluator.arena().copy(std::string_view(name)));
  }
}

void Naming::name_indices() {
  if (std::exchange(has_named_indices_, true)) return;
  Readback readback(unifier_);
  for (const Value* variable : reconstruction_.free_variables()) {
    if (variable != nullptr && variable->tag == Tag::Free) readback.include(variable);
  }
  name(readback);
}

}  // namespace lfdb
