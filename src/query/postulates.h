// What a library adds, without proof, to the signature that it starts from. That signature is its
// base or, if it has none, the files before the one in question.
#pragma once

#include "store/graph.h"

namespace lfdb {

struct Postulate {
  enum class Kind : std::uint8_t {
    Axiom,          // a constant without a definition, of an indexed family of the signature
    HiddenPremise,  // see analysis/hidden_premises.h
    Mapping,        // an SMT mapping of a constant of the signature, which a verdict read
    Shadow,         // a constant in use that takes the name of one of the base
  };

  Kind kind;
  ConstantId constant;
  std::string text;  // its type, or its mapping
  std::string file;
  std::uint32_t line = 0;        // 0 for a mapping
  std::vector<ConstantId> path;  // to the constant, or to the declaration that read the mapping
};

std::string_view kind_name(Postulate::Kind kind);

class PostulateFinder {
 public:
  explicit PostulateFinder(Graph& graph);

  // What the declaration is itself, without paths.
  std::vector<Postulate> in_declaration(ConstantId id);
  std::optional<Postulate> in_mapping(ConstantId id);

 private:
  bool is_given(ConstantId id, const PlacedUnit* user);
  bool shadows_base(ConstantId id);

  Graph& graph_;
  Library& library_;
  const Environment& environment_;
  bool has_base_;
  std::optional<absl::flat_hash_map<ConstantId, const PlacedUnit*>> mapping_files_;
};

}  // namespace lfdb
