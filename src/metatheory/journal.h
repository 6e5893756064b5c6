// What one file adds to a theory, in order: subordinations and claims.
#pragma once

#include <set>

#include <absl/functional/function_ref.h>

#include "metatheory/theory.h"
#include "source/name_map.h"

namespace lfdb::metatheory {

class RecordReader;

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
    struct Shared {
      std::set<std::pair<ConstantId, ConstantId>> edges;
      std::string claims;
      std::set<std::pair<ConstantId, ConstantId>> aliases;  // clause, family

      friend bool operator==(const Shared&, const Shared&) = default;
    };
    Shared shared;  // without the events whose subjects are all the run's own
    bool has_own_claims = false;
  };

  // The bytes of a constant's address, or the name of a block.
  struct Topic {
    std::string_view text;
    bool is_block = false;

    Address address() const { return Address::from_bytes(text).value(); }
    friend bool operator==(const Topic&, const Topic&) = default;
    template <typename State>
    friend State AbslHashValue(State state, const Topic& topic) {
      return State::combine(std::move(state), hashable(topic.text));
    }
  };
  // An event adds to what is known of its subjects, and mentions the others.
  struct Mentions {
    std::vector<Topic> subjects;
    std::vector<Topic> others;
    std::optional<Directive> directive;  // of a claim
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

  // These throw `StoreError`.
  // False if the signature lacks a constant of a shared event, or if the order of events matters.
  static bool add_effect(std::string_view bytes, const Signature& signature,
                         absl::FunctionRef<bool(const Address&)> is_own, Effect& effect);
  // For these two, the signature has the constants of all events.
  static void replay(std::string_view bytes, Theory& theory);
  static std::vector<Entry> claims_in(std::string_view bytes, const Signature& signature);
  // The journal of the events for which `keeps` is true. It needs no signature.
  static std::string filter(std::string_view bytes, absl::FunctionRef<bool(const Mentions&)> keeps);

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

  using VisitPair = absl::FunctionRef<void(Kind, ConstantId, ConstantId)>;
  using VisitClaim = absl::FunctionRef<void(Entry&&)>;
  static void read_event(RecordReader& reader, VisitPair pair, VisitClaim claim);
  static void read(RecordReader reader, VisitPair pair, VisitClaim claim);

  std::vector<Event> events_;
};

}  // namespace lfdb::metatheory
