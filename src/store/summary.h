// Two blobs: what a unit adds to an environment, and what a result depended on.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "import/claim.h"
#include "import/scope.h"

namespace lfdb {

// A declaration without its terms. Its name lives in the signature or in a blob.
struct Declared {
  std::string_view name;
  Role role = Role::Object;
  Style style = Style::Plain;
  std::uint32_t implicit = 0;
  Identity identity;
  std::optional<Address> family;  // that it is a clause of

  friend bool operator==(const Declared&, const Declared&) = default;
};

// `meaning` may be left to the signature's loader.
ConstantId add_to(Environment& environment, const Declared& declared, Meaning meaning = {});

struct Summary {
  struct Block {
    std::string name;
    std::uint32_t position;  // how many declarations come before it
  };
  struct Note {
    Address subject;
    NoteKind kind;
    std::string value;
    friend bool operator==(const Note&, const Note&) = default;
  };
  struct Warning {
    std::uint32_t begin;
    std::uint32_t end;
    std::string message;
  };

  std::vector<Declared> declarations;
  std::vector<Block> blocks;
  std::vector<Note> notes;
  std::vector<Warning> warnings;
  std::array<std::uint32_t, 3> claims{};  // by status
  bool has_verdicts = false;
  std::vector<std::uint64_t> assumed;  // a short hash of each assumed judgement, for counting

  std::string encode() const;
  // The result points into `bytes`.
  static Summary decode(std::string_view bytes);

  // Whether each declaration would come after as many identical ones as it did.
  bool fits(const Signature& signature) const;
  void add_to(Environment& environment) const;
  // Visits its blocks and declarations, as the source has them.
  void in_order(auto visit_block, auto visit_declaration) const {
    auto block = blocks.begin();
    for (std::size_t i = 0; i <= declarations.size(); ++i) {
      for (; block != blocks.end() && block->position <= i; ++block) visit_block(*block);
      if (i < declarations.size()) visit_declaration(declarations[i]);
    }
  }
};

struct Conditions {
  std::vector<Observation> observations;
  Address findings;  // a digest of what was found

  // Empty if there are no observations.
  std::string encode() const;
  // The result points into `bytes`.
  static Conditions decode(std::string_view bytes);
};

}  // namespace lfdb
