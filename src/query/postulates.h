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
    Shadow,         // a constant in use whose name is, or may look like, one of the signature
    Fixity,         // a new fixity of a constant of the signature
  };

  // Whether it changes only how a statement reads.
  bool is_shadow() const { return kind >= Kind::Shadow; }

  Kind kind;
  ConstantId constant;
  std::string text;  // its type, mapping or fixity
  std::string file;
  std::uint32_t line = 0;        // 0 for a mapping or a fixity
  std::vector<ConstantId> path;  // to the constant, or to the declaration that read the mapping
};

std::string_view kind_name(Postulate::Kind kind);

class PostulateFinder {
 public:
  explicit PostulateFinder(Graph& graph);

  // What the declaration is itself, without paths. Libraries often reuse names, so without a base
  // only the shadows of the file `audited` count.
  std::vector<Postulate> in_declaration(ConstantId id, const LibraryFile* audited);
  std::optional<Postulate> in_mapping(ConstantId id);
  // Of a constant that an oracle is given by name, which need have no user.
  std::optional<Postulate> in_argument(ConstantId id, const LibraryFile* audited);

 private:
  bool is_given(ConstantId id, const LibraryFile* user);
  bool is_shadow(ConstantId id, const LibraryFile* audited);
  Postulate declared(Postulate::Kind kind, ConstantId id);
  std::optional<Postulate> in_note(ConstantId id, NoteKind note, Postulate::Kind kind,
                                   const LibraryFile* only);

  Graph& graph_;
  Library& library_;
  const Environment& environment_;
  bool has_base_;
  absl::flat_hash_map<NoteKind, absl::flat_hash_map<ConstantId, const LibraryFile*>> note_files_;
};

}  // namespace lfdb
