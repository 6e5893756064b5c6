// The interface between a check and the importers.
//
// An importer cuts its text into statements and has `Statements` run each. A statement looks up its
// names in the environment, elaborates, and hands the result to `Declarations`, which has the
// kernel check it, or to `Directives`. It changes nothing in any other way, and the scope tells the
// check what it has read. The rest of this folder is what they exchange: scopes, and elaborated
// declarations.
#pragma once

#include <functional>
#include <memory>

#include "import/elaborated.h"
#include "import/goal.h"

namespace lfdb {

// Identifies a declaration's source: equal keys elaborate to equal results.
struct StatementKey {
  Address meaning;  // of its tokens and of all that it has looked up
  Address wording;  // of its tokens alone
};

// What its place tells of a file in a solvers' language: whether it may be a solver's output, and
// so may be cut off.
enum class Origin : std::uint8_t {
  Signature,  // the check has no base, and reads no standard input
  Extension,  // it has one, and other files follow this
  Last,       // it has one, and nothing follows
  Pipe,       // standard input, and nothing follows
};

struct ImportSettings {
  std::uint64_t fuel = 0;
  bool run_queries = false;
  std::vector<std::string> trusted_rules;  // besides `trust`
  bool proves_claims = false;
  // Of the file in hand.
  Origin origin = Origin::Signature;
  std::string path;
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
  // The text of a file that a statement names, which a solution may not do. Throws `Problem`.
  virtual std::string read_file(const std::string& path, Span span) = 0;
  // The same, but none if the check or its base has read that file already. `is_listed` says that
  // `Language::includes` has named it.
  virtual std::optional<std::string> include(const std::string& path, bool is_listed,
                                             Span span) = 0;
};

// For statements that declare constants: the way to the kernel and to the oracles.
class Declarations : public WitnessSource {
 public:
  // For a statement whose tokens have this digest. The more it has looked up by now, the fewer
  // conditions it needs.
  virtual StatementKey key_for(const Address& wording) = 0;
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
  // It is tried after all the files.
  virtual void goal(ChallengeGoal goal, Span span) = 0;
  virtual void declare_block(std::string_view name) = 0;
};

// All that an importer is given.
struct Session {
  Environment& environment;
  ImportSettings settings;
  Statements& statements;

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
