#include "certifier/worlds.h"

#include "kernel/eta.h"
#include "term/substitution.h"

namespace lfdb::certifier {
namespace {

// `unclaimed` loses the locals that are the instance's parameters.
void require_instance(Case& known, const Goal& goal, const Block& block, const Mask& needed,
                      const Piece& piece, Mask& unclaimed) {
  Ledger& ledger = known.ledger;
  Terms& terms = known.terms;
  const std::uint32_t depth = goal.depth();
  Mask others = goal.kept;
  for (const std::uint32_t place : piece.places) others.at(place) = false;
  TermList values;
  std::size_t variables = 0;
  std::size_t parameters = 0;
  for (const Term entry : ledger.entries(block)) {
    Term value = Term::None;
    const Term type = needed[values.size()] ? instantiate(terms, entry, values) : Term::None;
    if (type != Term::None && values.size() < block.some) {
      value = known.checked_value(piece.values.at(variables++), type, goal.locals);
      ledger.require(known.is_known(value, others, depth), Rule::World,
                     "a block's variable mentions a local that it may not");
    } else if (type != Term::None) {
      const std::uint32_t place = piece.places.at(parameters++);
      const Term own = shift(terms, goal.locals.at(place), depth - place);
      ledger.require(
          std::exchange(unclaimed.at(place), false) && known.unknowns.equal(own, type, depth),
          Rule::World, "a local is not the parameter that it is said to be");
      value = eta_expand(ledger.signature(), terms.variable(depth - 1 - place), own);
    }
    values.push_back(value);
  }
}

}  // namespace

void require_fit(Case& known, const Goal& goal, const Statement::Part& part, const Fit& fit) {
  Ledger& ledger = known.ledger;
  Mask unclaimed = goal.kept;
  for (const Piece& piece : fit) {
    const Block& block = *part.worlds.at(piece.block);
    require_instance(known, goal, block, needed_entries(ledger, block, part.family), piece,
                     unclaimed);
  }
  for (std::size_t i = 0; i < unclaimed.size(); ++i) {
    ledger.require(
        !unclaimed[i] || !ledger.is_below(family_of(known.terms, goal.locals[i]), part.family),
        Rule::World, "a local is in no block of the worlds");
  }
}

Goal pose_block(Case& empty, const Block& block) {
  const TermSpan types = empty.ledger.entries(block);
  const Mask needed = needed_entries(empty.ledger, block, empty.family);
  empty.enter({{types.begin(), types.begin() + block.some}}, ConstantId::None, nullptr);
  for (std::uint32_t i = 0; i < block.some; ++i) {
    if (needed[i]) empty.unknowns.mark_existing(block.some - 1 - i);
  }
  return {{types.begin() + block.some, types.end()},
          Mask(needed.begin() + block.some, needed.end())};
}

// The part's family is below the caller's, so it needs no entry of a block that the caller does
// not.
void require_inclusion(Ledger& ledger, const Statement::Part& caller, const Statement::Part& part,
                       std::span<const Fit> fits) {
  for (std::size_t i = 0; i < caller.worlds.size(); ++i) {
    const Block& block = *caller.worlds[i];
    const auto is_same = [&](const Block* other) {
      return other == &block || (other->some == block.some && other->kind() == block.kind());
    };
    if (std::ranges::any_of(part.worlds, is_same)) continue;
    Case known(ledger, caller.family, caller.worlds);
    require_fit(known, pose_block(known, block), part, i < fits.size() ? fits[i] : Fit());
  }
}

}  // namespace lfdb::certifier
