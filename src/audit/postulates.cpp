#include "audit/postulates.h"

#include <absl/strings/ascii.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "analysis/hidden_premises.h"
#include "audit/allowed.h"
#include "print/declaration_printer.h"

namespace lfdb {

namespace {

// Unicode's default ignorable code points, but for those that are not assigned.
bool has_invisible_character(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 17> kRanges = {
      {{"\u00ad", "\u00ad"},
       {"\u034f", "\u034f"},
       {"\u061c", "\u061c"},
       {"\u115f", "\u1160"},
       {"\u17b4", "\u17b5"},
       {"\u180b", "\u180f"},
       {"\u200b", "\u200f"},
       {"\xe2\x80\xaa", "\xe2\x80\xae"},
       {"\u2060", "\u206f"},
       {"\u3164", "\u3164"},
       {"\ufe00", "\ufe0f"},
       {"\ufeff", "\ufeff"},
       {"\uffa0", "\uffa0"},
       {"\U0001bca0", "\U0001bca3"},
       {"\U0001d173", "\U0001d17a"},
       {"\U000e0001", "\U000e007f"},
       {"\U000e0100", "\U000e01ef"}}};
  for (; !name.empty(); name.remove_prefix(1)) {
    const auto starts_within = [&](const auto& range) {
      return range.first <= name && name.substr(0, range.second.size()) <= range.second;
    };
    if (!absl::ascii_isascii(name[0]) && std::ranges::any_of(kRanges, starts_within)) return true;
  }
  return false;
}

}  // namespace

std::string_view kind_name(Postulate::Kind kind) {
  constexpr std::array<std::string_view, 6> kKinds = {"axiom",     "hidden premise", "mapping",
                                                      "predicate", "shadow",         "fixity"};
  return kKinds.at(static_cast<std::size_t>(kind));
}

PostulateFinder::PostulateFinder(Graph& graph)
    : graph_(graph),
      library_(graph.library()),
      environment_(library_.environment()),
      has_base_(std::ranges::any_of(library_.files(), &LibraryFile::inherited)),
      distrusts_base_(library_.row().is_foreign()) {}

// Whether the constant is part of the signature that the file `user` starts from.
bool PostulateFinder::is_given(ConstantId id, const LibraryFile* user) {
  const LibraryFile* home = library_.declaration(id).file;
  return has_base_ ? home->inherited && !user->inherited : home < user;
}

bool PostulateFinder::is_thawed(ConstantId family) {
  if (!thawed_) {
    thawed_.emplace();
    for (const ClaimRow& claim : graph_.claims()) {
      if (claim.directive != "thaw" ||
          std::ranges::any_of(library_.units(), [&](const LibraryUnit& unit) {
            return unit.unit == claim.unit && unit.inherited;
          }))
        continue;
      thawed_->insert(claim.families.begin(), claim.families.end());
    }
  }
  return thawed_->contains(family);
}

// A plain variable or a sort is none, unless its family had to be thawed for it.
bool PostulateFinder::is_axiom(ConstantId id, const LibraryFile* file, bool is_covered) {
  const Signature& signature = environment_.signature;
  // The stored family spares loading the constant's type, unless it is a definition.
  ConstantId family = environment_.scope.family_of(id);
  if (family != ConstantId::None && is_transparent(signature[family].role))
    family = target_family(signature, signature.classifier(id));
  if (family == ConstantId::None) return false;
  if (distrusts_base_ && file->inherited) return is_indexed(signature, family);
  const auto has = [&](ConstantId other) { return is_given(other, file); };
  if (!has(family) ||
      !(is_thawed(family) || (is_indexed(signature, family) && (has_base_ || !is_covered))))
    return false;
  // A goal's clauses count only in a proof of totality.
  const auto is_open = [&](ConstantId opened) {
    return is_opened_by_signature(opened) &&
           (is_covered || is_open_to(environment_.scope, opened, kOpenToConstants));
  };
  return objection_to({Addition::Constant{Role::Object, signature.classifier(id)}},
                      {environment_, has, is_open}) != nullptr;
}

bool PostulateFinder::is_opened_by_signature(ConstantId family) {
  const LibraryFile* opener = file_of_note(family, NoteKind::Open);
  return opener != nullptr && (has_base_ ? opener->inherited && !distrusts_base_
                                         : opener == library_.declaration(family).file);
}

const LibraryFile* PostulateFinder::file_of_note(ConstantId id, NoteKind kind) {
  if (!note_files_.contains(kind)) note_files_[kind] = graph_.files_of_notes(kind);
  return note_files_[kind][id];
}

bool PostulateFinder::is_shadow(ConstantId id, const LibraryFile* audited, bool by_name) {
  const LibraryFile* file = library_.declaration(id).file;
  if (has_base_ ? file->inherited : file != audited) return false;
  const Constant& constant = environment_.signature[id];
  const Scope& scope = environment_.scope;
  ConstantId earlier = scope.first_namesake(id);
  if (const ConstantId literals = scope.reader_of(constant.name);
      literals != ConstantId::None && !is_law_of_comparison(environment_.signature, id))
    earlier = std::min(earlier, scope.first_namesake(literals));
  return constant.role != Role::Predicate &&
         ((by_name && earlier != id && is_given(earlier, file)) ||
          has_invisible_character(constant.name));
}

Postulate PostulateFinder::declared(Postulate::Kind kind, ConstantId id) {
  const DeclarationRow row = library_.declaration(id);
  return {kind, id, print_classifier(environment_, id, library_.terms_of(id).binder_names),
          row.file->path, row.line};
}

std::vector<Postulate> PostulateFinder::in_declaration(ConstantId id, const LibraryFile* audited,
                                                       bool is_covered) {
  const Signature& signature = environment_.signature;
  const DeclarationRow row = library_.declaration(id);
  std::vector<Postulate> found;
  const auto add = [&](Postulate::Kind kind) { found.push_back(declared(kind, id)); };
  const Role role = signature[id].role;
  if (role == Role::Object && is_axiom(id, row.file, is_covered)) add(Postulate::Kind::Axiom);
  if (role == Role::Predicate && has_base_ && !row.file->inherited) add(Postulate::Kind::Predicate);
  if (!is_family(role) &&
      hidden_premises(signature, id, environment_.scope.display(id).implicit) > 0)
    add(Postulate::Kind::HiddenPremise);
  if (is_shadow(id, audited, has_base_) && !graph_.users(id).empty()) add(Postulate::Kind::Shadow);
  if (std::optional<Postulate> fixity =
          in_note(id, NoteKind::Fixity, Postulate::Kind::Fixity, has_base_ ? nullptr : audited))
    found.push_back(std::move(*fixity));
  return found;
}

std::optional<Postulate> PostulateFinder::in_argument(ConstantId id, const LibraryFile* audited) {
  if (!is_shadow(id, audited, true)) return std::nullopt;
  return declared(Postulate::Kind::Shadow, id);
}

std::optional<Postulate> PostulateFinder::in_mapping(ConstantId id) {
  return in_note(id, NoteKind::Smt, Postulate::Kind::Mapping, nullptr);
}

// If `only` is given, the note must be in that file.
std::optional<Postulate> PostulateFinder::in_note(ConstantId id, NoteKind note,
                                                  Postulate::Kind kind, const LibraryFile* only) {
  const std::string* text = environment_.scope.note(id, note);
  if (text == nullptr) return std::nullopt;
  const LibraryFile* file = file_of_note(id, note);
  if (file == nullptr || (only != nullptr && file != only)) return std::nullopt;
  // Over a base, to map one's own constant is no better than to map the base's.
  const bool is_own_mapping =
      has_base_ && note == NoteKind::Smt && (!file->inherited || distrusts_base_);
  if (!is_own_mapping && !is_given(id, file)) return std::nullopt;
  return Postulate{kind, id, *text, file->path};
}

}  // namespace lfdb
