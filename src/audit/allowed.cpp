#include "audit/allowed.h"

#include "analysis/families.h"

namespace lfdb {

bool is_open_to(const Scope& scope, ConstantId family, std::string_view what) {
  return std::ranges::any_of(scope.notes(family), [&](const Note& note) {
    return note.kind == NoteKind::Open && note.value == what;
  });
}

namespace {

// An oracle that is a program knows constants by name.
bool has_name(const GivenSignature& given, std::string_view name) {
  const Signature& signature = given.environment.signature;
  for (std::uint32_t i = 0; i < signature.size() && given.has(ConstantId{i}); ++i) {
    if (signature[ConstantId{i}].name == name) return true;
  }
  return false;
}

const char* objection_to_object(const Addition::Constant& constant, const GivenSignature& given) {
  const ConstantId family = target_family(given.environment.signature, constant.classifier);
  if (family == ConstantId::None) return "a constant of a built-in type";
  if (!given.has(family)) return nullptr;
  if (!given.is_open(family)) return "a constant or a clause of a family that is not open";
  const bool is_named = constant.name != "-" && constant.name != "_" && !constant.name.empty();
  return is_named && is_open_to(given.environment.scope, family, kOpenToConstants) &&
                 has_name(given, constant.name)
             ? "a constant of an open family under a name that the challenge has"
             : nullptr;
}

bool is_harmless_directive(std::string_view directive) {
  constexpr std::array<std::string_view, 9> kOthers = {"block",  "subord",      "freeze",
                                                       "assert", "prove",       "establish",
                                                       "query",  "querytabled", "fquery"};
  return is_theorem_directive(directive) || is_advice(directive) ||
         std::ranges::count(kOthers, directive) > 0;
}

}  // namespace

const char* objection_to(const Addition& addition, const GivenSignature& given) {
  if (const auto* constant = std::get_if<Addition::Constant>(&addition.what)) {
    const Role role = constant->role;
    if (role == Role::Object || constant->is_clause) return objection_to_object(*constant, given);
    return is_transparent(role) || role == Role::Theorem || role == Role::Family
               ? nullptr
               : "a predicate or a program";
  }
  if (const auto* note = std::get_if<Addition::Note>(&addition.what)) {
    if (note->kind == NoteKind::Fixity || note->kind == NoteKind::Name) return nullptr;
    if (note->kind == NoteKind::Deterministic && !given.has(note->subject)) return nullptr;
    return "this directive";
  }
  return is_harmless_directive(std::get<Addition::Directive>(addition.what).name)
             ? nullptr
             : "this directive";
}

}  // namespace lfdb
