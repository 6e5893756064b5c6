#include "verify/claim_replay.h"

#include <set>

#include <fmt/core.h>

#include "kernel/checker.h"

namespace lfdb {

constexpr std::uint64_t kFuelToVerify = 1'000'000'000;
constexpr std::size_t kMostIdleTermsInReplay = 200'000;

ClaimReplay::ClaimReplay(Library& library)
    : prover(
          library.environment(), [this](ConstantId id) { return spelling_of(id); }, kFuelToVerify),
      library_(library),
      earlier_(library.database()) {}

std::uint32_t ClaimReplay::end_of(const LibraryUnit& unit) const {
  return &unit == &library_.units().back() ? library_.size() : (&unit + 1)->first_id;
}

std::optional<std::string> ClaimReplay::walk(const LibraryUnit& unit, std::span<const Row> rows,
                                             Visit visit) {
  std::optional<TheoryRecord> stored = earlier_.theory_of(unit.unit);
  prover.begin_file();
  std::uint32_t next_row = 0;
  for (metatheory::Journal::Entry& entry :
       stored ? metatheory::Journal::claims_in(stored->journal, library_.environment().signature)
              : std::vector<metatheory::Journal::Entry>{}) {
    declare_up_to(
        std::min<std::uint64_t>(std::uint64_t{unit.first_id} + entry.position, end_of(unit)));
    // Audits take the order of the rows for that of the claims.
    if (entry.ordinal >= rows.size() || entry.ordinal < std::exchange(next_row, entry.ordinal + 1))
      throw StoreError("a claim has no row of its own, in its place among the others");
    line = unit.lines_before + rows[entry.ordinal].line;
    visit(std::move(entry));
  }
  declare_up_to(end_of(unit));
  return stored ? std::optional(std::move(stored->journal)) : std::nullopt;
}

void ClaimReplay::restore(const LibraryUnit& unit) {
  metatheory::Journal::replay(earlier_.theory_of(unit.unit).value().journal, prover.theory(),
                              end_of(unit));
}

void ClaimReplay::declare_up_to(std::uint64_t end) {
  for (std::uint32_t next = prover.theory().now().constants; next < end; ++next) {
    if (library_.environment().terms.size() > kMostIdleTermsInReplay)
      library_.environment().signature.unload();
    line = library_.declarations()[next].line;
    prover.declare(ConstantId{next});
  }
}

metatheory::Fact& ClaimReplay::admit(metatheory::Journal::Entry entry, const Row& row) {
  if (!entry.pack.empty()) entry.assertion.block = checked_block(entry.pack, entry.assertion.some);
  metatheory::Fact& fact = prover.admit(std::move(entry.assertion), entry.status, entry.ordinal);
  const Directive directive = fact.assertion.directive;
  std::set<Address> families;
  for (const ConstantId id : prover.theory().families_of(fact))
    families.insert(library_.environment().signature[id].address);
  if (fact.status != row.status ||
      directive_name(directive) != (row.directive == "theorem" ? "mode" : row.directive) ||
      (directive != Directive::Block &&
       families != std::set(row.families.begin(), row.families.end()))) {
    throw StoreError("a claim's row and its structure disagree");
  }
  return fact;
}

Term ClaimReplay::checked_block(std::string_view pack, std::uint32_t some) const {
  const Signature& signature = library_.environment().signature;
  const std::vector<Term> roots = unpack(pack, signature);
  try {
    certifier::AllHold predicates;
    if (roots.size() == 1) Checker(signature, predicates).check_kind(roots[0]);
  } catch (const Refusal& refusal) {
    throw StoreError(fmt::format("the kernel refuses a block: {}", refusal.what()));
  }
  if (roots.size() != 1 || certifier::telescope_of(signature, roots[0]).types.size() < some)
    throw StoreError("a stored block is damaged");
  return roots[0];
}

metatheory::Spelling ClaimReplay::spelling_of(ConstantId id) {
  const StoredTerms stored = library_.terms_of(id);
  const DeclarationRow row = library_.declaration(id);
  return {metatheory::outer_binders(library_.environment().terms, stored.meaning.classifier,
                                    stored.binder_names),
          fmt::format("{}:{}", row.file->path, row.line)};
}

}  // namespace lfdb
