// One file of Eunoia, with those that it includes: the loop over its commands.
#pragma once

#include "eunoia/proofs/proof.h"
#include "eunoia/syntax/declaration_reader.h"

namespace lfdb::eunoia {

class Script {
 public:
  Script(Declarer& declarer, std::string_view text);

  // Reports whatever is wrong.
  void run();

  // Whether Eunoia, or SMT-LIB as a reference file has it, has such a command.
  static bool has_command(std::string_view keyword);

 private:
  enum class FileKind : std::uint8_t { Signature, Proof, Reference };
  // Where a command may stand.
  enum class Use : std::uint8_t { Anywhere, NotAfterProblem, InReference };
  struct Entry {
    Use use;
    std::function<void(Script&, const Command&, Cursor&)> perform;
  };
  struct File {
    std::string path;
    std::string_view text;
    FileKind kind;
    bool has_ended = false;   // at `(exit)`
    bool is_at_start = true;  // all its commands so far are includes
  };

  static const absl::flat_hash_map<std::string_view, Entry>& commands();

  void read_answer(const Command& word);
  void end_proof();
  void run_reporting(const Command& command);
  void perform(const Command& command);
  void pass_over(const Command& command);
  void switch_to(File& file);
  std::string path_named(const Item& string) const;
  void run_nested(File file, Span place);

  void assume(const Command& command);
  void include(Cursor& cursor);
  void reference(Cursor& cursor);
  void add_assertion(const Item& formula);
  void set_option(Cursor& cursor);
  void pop(Cursor& cursor);
  void reset(Cursor& cursor);

  Declarer& declarer_;
  Session& session_;
  Spellings spellings_;
  Names names_;
  TermReader reader_;
  DeclarationReader declarations_;
  const ConstantId goal_;
  std::optional<Proof> proof_;
  Proof::Place place_;
  File outermost_;
  File* file_ = &outermost_;
  std::deque<std::string> nested_texts_;
  Normalization normalization_{.decimals = true, .hexadecimals = true};
  std::vector<std::size_t> pushed_;  // the size of `names_` at each `push`
  bool has_failed_ = false;
  std::optional<Span> unsat_;  // the answer that this proof follows

  // Of a `reference`.
  std::optional<absl::flat_hash_set<Term>> assertions_;
  Term normalizer_ = Term::None;
};

}  // namespace lfdb::eunoia
