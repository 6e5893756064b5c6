#include <random>

#include "certifier/certifier.h"
#include "support/workspace.h"
#include "verify/claim_replay.h"
#include "verify/claims.h"

namespace lfdb::test {
namespace {

// Each text ends in a false claim, which one check of the prover and one rule would each stop.
struct Falsehood {
  metatheory::Check check;
  certifier::Rule rule;
  const char* text;
};

std::ostream& operator<<(std::ostream& out, const Falsehood& falsehood) {
  return out << metatheory::rule_name(falsehood.rule);
}

constexpr const char* kTrueLemmas = R"(
  void : type. nat : type. z : nat. s : nat -> nat. tm : type. lam : (tm -> tm) -> tm.
  same : void -> void -> type. %mode same +V -W. %worlds () (same _ _). %total {} (same _ _).
  down : nat -> nat -> type. %mode down +N -M. - : down z z. - : down (s N) N.
  %worlds () (down _ _). %total {} (down _ _). %reduces M <= N (down N M). %unique down +N -1M.
  empty : type. none : empty -> void -> type. %mode none +E -V. %worlds () (none _ _).
  %total {} (none _ _).
)";

using Skip = metatheory::Check;
const std::vector<Falsehood> kFalsehoods = {
    {Skip::Mode, certifier::Rule::Call,
     "f : void -> type. - : f V <- same V V. %mode f -V. %worlds () (f _). %total {} (f _)."},
    {Skip::World, certifier::Rule::World,
     "f : void -> type. %mode f -V. - : f V <- {e:empty} none e V. %worlds () (f _)."
     "%total {} (f _)."},
    {Skip::Termination, certifier::Rule::Descend,
     "f : nat -> void -> type. %mode f +N -V. - : f N V <- down N M <- f M V. %worlds () (f _ _)."
     "%total N (f N _)."},
    {Skip::Reduction, certifier::Rule::Shrink,
     "f : nat -> nat -> type. %mode f +N -M. - : f N (s M) <- down N M. %worlds () (f _ _)."
     "%reduces M <= N (f N M)."},
    {Skip::InputCoverage, certifier::Rule::Enter,
     "f : nat -> tm -> type. %mode f +N +E. - : f z E. - : f (s N) (lam [x] x) <- f N (lam [x] x)."
     "%worlds () (f _ _). %total N (f N _)."},
    {Skip::OutputCoverage, certifier::Rule::Receive,
     "f : nat -> type. %mode f +N. - : f N <- down N z. %worlds () (f _). %total {} (f _)."},
    {Skip::Uniqueness, certifier::Rule::Agree,
     "f : nat -> nat -> type. %mode f +N -M. - : f N M <- down N M. - : f N N. %worlds () (f _ _)."
     "%unique f +N -1M."},
};

class FalseClaim : public testing::TestWithParam<Falsehood> {
 protected:
  Report check_with(std::optional<certifier::Rule> waived) {
    workspace.options.skipped_check = GetParam().check;
    workspace.options.waived_rule = waived;
    return workspace.check("a.elf", std::string(kTrueLemmas) + GetParam().text);
  }

  Workspace workspace;
  std::mt19937 random{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
};

TEST_P(FalseClaim, IsRefusedByItsRuleIfTheProverMissesIt) {
  const std::string error = "rule: " + metatheory::rule_name(GetParam().rule);
  expect_outcome(check_with(std::nullopt), {"", "", error.c_str()});
}

TEST_P(FalseClaim, IsNotVerifiedWhateverSplitsAreStored) {
  expect_outcome(check_with(GetParam().rule), {});
  Database database(workspace.options.database, Database::Access::Modify);
  for (int round = 0; round < 20; ++round) {
    Library library(database, accepted_library(database, "main"));
    Verification result;
    verify_claims(library, result);
    ASSERT_EQ(result.faults.size(), 1);
    EXPECT_EQ(result.faults[0].line, 8);
    std::vector<std::uint32_t> splits(random() % 8);
    for (std::uint32_t& split : splits) split = random() % 6;
    database.commit();
    database.run("UPDATE proof SET splits = ? WHERE id = (SELECT max(proof_id) FROM claim)",
                 Blob{metatheory::encode_splits(splits, library.environment().signature)});
  }
}

// Changes numbers, values and steps at random.
class Forger {
 public:
  Forger(std::mt19937& random, Terms& terms) : random_(random), terms_(terms) {}

  void change(certifier::Certificate& certificate) {
    for (certifier::Argument& argument : certificate.arguments) {
      for (certifier::Use& use : argument.uses) use.theorem = changed(use.theorem);
      change(argument.cases);
      for (certifier::ClauseProof& clause : argument.clauses) {
        change_list(clause.given);
        if (is_due() && !clause.moves.empty()) clause.moves.pop_back();
        for (certifier::Move& move : clause.moves) change(move);
      }
    }
  }

 private:
  bool is_due() { return random_() % 10 == 0; }
  std::uint32_t changed(std::uint32_t number) { return is_due() ? random_() % 7 : number; }
  void change_list(std::vector<std::uint32_t>& numbers) {
    if (is_due()) numbers.resize(random_() % 4);
    for (std::uint32_t& number : numbers) number = changed(number);
  }
  void change(certifier::Move& move) {
    if (is_due()) move.call.reset();
    if (move.call)
      move.call = {changed(move.call->variable), changed(move.call->use), move.call->fit};
    for (bool& is_kept : move.kept) is_kept = is_kept != is_due();
    if (is_due()) move.sizes.push_back({changed(0), changed(0)});
    change_list(move.found);
    change(move.cases);
  }
  void change(certifier::Cases& cases) {
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const auto place = cases.begin() + static_cast<std::ptrdiff_t>(i);
      if (auto* leaf = std::get_if<certifier::Close>(&cases[i])) {
        leaf->clause = changed(leaf->clause);
        if (is_due()) leaf->values.resize(random_() % 4, terms_.variable(0));
        for (Term& value : leaf->values) value = is_due() ? terms_.variable(random_() % 7) : value;
      }
      if (is_due()) {
        cases.insert(place, certifier::Split{changed(1)});
      } else if (is_due()) {
        cases.insert(place, certifier::Identify{{changed(2), changed(0)}, changed(3)});
      }
    }
  }

  std::mt19937& random_;
  Terms& terms_;
};

TEST_P(FalseClaim, HasNoCertificateAmongManyForgeries) {
  expect_outcome(check_with(GetParam().rule), {});
  Database database(workspace.options.database, Database::Access::Read);
  Library library(database, accepted_library(database, "main"));
  ClaimReplay replay(library);
  const std::vector<ClaimReplay::Row> rows = inspect_claims(database, library.units()[0].unit);
  const metatheory::Fact* last = nullptr;
  replay.walk(library.units()[0], rows, [&](const metatheory::Journal::Entry& entry) {
    last = &replay.admit(entry, rows[entry.ordinal]);
  });
  metatheory::Proof proof = replay.prover.new_proof();
  proof.skipped = GetParam().check;
  ASSERT_THROW(replay.prover.prove(*last, proof), metatheory::Failure);
  ASSERT_EQ(proof.certificate.arguments.size(), 1);
  for (int round = 0; round < 3000; ++round) {
    certifier::Certificate forged = proof.certificate;
    Forger(random, library.environment().terms).change(forged);
    ASSERT_THROW(certify(replay.prover.theory().ledger(), *last->theorem, forged),
                 certifier::Refusal)
        << round;
  }
}

INSTANTIATE_TEST_SUITE_P(Certifier, FalseClaim, testing::ValuesIn(kFalsehoods));

TEST(Certifier, KeepsAFamilyFrozenIfTheProverDoesNot) {
  Workspace workspace;
  workspace.options.skipped_check = Skip::Freezing;
  for (const char* addition : {"minus : nat.", "k : (tm -> nat) -> tm."})
    expect_outcome(workspace.check("a.elf", std::string(kTrueLemmas) + addition),
                   {"", "", "rule: Freeze"});
}

}  // namespace
}  // namespace lfdb::test
