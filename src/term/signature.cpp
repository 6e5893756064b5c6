#include "term/signature.h"

#include <array>
#include <stdexcept>

#include "term/definitions.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

constexpr std::array<std::string_view, 7> kRoleNames = {
    "family",  "object",    "family-definition",  "definition",
    "theorem", "predicate", "family-abbreviation"};

}  // namespace

std::string_view role_name(Role role) { return kRoleNames.at(static_cast<std::size_t>(role)); }

std::optional<Role> role_named(std::string_view name) {
  const auto* found = std::ranges::find(kRoleNames, name);
  if (found == kRoleNames.end()) return std::nullopt;
  return static_cast<Role>(found - kRoleNames.begin());
}

Address Identity::address() const {
  if (occurrence == 0) return content;
  return Hasher().text("repeated constant").address(content).number(occurrence).finish();
}

ConstantId Signature::find(const Address& address) const {
  const auto found = by_address_.find(address);
  return found == by_address_.end() ? ConstantId::None : found->id;
}

std::uint32_t Signature::occurrences(const Address& content) const {
  const ConstantId first = find(content);
  return first == ConstantId::None ? 0 : entries_[index_of(first)].occurrences;
}

ConstantId Signature::add(std::string_view name, Role role, const Identity& identity,
                          Meaning meaning) {
  const ConstantId id{size()};
  const Address address = identity.address();
  // The paper's side condition c ∉ Dom(Σ).
  if (by_address_.contains(address)) {
    throw std::invalid_argument("`" + std::string(name) + "` is in the signature already");
  }
  if (identity.occurrence > 0) {
    const ConstantId first = find(identity.content);
    if (first != ConstantId::None) entries_[index_of(first)].occurrences = identity.occurrence + 1;
  }
  entries_.push_back({{names_.copy(name), address, role, identity.occurrence}});
  by_address_.insert({hash_of(address), id});
  meanings_.push_back(meaning);
  if (meaning.classifier != Term::None) loaded_.push_back(id);
  return id;
}

Term Signature::short_body(ConstantId id) const {
  Term inner = body(id);
  std::uint32_t parameters = 0;
  for (; terms_[inner].form == Form::Lambda; inner = terms_[inner].body()) ++parameters;
  const auto may_shorten = [this](const Node& node) {
    return is_folded(*this, node) && !node.heavy();
  };
  if (!may_shorten(terms_[inner])) return body(id);
  if (const auto found = short_bodies_.find(id); found != short_bodies_.end()) return found->second;
  guard_stack();
  // Each step is smaller, or as large and has an earlier head.
  for (Node node = terms_[inner]; may_shorten(node); node = terms_[inner]) {
    const Term definition = short_body(node.constant());
    if (terms_[definition].heavy()) break;
    const Term next = eliminate(terms_, definition, node.children());
    const Node after = terms_[next];
    if (after.weight > node.weight ||
        (after.weight == node.weight && is_folded(*this, after) && after.head >= node.head))
      break;
    inner = next;
  }
  for (; parameters > 0; --parameters) inner = terms_.lambda(inner);
  return short_bodies_[id] = inner;
}

Meaning Signature::load(ConstantId id) const {
  const Meaning meaning = loader_(id);
  meanings_[index_of(id)] = meaning;
  loaded_.push_back(id);
  return meaning;
}

void Signature::unload() {
  for (const ConstantId id : loaded_) meanings_[index_of(id)] = {};
  loaded_.clear();
  short_bodies_.clear();
  terms_.clear();
}

}  // namespace lfdb
