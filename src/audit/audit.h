// What a declaration, or a whole library, rests on besides the kernel.
//
// This folder is about trust. Audits and impact walk a stored library's `Graph`, and change
// nothing. allowed.h lists what a proof may add to a signature, and judge.h holds a solution to
// that list.
#pragma once

#include <absl/container/node_hash_map.h>

#include "analysis/subterms.h"
#include "audit/postulates.h"
#include "print/proved_statement.h"
#include "query/judgement_printer.h"
#include "query/reach.h"
#include "store/graph.h"

namespace lfdb {

// From the least to the most worrying.
enum class Standing : std::uint8_t {
  Holds,
  Confirmed,  // assumed, and a second oracle has since said that it holds
  Untrusted,  // merged from another database, and no oracle here has said the same
  Stale,      // its oracle has changed since
  Assumed,
  Revoked,
};

std::string_view standing_name(Standing standing);

struct AuditedVerdict {
  VerdictRow verdict;
  PrintedJudgement judgement;
  bool is_witness = false;
  bool is_stale = false;
  // A side condition that a language's program decided of variables, where other terms may be put
  // for them, or of an opaque theorem, which it takes to differ from its own body.
  bool is_generalized = false;
  bool is_certified = false;  // the kernel has just checked its proof
  std::string remark;
  const ClaimRow* claim = nullptr;   // if that asked, and no declaration did
  std::vector<ConstantId> path;      // a shortest one, to the declaration that asked
  std::vector<VerdictRow> opinions;  // of other oracles, on an assumption; those that apply here
  std::vector<ConstantId> mappings;  // the constants whose SMT mappings it or its opinions read

  bool is_confirmed() const;
  Standing standing() const;
  // "holds", "assumed" or "revoked"
  std::string_view outcome() const;
};

struct AuditedClaim {
  ClaimRow claim;
  std::vector<ConstantId> path;  // to a family that it mentions
};

// A lock that the statement itself still has: whoever uses it must open that.
struct OpenLock {
  std::string predicate;
  std::string subject;
};

struct Audit {
  std::vector<AuditedVerdict> verdicts;  // nearest first
  std::vector<AuditedClaim> claims;      // unchecked or assumed
  std::vector<OpenLock> open_locks;
  std::vector<Postulate> postulates;  // in order of file
  std::vector<ProvedStatement> proved;
  // Of a family with a `%mode`: "proved"; "conditional", if it rests on claims that are not; or the
  // status of its `%total`, which is "unchecked" if it has none.
  std::string theorem;
};

class Auditor {
 public:
  Auditor(Graph& graph, Currency& currency)
      : graph_(graph), currency_(currency), judgements_(graph.library()), postulates_(graph) {}

  // A family stands for its clauses too, and so for theirs. Its claims are those that its
  // certificates used or, if it has no certified `%total`, those on all these families.
  // With `by_text`, always the latter.
  Audit of(ConstantId id, bool by_text = false);
  Audit of_library();
  // Without its path and remark, and with no regard to who uses it.
  const AuditedVerdict& describe(RowId verdict);

 private:
  using PathTo = absl::FunctionRef<std::vector<ConstantId>(ConstantId)>;

  using ClaimSet = absl::flat_hash_set<const ClaimRow*>;

  // Its `%total`, `%reduces` and `%unique`, whatever their status.
  std::span<const ClaimRow* const> certified_claims_on(ConstantId family);
  // What its certificates rest on, at any distance. Nothing unless a `%total` of it has one.
  std::optional<ClaimSet> grounds_of(ConstantId family);
  void add_verdicts(std::span<const ConstantId> declarations, PathTo path_to, Audit& audit);
  void add_verdicts(const ClaimRow& claim, const std::vector<ConstantId>& path, Audit& audit);
  void add_postulates(std::span<const ConstantId> declarations, const LibraryFile* audited_file,
                      absl::FunctionRef<bool(ConstantId)> is_covered, PathTo path_to, Audit& audit);
  Reach reach_from(std::span<const ConstantId> starts, bool with_clauses);
  bool may_be_instantiated(ConstantId id);
  bool has_opaque_theorem(const VerdictRow& verdict);
  // The constants of the proof that a verdict `claims_certificate` of, which this checks.
  std::vector<Address> uses_of_proof(const VerdictRow& verdict) const;
  void discount_unless_self_contained(VerdictRow& opinion);
  void add_mappings(const VerdictRow& verdict, AuditedVerdict& audited) const;

  Graph& graph_;
  Currency& currency_;
  JudgementPrinter judgements_;
  PostulateFinder postulates_;
  JudgementReader reader_{graph_.library().database(), graph_.library().environment()};
  Subterms subterms_{graph_.library().environment().terms};
  absl::node_hash_map<RowId, AuditedVerdict> described_;
  std::optional<absl::flat_hash_map<ConstantId, std::vector<const ClaimRow*>>> certified_;
};

// The family that an abbreviation is only another name for; otherwise the constant itself.
ConstantId family_behind(const Signature& signature, ConstantId id);

// Something that an audit must not find.
class Policy {
 public:
  // "assumed", "oracle=NAME" and so on. Throws std::invalid_argument.
  explicit Policy(std::string text);

  // The policies that this text stands for: one, or several for "all".
  static std::vector<Policy> named(const std::string& text);

  const std::string& text() const { return text_; }
  std::size_t violations(const Audit& audit) const;

 private:
  bool forbids(const AuditedVerdict& audited) const;

  std::string text_;
};

// Whether `name` is the oracle's whole name or its first word.
bool is_oracle_named(std::string_view oracle, std::string_view name);

}  // namespace lfdb
