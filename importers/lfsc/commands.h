// LFSC's commands, as declarations for the kernel.
#pragma once

#include <string>

#include "import/session.h"
#include "lfsc/reader/elaborator.h"

namespace lfdb::lfsc {

// The name of a rule whose steps are assumptions, and of the predicate on which those are locked.
constexpr std::string_view kTrust = "trust";

// What the commands of one file share.
struct FileState {
  // The file's declarations in this range of ids belong to earlier proofs of a stream, and may be
  // declared again.
  std::uint32_t first_id = 0;
  std::uint32_t first_of_proof = 0;
  std::uint32_t checks = 0;
  std::uint32_t last_check = 0;  // the number in its name
};

class Command {
 public:
  Command(Session& session, Surroundings& surroundings, FileState& file,
          const Statement& statement);

  // Throws `Problem`.
  void run();
  // After a failure: makes the commands that mention what this one declares fail silently.
  void mark_failed();

  // As `Surroundings::condition`.
  ConstantId declare_condition(std::string_view stem, const std::string& note);

 private:
  void declare();
  void define();
  void check();
  void program();
  void evaluate();

  void take_new_name(Namespace space);
  Term with_trust(Term type);
  void declare_family(Term kind);
  // Declares `result_` with this body, or as much of it as its sort allows.
  void declare_body(Typed body, bool is_transparent);
  bool is_reused_unread();
  void commit(const Elaborated& elaborated);
  StatementKey key(std::string_view name);

  Session& session_;
  Surroundings& surroundings_;
  Environment& environment_;
  FileState& file_;
  const Statement& statement_;
  Cursor cursor_;
  std::string_view keyword_;
  std::string name_;
  Namespace space_ = Namespace::Constants;
  Elaborated result_;
  Elaborator elaborator_;
  std::optional<StatementKey> unread_key_;
};

}  // namespace lfdb::lfsc
