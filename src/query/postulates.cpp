#include "query/postulates.h"

#include "analysis/families.h"
#include "analysis/hidden_premises.h"
#include "print/declaration_printer.h"

namespace lfdb {

std::string_view kind_name(Postulate::Kind kind) {
  constexpr std::array<std::string_view, 4> kKinds = {"axiom", "hidden premise", "mapping",
                                                      "shadow"};
  return kKinds.at(static_cast<std::size_t>(kind));
}

PostulateFinder::PostulateFinder(Graph& graph)
    : graph_(graph),
      library_(graph.library()),
      environment_(library_.environment()),
      has_base_(std::ranges::any_of(library_.files(), &PlacedUnit::inherited)) {}

// Whether the constant is part of the signature that the file `user` starts from.
bool PostulateFinder::is_given(ConstantId id, const PlacedUnit* user) {
  const PlacedUnit* home = library_.declaration(id).file;
  return has_base_ ? home->inherited && !user->inherited : home < user;
}

bool PostulateFinder::shadows_base(ConstantId id) {
  if (!has_base_ || library_.declaration(id).file->inherited ||
      environment_.signature[id].role == Role::Predicate)
    return false;
  const ConstantId earlier = environment_.scope.first_namesake(id);
  return library_.declaration(earlier).file->inherited && !graph_.users(id).empty();
}

std::vector<Postulate> PostulateFinder::in_declaration(ConstantId id) {
  const Signature& signature = environment_.signature;
  const DeclarationRow row = library_.declaration(id);
  std::vector<Postulate> found;
  const auto add = [&](Postulate::Kind kind) {
    found.push_back({kind, id,
                     print_classifier(environment_, id, library_.terms_of(id).binder_names),
                     row.file->path, row.line});
  };
  if (signature[id].role == Role::Object) {
    // The stored family spares loading the constant's type, unless it is a definition.
    ConstantId family = environment_.scope.family_of(id);
    if (family != ConstantId::None && is_transparent(signature[family].role))
      family = target_family(signature, signature.classifier(id));
    if (family != ConstantId::None && is_given(family, row.file) && is_indexed(signature, family))
      add(Postulate::Kind::Axiom);
  }
  if (hidden_premises(signature, id, environment_.scope.display(id).implicit) > 0)
    add(Postulate::Kind::HiddenPremise);
  if (shadows_base(id)) add(Postulate::Kind::Shadow);
  return found;
}

std::optional<Postulate> PostulateFinder::in_mapping(ConstantId id) {
  if (!mapping_files_) mapping_files_ = graph_.files_of_notes(NoteKind::Smt);
  const auto found = mapping_files_->find(id);
  if (found == mapping_files_->end() || !is_given(id, found->second)) return std::nullopt;
  return Postulate{Postulate::Kind::Mapping, id, *environment_.scope.note(id, NoteKind::Smt),
                   found->second->path};
}

}  // namespace lfdb
