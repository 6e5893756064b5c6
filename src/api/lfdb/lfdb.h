// lfdb's C++ interface. Link with lfdb::lfdb, from find_package(lfdb).
//
// A program written against it keeps compiling and working in later versions, which may add
// members at the ends of these structs and enumerations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace lfdb::api {

// A file, the database, a binding or a name is unusable, or a limit is exceeded.
class Error : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Terms are source text, with definitions unfolded.
struct Question {
  struct Variable {
    std::string name;
    std::string type;
  };
  std::string predicate;
  std::vector<Variable> context;
  std::string subject;  // empty if a witness is wanted
  std::string type;
};

enum class Verdict : std::uint8_t { Holds, Fails, Unknown };

struct Answer {
  Verdict verdict = Verdict::Unknown;
  std::string evidence;
  std::string witness;  // if one is wanted; the kernel checks it
};

// It runs on another thread than its caller's, one question at a time. If it throws, the
// question is undecided and nothing is stored.
using Oracle = std::function<Answer(const Question&)>;

struct CheckResult {
  enum class Status : std::uint8_t { Accepted, Rejected, Undecided };
  struct Diagnostic {
    bool is_error = true;
    std::string file;
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    std::string message;
  };
  Status status = Status::Rejected;
  std::size_t checked = 0;  // declarations
  std::size_t reused = 0;
  std::size_t oracle_calls = 0;
  std::size_t steps_assumed = 0;
  std::size_t claims_unchecked = 0;
  std::size_t claims_assumed = 0;
  std::vector<Diagnostic> diagnostics;
};

// A verdict that a declaration rests on.
struct Reliance {
  std::int64_t id = 0;
  std::string predicate;
  std::string subject;
  std::string standing;  // holds, confirmed, untrusted, stale, assumed or revoked
  std::string oracle;
  std::string evidence;
  std::vector<std::string> path;  // to the declaration that asked
};

// Something that a declaration rests on, and that nothing proves.
struct Postulate {
  std::string name;
  std::string kind;  // axiom, hidden premise, mapping, predicate, shadow or fixity
  std::string text;  // its type, mapping or fixity
  std::string file;
  std::uint32_t line = 0;
  std::vector<std::string> path;
};

// A directive such as `%total`.
struct Claim {
  std::string directive;  // without the percent sign
  std::string status;     // checked, assumed or unchecked
  std::string text;
  std::vector<std::string> families;
  std::string file;
  std::uint32_t line = 0;
};

// What `lfdb judge` finds.
struct JudgeResult {
  struct Goal {
    std::string name;
    bool proved = false;
    std::string reason;  // unless it is proved
  };
  CheckResult::Status status = CheckResult::Status::Rejected;
  std::vector<Goal> goals;
  std::vector<std::string> opened;  // the names of the solution's constants in open families
  std::vector<Reliance> verdicts;   // without their paths
  std::vector<CheckResult::Diagnostic> diagnostics;
};

// One library of one database. Its methods throw `Error`.
class Project {
 public:
  explicit Project(std::string database, std::string library = "main");
  Project(Project&& other) noexcept;
  Project& operator=(Project&& other) noexcept;
  ~Project();

  // Adds a built-in oracle, which `%predicate` and `bind` can name. Its answers are reused until
  // `version` changes, so change that whenever an answer could.
  void add_oracle(std::string name, std::uint32_t version, Oracle oracle);
  // As `--oracle PREDICATE=SPEC`. No lfdb.ini is read.
  void bind(const std::string& predicate, const std::string& spec);

  // With false, as `--no-claims`.
  void prove_claims(bool is_wanted);

  // As `lfdb check`, on top of the library `base` if that is not empty.
  CheckResult check(const std::vector<std::string>& files, const std::string& base = "");
  // As `lfdb judge`, which changes no library. A challenge that is wrong is an `Error`.
  JudgeResult judge(const std::string& challenge, const std::string& solution,
                    const std::string& base = "") const;
  // The verdicts that `lfdb audit` lists, for the whole library if `name` is empty.
  std::vector<Reliance> audit(const std::string& name = "") const;
  // The postulates and shadows that it lists.
  std::vector<Postulate> postulates(const std::string& name = "") const;
  // The unproved claims that it lists, or all the library's claims if `name` is empty.
  std::vector<Claim> claims(const std::string& name = "") const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lfdb::api
#pragma GCC visibility pop
