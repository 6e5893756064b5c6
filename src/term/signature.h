// The constants and predicates in force, in order of declaration.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string_view>

#include <absl/container/flat_hash_set.h>

#include "term/address.h"
#include "term/term.h"

namespace lfdb {

// The numbers are part of addresses.
enum class Role : std::uint8_t {
  Family = 0,
  Object = 1,
  FamilyDefinition = 2,
  Definition = 3,
  Theorem = 4,  // an object whose proof is checked and never unfolded
  Predicate = 5,
  FamilyAbbreviation = 6,  // a defined family with no clauses of its own: search unfolds it
};

constexpr bool is_family(Role role) {
  return role == Role::Family || role == Role::FamilyDefinition || role == Role::FamilyAbbreviation;
}
constexpr bool is_transparent(Role role) {
  return role == Role::Definition || role == Role::FamilyDefinition ||
         role == Role::FamilyAbbreviation;
}
std::string_view role_name(Role role);
std::optional<Role> role_named(std::string_view name);

// What the kernel may know of a constant. A predicate's classifier is `type`.
struct Meaning {
  Term classifier = Term::None;
  Term body = Term::None;  // only if transparent
};

// Tells a constant from the identical declarations before it.
struct Identity {
  Address content;
  std::uint32_t occurrence = 0;

  Address address() const;
  friend bool operator==(const Identity&, const Identity&) = default;
};

struct Constant {
  std::string_view name;
  Address address;
  Role role;
  std::uint32_t occurrence;  // as in its `Identity`
};

class Signature {
 public:
  // Rebuilds, in `terms`, the meaning of a constant that was added without one or unloaded.
  using Loader = std::function<Meaning(ConstantId)>;

  explicit Signature(Terms& terms) : terms_(terms) {}
  Signature(const Signature&) = delete;
  Signature& operator=(const Signature&) = delete;

  Terms& terms() const { return terms_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(entries_.size()); }
  const Constant& operator[](ConstantId id) const { return entries_[index_of(id)].constant; }
  ConstantId find(const Address& address) const;
  // How many declarations with this content there are.
  std::uint32_t occurrences(const Address& content) const;

  Term classifier(ConstantId id) const { return meaning(id).classifier; }
  Term body(ConstantId id) const { return meaning(id).body; }

  // The body, with its head unfolded for as long as that makes it no larger. The last of a chain
  // of aliases thus leads to the first in one step.
  Term short_body(ConstantId id) const;

  // Trusts its caller, which has the kernel's word for the declaration. `name` is copied.
  ConstantId add(std::string_view name, Role role, const Identity& identity, Meaning meaning = {});

  // These two change only how long `add` and `find` take.
  void reserve(std::size_t constants) { by_address_.reserve(constants); }
  void prefetch(const Address& address) const { by_address_.prefetch(address); }

  void set_loader(Loader loader) { loader_ = std::move(loader); }
  // Empties the store of terms. Meanings come back through the loader as they are needed.
  void unload();

 private:
  struct Entry {
    Constant constant;
    std::uint32_t occurrences = 1;  // kept up only in the first of identical declarations
  };

  // A small slot, since loading a large library is mostly the cache misses of this table.
  struct Slot {
    std::uint32_t hash;
    ConstantId id;
  };
  static std::uint32_t hash_of(const Address& address) {
    return static_cast<std::uint32_t>(address.prefix());
  }
  struct SlotHash {
    using is_transparent = void;
    std::size_t operator()(const Slot& slot) const { return slot.hash * 0x9e3779b97f4a7c15U >> 24; }
    std::size_t operator()(const Address& address) const { return (*this)(Slot{hash_of(address)}); }
  };
  struct SlotEqual {
    using is_transparent = void;
    bool operator()(const Slot& a, const Slot& b) const { return a.id == b.id; }
    bool operator()(const Slot& slot, const Address& address) const {
      return slot.hash == hash_of(address) &&
             (*entries)[index_of(slot.id)].constant.address == address;
    }
    const std::deque<Entry>* entries;
  };

  Meaning meaning(ConstantId id) const {
    const Meaning known = meanings_[index_of(id)];
    return known.classifier != Term::None ? known : load(id);
  }
  Meaning load(ConstantId id) const;

  Terms& terms_;
  Loader loader_;
  Arena names_;
  std::deque<Entry> entries_;
  mutable std::vector<Meaning> meanings_;
  mutable std::vector<ConstantId> loaded_;
  mutable absl::flat_hash_map<ConstantId, Term> short_bodies_;  // where they might differ
  absl::flat_hash_set<Slot, SlotHash, SlotEqual> by_address_{0, SlotHash(), SlotEqual{&entries_}};
};

}  // namespace lfdb
