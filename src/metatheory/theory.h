// What is known of a signature's families so far: their clauses, subordination, and the claims
// made.
//
// A proof learns of these only through this class, which records each thing that it is asked. So a
// stored proof stands for as long as the answers are the same.
#pragma once

#include <deque>
#include <set>

#include <absl/container/node_hash_map.h>
#include <absl/functional/function_ref.h>

#include "import/claim.h"
#include "import/scope.h"
#include "metatheory/clause.h"

namespace lfdb::metatheory {

// A claim that has been admitted.
struct Fact {
  Assertion assertion;
  Claim::Status status;
  Worlds blocks;                         // of `%worlds` or `%block`
  std::optional<std::uint32_t> theorem;  // its number in the ledger, if it is to be certified
};

// A fact, as it concerns one of its families.
struct Known {
  const Fact* fact;
  const Assertion::Subject* subject;
  std::uint32_t serial;  // how many facts came before
};
using Knowns = std::vector<Known>;

// The questions that something has put to a theory.
struct Reads {
  enum class Kind : std::uint8_t {
    Statements,  // of the claims on a family, without their termination orders
    Orders,      // those orders
    Clauses,
    Frozen,
    Damage,
  };

  absl::flat_hash_set<std::pair<ConstantId, Kind>> families;
  absl::flat_hash_set<std::pair<ConstantId, ConstantId>> subordinations;  // lower, upper
  std::set<std::string> blocks;

  void add(const Reads& other);
};

class Theory final : certifier::Ledger::Listener {
 public:
  // How far a theory had come.
  struct Moment {
    std::uint32_t constants = 0;
    std::uint32_t facts = 0;
    certifier::Subordination::Time edges = 0;
  };

  explicit Theory(const Environment& environment)
      : environment_(environment), ledger_(environment.signature, *this) {}

  const Environment& environment() const { return environment_; }
  const Signature& signature() const { return environment_.signature; }
  Terms& terms() const { return environment_.signature.terms(); }
  certifier::Ledger& ledger() { return ledger_; }
  Term classifier(ConstantId id) { return ledger_.classifier(id); }
  // The normal form of a type, but for the defined families that have a `%mode`.
  Term with_moded_families_folded(Term type);
  // It lasts until the store of terms is emptied.
  const Clause& clause(ConstantId id);
  // The kind `{X1} … {y1} … type`.
  Term kind_of(const Block& block) { return ledger_.normal(block.kind()); }
  // The same without the parameters that the family cannot use.
  Term relevant_part(const Block& block, ConstantId family);
  // Those of the worlds' hypotheses that are clauses of the family.
  std::vector<Clause> hypotheses(const Worlds& worlds, ConstantId family);

  // The questions. `clauses` has those of `%clause` too, which are no constructors.
  std::vector<ConstantId> clauses(ConstantId family);
  Knowns known(ConstantId family, Directive directive);
  // The last `%terminates` or `%total`, for a reader of its order.
  std::optional<Known> order_of(ConstantId family);
  bool is_below(ConstantId lower, ConstantId upper) { return ledger_.is_below(lower, upper); }
  // The fact that closed the family, or null.
  const Fact* frozen_by(ConstantId family);
  // Whether a statement on the family has failed, so that it may lack a clause.
  bool is_damaged(ConstantId family);
  // Null if no block has the name.
  const Worlds* blocks_named(const std::string& name);
  Reads reads;

  // The families that were closed by a claim with such a subject. It is no question of a proof.
  std::vector<ConstantId> frozen_by_claims_on(absl::FunctionRef<bool(ConstantId)> is_subject) const;
  // The answer to a question, at some moment.
  void describe(ConstantId family, Reads::Kind kind, Moment moment, Hasher& hasher) const;
  void describe_block(const std::string& name, Moment moment, Hasher& hasher) const;
  bool was_below(ConstantId lower, ConstantId upper, Moment moment) {
    return ledger_.subordination.holds(lower, upper, moment.edges);
  }
  Moment now() const {
    return {ledger_.declared(), static_cast<std::uint32_t>(facts_.size()),
            ledger_.subordination.now()};
  }

  const Fact& fact(std::uint32_t serial) const { return facts_[serial]; }
  const Fact& fact_of_theorem(std::uint32_t number) const { return *theorems_.at(number); }

  // Gives the name the meaning that it had after so many facts.
  void recall_block(const std::string& name, std::uint32_t facts);
  void mark_damaged(ConstantId family) { damaged_.insert(family); }
  // For a clause that was declared through a defined family.
  void add_alias(ConstantId clause, ConstantId family) { aliased_[family].push_back(clause); }
  // Also freezes what the claim needs to stay true. `pack` is that of a block's kind.
  Fact& add(Assertion assertion, Claim::Status status, std::string pack = {});
  // Those that the last fact is about, each once; of `%thaw`, all that it reopened.
  std::vector<ConstantId> families_of(const Fact& fact) const;

 private:
  struct StoredBlock : Block {
    std::string pack;
    Term unpacked = Term::None;
    std::uint32_t generation = 0;
  };

  void on_constructors(ConstantId family) override {
    reads.families.emplace(family, Reads::Kind::Clauses);
  }
  void on_subordination(ConstantId lower, ConstantId upper) override {
    reads.subordinations.emplace(lower, upper);
  }
  const Block& add_block(const Assertion& assertion, std::string pack);
  certifier::Statement statement_of(const Assertion& assertion) const;
  std::vector<ConstantId> clauses_at(ConstantId family, Moment moment) const;
  void forget_old_terms();

  const Environment& environment_;
  certifier::Ledger ledger_;
  std::deque<Fact> facts_;
  std::vector<const Fact*> theorems_;
  std::deque<StoredBlock> blocks_;
  absl::flat_hash_map<ConstantId, absl::InlinedVector<Known, 4>> known_;
  absl::flat_hash_map<std::string, absl::InlinedVector<std::uint32_t, 1>> labels_;  // to serials
  absl::flat_hash_map<ConstantId, std::vector<ConstantId>> aliased_;
  std::vector<ConstantId> thawed_;
  absl::flat_hash_set<ConstantId> damaged_;

  std::uint32_t generation_ = 0;
  absl::node_hash_map<ConstantId, Clause> clauses_;
};

// What a whole file asked of a theory. Its own subordinations follow from its text and from those
// between `lowers` and `uppers`, so it depends on all of these.
struct FileReads {
  Theory::Moment start;
  Reads reads;
  absl::flat_hash_set<ConstantId> lowers;
  absl::flat_hash_set<ConstantId> uppers;
};

}  // namespace lfdb::metatheory
