// The interface between a run of the checker and the importers.
#pragma once

#include <functional>
#include <memory>

#include "elab/elaborated.h"

namespace lfdb {

// Identifies a declaration's source: equal keys elaborate to equal results.
struct StatementKey {
  Address meaning;  // of its tokens and of all that they resolve to
  Address wording;  // of its tokens alone
};

struct ImportSettings {
  std::uint64_t fuel = 0;
  bool run_queries = false;
  std::vector<std::string> trusted_rules;  // of LFSC
  bool expects_proof = false;              // an empty LFSC file is then an error
};

// All that an importer reads or changes goes through here, so that the run knows what each
// statement and each file depends on.
class Session : public WitnessSource {
 public:
  virtual Environment& environment() = 0;
  virtual const ImportSettings& settings() = 0;

  // Runs one statement, and reports whatever stops it. Returns whether it ran to its end.
  virtual bool statement(Span span, const std::function<void()>& work) = 0;
  // Between statements: lets the run free its terms, which invalidates every handle.
  virtual void tidy() = 0;
  virtual void report(const Problem& problem) = 0;

  virtual Binding resolve(std::string_view name, Namespace space) = 0;
  // Adds to `key` all that a statement can learn from a binding.
  virtual void describe(Binding binding, Hasher& key) = 0;
  // The statement depends on the family's clauses, and on whether it is deterministic.
  virtual void depend_on_clauses(ConstantId id) = 0;
  // The statement depends on the predicate's default oracle, or its program.
  virtual void depend_on_default(ConstantId predicate) = 0;
  // Call before running a proof search. Throws `Problem` if the run may not.
  virtual void begin_search(Span span) = 0;

  // Declares what an earlier run checked under this key, if that still stands.
  virtual ConstantId reuse(const StatementKey& key, Span span) = 0;
  // Has the kernel check a declaration, then declares it. Throws `Problem` if it is refused.
  virtual ConstantId declare(const StatementKey& key, const Elaborated& elaborated, Span span) = 0;
  virtual ConstantId declare_predicate(std::string_view name, Span span) = 0;
  // Has the kernel check a declaration that is not to be kept.
  virtual void check(const Elaborated& elaborated, Span span) = 0;
  // The note that makes a built-in a predicate's default. Throws `Problem` if there is no such.
  virtual std::string default_oracle(std::string_view builtin,
                                     std::span<const ConstantId> arguments, Span span) = 0;
  virtual void note(ConstantId id, NoteKind kind, std::string value) = 0;
  virtual void claim(Claim claim, Span span) = 0;
  virtual void declare_block(std::string_view name) = 0;
  // Makes the statements that mention the name fail silently.
  virtual void mark_failed(std::string_view name, Namespace space) = 0;
};

class Importer {
 public:
  virtual ~Importer() = default;
  // `text` is UTF-8 with line feeds.
  virtual void import(std::string_view text) = 0;
};

}  // namespace lfdb
