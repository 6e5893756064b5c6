// What a library adds, without proof, to the signature that it starts from: what allowed.h would
// not allow a solution. That signature is its base or, if it has none, the files before the one in
// question.
#pragma once

#include "store/graph.h"

namespace lfdb {

struct Postulate {
  enum class Kind : std::uint8_t {
    Axiom,          // a constant without a definition, of an indexed family of the signature
    HiddenPremise,  // see analysis/hidden_premises.h
    Mapping,        // an SMT mapping that the signature lacks, and that a verdict read
    Predicate,      // or a program, which the base lacks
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

  // What the declaration is itself, without paths. Without a base, only the fixities and the
  // invisible characters of the file `audited` count, and an axiom does not if `is_covered`.
  std::vector<Postulate> in_declaration(ConstantId id, const LibraryFile* audited,
                                        bool is_covered = false);
  std::optional<Postulate> in_mapping(ConstantId id);
  // Of a constant that an oracle is given by name, which need have no user.
  std::optional<Postulate> in_argument(ConstantId id, const LibraryFile* audited);
  bool has_base() const { return has_base_; }

 private:
  bool is_given(ConstantId id, const LibraryFile* user);
  const LibraryFile* file_of_note(ConstantId id, NoteKind kind);  // of the last one
  bool is_opened_by_signature(ConstantId family);
  bool is_axiom(ConstantId id, const LibraryFile* file, bool is_covered);
  bool is_thawed(ConstantId family);
  bool is_shadow(ConstantId id, const LibraryFile* audited, bool by_name);
  Postulate declared(Postulate::Kind kind, ConstantId id);
  std::optional<Postulate> in_note(ConstantId id, NoteKind note, Postulate::Kind kind,
                                   const LibraryFile* only);

  Graph& graph_;
  Library& library_;
  const Environment& environment_;
  bool has_base_;
  bool distrusts_base_;
  std::optional<absl::flat_hash_set<ConstantId>> thawed_;  // by the library itself
  absl::flat_hash_map<NoteKind, absl::flat_hash_map<ConstantId, const LibraryFile*>> note_files_;
};

}  // namespace lfdb
