// The metatheory's stored records. docs/storage.md gives their fields, and decoding throws
// `StoreError`.
#pragma once

#include <absl/functional/function_ref.h>

#include "metatheory/theory.h"

namespace lfdb::metatheory {

// What one file adds to a theory, in order: subordinations and claims.
struct Journal {
  struct Entry {
    Assertion assertion;
    Claim::Status status;
    std::string pack;        // of a block's kind
    std::uint32_t position;  // how many of the file's declarations come before it
    std::uint32_t ordinal;   // among the file's claims
  };
  struct Event {
    enum class Kind : std::uint8_t { Edge, Alias, Claim };

    Kind kind;
    ConstantId first = ConstantId::None;   // the lower family, or the clause
    ConstantId second = ConstantId::None;  // the family that gains it
    std::optional<Entry> claim;

    // The families that it adds to.
    absl::InlinedVector<ConstantId, 2> subjects() const;
  };

  std::string encode(const Signature& signature) const;
  static Journal decode(std::string_view bytes,
                        absl::FunctionRef<ConstantId(const Address&)> resolve);
  // For these two, the signature has the constants of all events. The file's own are those that
  // the theory lacks, before `end`.
  static void replay(std::string_view bytes, Theory& theory, std::uint32_t end = UINT32_MAX);
  static std::vector<Entry> claims_in(std::string_view bytes, const Signature& signature);

  std::vector<Event> events;
};

// Without a block's kind.
std::string encode_assertion(const Assertion& assertion, const Signature& signature);

std::string encode_splits(std::vector<std::uint32_t> splits, const Signature& signature);
std::vector<std::uint32_t> decode_splits(std::string_view bytes);

}  // namespace lfdb::metatheory
