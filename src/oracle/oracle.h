// Something that decides a predicate, or finds witnesses for it.
//
// registry.h makes an `Oracle` from the text of a binding. It gets a `Judgement` in normal form and
// gives a `Reply`; remembering that is the memo's job. program/ runs other processes, smt/ speaks
// to solvers through them, and case_studies/ has the predicates of the paper.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <stdexcept>

#include "analysis/certificate.h"
#include "analysis/judgement.h"
#include "import/scope.h"

namespace lfdb {

struct Reply {
  Outcome outcome = Outcome::Unknown;
  std::string evidence;
  Term witness = Term::None;  // if one was wanted and the predicate holds; the kernel will check it
  std::optional<Certificate> certificate;  // if it certifies, and the predicate holds
};

// The oracle gave no usable answer. Nothing is recorded.
class OracleFault : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A binding that names no oracle, or gives one the wrong arguments.
class BadBinding : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What an answer depends on, apart from the judgement and the oracle.
struct Basis {
  std::vector<ConstantId> clauses_of;
  // The same, at a cost that does not grow with the family. An oracle cannot move from one to the
  // other without a new revision, since its verdicts' keys would change.
  std::vector<ConstantId> searched;
  std::vector<ConstantId> mappings_of;
  std::vector<ConstantId> notation_of;  // fixity and implicit arguments, for those sent as text

  bool empty() const {
    return clauses_of.empty() && searched.empty() && mappings_of.empty() && notation_of.empty();
  }
};

class Oracle {
 public:
  virtual ~Oracle() = default;

  // Equal identities promise equal answers. None if the oracle's program cannot be found.
  virtual std::optional<Address> identity() = 0;
  virtual Basis basis(const Judgement& /*judgement*/) { return {}; }
  // Whether it must see the whole context, which is then part of the question.
  virtual bool reads_context() const { return false; }
  // If not, it is never given a judgement that wants one.
  virtual bool finds_witnesses() const { return false; }
  // If so, it holds of every subject, and has nothing to say of a lock without a witness.
  virtual bool only_finds_witnesses() const { return false; }
  // If so, its `holds` counts only with a certificate.
  virtual bool certifies() const { return false; }
  // Whether an answer costs less than a commit.
  virtual bool is_instant() const { return false; }

  virtual Reply ask(const Judgement& judgement) = 0;
};

// How a predicate is bound, by the command line or lfdb.ini.
struct OracleSettings {
  std::string spec;  // empty if only the predicate's default applies
  std::chrono::milliseconds time_limit{10'000};
  std::size_t output_limit = std::size_t{16} << 20;  // bytes in one reply
  std::string version;
  bool whole_context = false;
  std::filesystem::path directory;  // where a program runs; empty for here
};

struct SmtProblem;

// What an oracle may use of the run that it serves.
struct OracleHost {
  Environment& environment;
  std::uint64_t fuel;
  // Elaborates source text at the judgement's type, in its context, whose variables have these
  // names. Throws `OracleFault`.
  std::function<Term(const std::string& text, std::span<const std::string> names, const Judgement&)>
      read_witness;
  // Translates a judgement that needs no `%smt` mapping, because an importer knows its signature.
  // Null for any other.
  std::function<std::shared_ptr<SmtProblem>(const Judgement&)> smt_dialect;
};

}  // namespace lfdb
