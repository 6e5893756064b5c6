// The interface between a check and the importers.
//
// An importer cuts its text into statements and has `Statements` run each. A statement looks up its
// names in `Names`, elaborates, and hands the result to `Declarations`, which has the kernel check
// it, or to `Directives`. It reads and changes nothing in any other way, so the check knows what
// each statement depends on. The rest of this folder is what they exchange: scopes, and elaborated
// declarations.
#pragma once

#include <functional>
#include <memory>

#include "import/claim.h"
#include "import/elaborated.h"

namespace lfdb {

// Identifies a declaration's source: equal keys elaborate to equal results.
struct StatementKey {
  Address meaning;  // of its tokens and of all that they resolve to
  Address wording;  // of its tokens alone
};

// What its place tells of an LFSC file: whether it may be a solver's output, and so may be cut off.
enum class Origin : std::uint8_t {
  Signature,  // the check has no base, and reads no standard input
  Extension,  // it has one, and other files follow this
  Last,       // it has one, and nothing follows
  Pipe,       // standard input, and nothing follows
};

struct ImportSettings {
  std::uint64_t fuel = 0;
  bool run_queries = false;
  std::vector<std::string> trusted_rules;  // of LFSC, besides `trust`
  bool proves_claims = false;
  Origin origin = Origin::Signature;  // of the file in hand
};

// For an importer's loop over a file.
class Statements {
 public:
  virtual ~Statements() = default;

  // Runs one statement, and reports whatever stops it. Returns whether it ran to its end.
  virtual bool run(Span span, const std::function<void()>& work) = 0;
  // Between statements: lets the check free its terms, which invalidates every handle.
  virtual void tidy() = 0;
  virtual void report(const Problem& problem) = 0;
  // Makes the statements that mention the name fail silently.
  virtual void mark_failed(std::string_view name, Namespace space) = 0;
  // The same for the claims on a family, which may now lack a clause.
  virtual void mark_damaged(ConstantId family) = 0;
};

// For parsers. It records what a statement reads of those before it.
class Names {
 public:
  virtual ~Names() = default;

  virtual Binding resolve(std::string_view name, Namespace space) = 0;
  // Adds to `key` all that a statement can learn from a binding.
  virtual void describe(Binding binding, Hasher& key) = 0;
  // The statement depends on the family's clauses, and on whether it is deterministic.
  virtual void depend_on_clauses(ConstantId family) = 0;
  // The constant's meaning in SMT-LIB, or null.
  virtual const std::string* smt_mapping(ConstantId id) = 0;
  // The statement depends on the predicate's default oracle, or its program.
  virtual void depend_on_default(ConstantId predicate) = 0;
};

// For statements that declare constants: the way to the kernel and to the oracles.
class Declarations : public WitnessSource {
 public:
  // Declares what an earlier check stored under this key, if that still stands.
  virtual ConstantId reuse(const StatementKey& key, Span span) = 0;
  // Has the kernel check a declaration, then declares it. Throws `Problem` if it is refused.
  virtual ConstantId declare(const StatementKey& key, const Elaborated& elaborated, Span span) = 0;
  virtual ConstantId declare_predicate(std::string_view name, Span span) = 0;
  // Has the kernel check a declaration that is not to be kept.
  virtual void check(const Elaborated& elaborated, Span span) = 0;
  // Call before running a proof search. Throws `Problem` if the check may not run one.
  virtual void begin_search(Span span) = 0;
};

// For statements that say something about constants.
class Directives {
 public:
  virtual ~Directives() = default;

  // The note that makes a built-in a predicate's default. Throws `Problem` if there is no such.
  virtual std::string default_oracle(std::string_view builtin,
                                     std::span<const ConstantId> arguments, Span span) = 0;
  virtual void note(ConstantId id, NoteKind kind, std::string value) = 0;
  virtual void claim(Claim claim, Span span) = 0;
  virtual void declare_block(std::string_view name) = 0;
};

// All that an importer is given.
struct Session {
  Environment& environment;
  ImportSettings settings;
  Statements& statements;
  Names& names;
  Declarations& declarations;
  Directives& directives;
};

class Importer {
 public:
  virtual ~Importer() = default;
  // Reads from `begin` to the end of `text`, which is UTF-8 with line feeds.
  virtual void import(std::string_view text, std::uint32_t begin) = 0;
};

}  // namespace lfdb
