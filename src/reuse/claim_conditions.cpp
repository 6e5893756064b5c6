#include "reuse/claim_conditions.h"

#include <fmt/core.h>

#include "store/archive.h"

namespace lfdb::reuse {
namespace {

using metatheory::Reads;
using metatheory::Theory;

constexpr const char* kConditions = "list of conditions";

// Each answer has a digest of its own, so that a change can be named.
struct ProofConditions {
  struct Answer {
    void serialize(auto& archive) { archive(family, up_to(Reads::Kind::Damage, kind), digest); }

    ConstantId family;
    Reads::Kind kind;
    std::array<char, Address::kSize / 2> digest;
  };
  struct Subordination {
    void serialize(auto& archive) { archive(lower, upper, holds); }

    ConstantId lower;
    ConstantId upper;
    bool holds;
  };

  void serialize(auto& archive) { archive(answers, subordinations); }

  std::vector<Answer> answers;
  std::vector<Subordination> subordinations;
};

struct TheoryConditions {
  struct Question {
    void serialize(auto& archive) { archive(family, up_to(Reads::Kind::Damage, kind)); }

    ConstantId family;
    Reads::Kind kind;
  };

  void serialize(auto& archive) { archive(questions, blocks, lowers, uppers, digest); }

  Address digest_at(Theory& theory, Theory::Moment moment) const {
    Hasher hasher;
    for (const auto& [family, kind] : questions) theory.describe(family, kind, moment, hasher);
    for (const std::string& name : blocks) theory.describe_block(name, moment, hasher);
    std::string row(uppers.size(), '\0');
    for (const ConstantId lower : lowers) {
      for (std::size_t i = 0; i < uppers.size(); ++i)
        row[i] = theory.was_below(lower, uppers[i], moment) ? 1 : 0;
      hasher.text(row);
    }
    return hasher.finish();
  }

  std::vector<Question> questions;
  std::vector<std::string> blocks;
  std::vector<ConstantId> lowers;  // it asked whether each of these is below each of `uppers`
  std::vector<ConstantId> uppers;
  Address digest;
};

template <typename Set>
std::vector<typename Set::value_type> in_order(const Set& set) {
  std::vector<typename Set::value_type> items(set.begin(), set.end());
  std::sort(items.begin(), items.end());
  return items;
}

ProofConditions::Answer answer_to(const Theory& theory, ConstantId family, Reads::Kind kind) {
  Hasher hasher;
  theory.describe(family, kind, theory.now(), hasher);
  ProofConditions::Answer answer{family, kind, {}};
  hasher.finish().view().copy(answer.digest.data(), answer.digest.size());
  return answer;
}

// Nothing if the signature lacks one of its constants.
template <typename Record>
std::optional<Record> decode_if_declared(std::string_view bytes, const Signature& signature) {
  bool is_declared = true;
  auto record = decode_compact<Record>(bytes, kConditions, [&](const Address& address) {
    const ConstantId id = signature.find(address);
    is_declared = is_declared && id != ConstantId::None;
    return id;
  });
  return is_declared ? std::optional(std::move(record)) : std::nullopt;
}

}  // namespace

std::string proof_conditions(Theory& theory, const Reads& reads) {
  ProofConditions conditions;
  for (const auto& [family, kind] : in_order(reads.families))
    conditions.answers.push_back(answer_to(theory, family, kind));
  for (const auto& [lower, upper] : in_order(reads.subordinations))
    conditions.subordinations.push_back(
        {lower, upper, theory.was_below(lower, upper, theory.now())});
  return encode_compact(conditions, theory.signature());
}

std::optional<std::string> changed_condition(Theory& theory, const metatheory::Wording& wording,
                                             std::string_view conditions) {
  const auto stored = decode_if_declared<ProofConditions>(conditions, theory.signature());
  if (!stored) return "a family that its proof used has changed";
  Reads reads;
  for (const auto& [family, kind, digest] : stored->answers) {
    if (answer_to(theory, family, kind).digest != digest)
      return fmt::format("the {} `{}` changed",
                         kind == Reads::Kind::Clauses ? "clauses of" : "claims on",
                         wording.name(family));
    reads.families.emplace(family, kind);
  }
  for (const auto& [lower, upper, held] : stored->subordinations) {
    if (theory.was_below(lower, upper, theory.now()) != held)
      return fmt::format("`{}` is {} subordinate to `{}`", wording.name(lower),
                         held ? "no longer" : "now", wording.name(upper));
    reads.subordinations.emplace(lower, upper);
  }
  theory.reads.add(reads);
  return std::nullopt;
}

std::string theory_conditions(Theory& theory, metatheory::FileReads file) {
  const auto is_own = [&](ConstantId id) {
    return id != certifier::kNumbers && index_of(id) >= file.start.constants;
  };
  for (const auto& [lower, upper] : file.reads.subordinations) {
    file.lowers.insert(lower);
    file.uppers.insert(upper);
  }
  TheoryConditions conditions{.blocks = in_order(file.reads.blocks)};
  for (const auto& [family, kind] : in_order(file.reads.families)) {
    if (!is_own(family)) conditions.questions.push_back({family, kind});
    // The file may freeze it itself, through a family above it.
    if (kind == Reads::Kind::Frozen) file.lowers.insert(family);
  }
  std::erase_if(conditions.lowers = in_order(file.lowers), is_own);
  if (!conditions.lowers.empty()) std::erase_if(conditions.uppers = in_order(file.uppers), is_own);
  conditions.digest = conditions.digest_at(theory, file.start);
  return encode_compact(conditions, theory.signature());
}

bool theory_conditions_hold(Theory& theory, std::string_view conditions) {
  const auto stored = decode_if_declared<TheoryConditions>(conditions, theory.signature());
  return stored && stored->digest == stored->digest_at(theory, theory.now());
}

void for_each_mention(std::string_view conditions,
                      absl::FunctionRef<void(std::string_view address, bool for_clauses)> visit) {
  std::vector<Address> table;
  const auto stored =
      decode_compact<TheoryConditions>(conditions, kConditions, [&](const Address& address) {
        visit(table.emplace_back(address).view(), false);
        return ConstantId(table.size() - 1);
      });
  for (const auto& [family, kind] : stored.questions) {
    if (kind == Reads::Kind::Clauses && family != ConstantId::None)
      visit(table[index_of(family)].view(), true);
  }
}

}  // namespace lfdb::reuse
