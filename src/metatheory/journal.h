// What one file adds to a theory, in order: subordinations and claims.
#pragma once

#include <set>

#include <absl/functional/function_ref.h>

#include "metatheory/theory.h"

namespace lfdb::metatheory {

class Journal {
 public:
  struct Entry {
    Assertion assertion;
    Claim::Status status;
    std::string pack;        // of a block's kind
    std::uint32_t position;  // how many of the file's declarations come before it
    std::uint32_t ordinal;   // among the file's claims
  };

  // What a run of files does to the theory that later ones see, apart from its clauses.
  struct Effect {
    std::set<std::pair<ConstantId, ConstantId>> edges;
    std::string claims;
    std::set<std::pair<ConstantId, ConstantId>> aliases;  // clause, family

    friend bool operator==(const Effect&, const Effect&) = default;
  };

  void add_edge(ConstantId lower, ConstantId upper) {
    events_.push_back({Kind::Edge, lower, upper});
  }
  void add_alias(ConstantId clause, ConstantId family) {
    events_.push_back({Kind::Alias, clause, family});
  }
  // The fact's status may still change.
  void add_claim(const Fact& fact, std::uint32_t position, std::uint32_t ordinal) {
    events_.push_back(
        {.kind = Kind::Claim, .fact = &fact, .position = position, .ordinal = ordinal});
  }
  std::string encode(const Signature& signature) const;

  // These throw `StoreError`. The file's constants are in the signature.
  // False if the signature lacks one of its constants, or if the order of its events matters.
  static bool add_effect(std::string_view bytes, const Signature& signature, Effect& effect);
  static void replay(std::string_view bytes, Theory& theory);
  static std::vector<Entry> claims_in(std::string_view bytes, const Signature& signature);

 private:
  enum class Kind : std::uint8_t { Edge, Alias, Claim };
  struct Event {
    Kind kind;
    ConstantId first = ConstantId::None;
    ConstantId second = ConstantId::None;
    const Fact* fact = nullptr;
    std::uint32_t position = 0;
    std::uint32_t ordinal = 0;
  };

  static void read(std::string_view bytes, const Signature& signature,
                   absl::FunctionRef<void(Kind, ConstantId, ConstantId)> pair,
                   absl::FunctionRef<void(Entry&&)> claim);

  std::vector<Event> events_;
};

}  // namespace lfdb::metatheory
