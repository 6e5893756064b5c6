#include "metatheory/worlds.h"

#include <fmt/core.h>

#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {

void WorldChecker::check(const Clause& clause) {
  if (proof_.skipped == Check::World) return;
  guard_stack();
  for (const Premise& premise : clause.premises) {
    proof_.require_unlocked(clause, premise);
    check_premise(clause, premise);
    for (std::size_t i = 0; i < premise.locals.size(); ++i) {
      const Local& local = premise.locals[i];
      if (terms_[local.type].form != Form::Constant)
        check(hypothesis_of(theory_.signature(), clause, premise, i));
    }
  }
}

void WorldChecker::check_premise(const Clause& clause, const Premise& premise) {
  const Wording& wording = proof_.wording;
  const Worlds& own = proof_.worlds_of(premise.family, &clause);
  if (const Block* block = foreign_block(premise.family, own)) {
    throw Failure(
        fmt::format("{} calls `{}`, whose worlds lack the block `{}`\npremise: {}\nblock:   {}",
                    wording.title(clause), wording.name(premise.family), block->name,
                    wording.premise(clause, premise), print_block(*block)));
  }
  Context context{{}, premise.family, own};
  for (const Local& local : premise.locals) context.types.push_back(local.type);
  if (accepts(context, 0)) return;

  const std::size_t place = std::min(context.furthest, premise.locals.size() - 1);
  TermPrinter printer = wording.printer(clause);
  for (std::size_t i = 0; i < place; ++i) printer.bind("", context.types[i]);
  throw Failure(fmt::format(
      "{} calls `{}` under {} of its worlds\npremise:    {}\nhypothesis: {}\n{}",
      wording.title(clause), wording.name(premise.family),
      context.furthest > place ? "an unfinished block" : "a hypothesis that fits no block",
      wording.premise(clause, premise), printer.print(context.types[place]),
      context.nearest == nullptr ? "its worlds have no block"
                                 : "nearest block: " + print_block(*context.nearest)));
}

std::optional<certifier::Fit> WorldChecker::fit(const Goal& goal, ConstantId family) {
  Context context{goal.locals, family, worlds_, true, goal.kept, {}, true};
  if (!accepts(context, 0)) return std::nullopt;
  return std::move(context.fit);
}

bool WorldChecker::may_skip(const Context& context, std::size_t place) {
  return (!context.kept.empty() && !context.kept[place]) ||
         !theory_.is_below(family_of(terms_, context.types[place]), context.family);
}

// After `is_instance`. False if a variable that the block needs has no value.
bool WorldChecker::add_piece(Context& context, const Block& block,
                             const std::vector<std::size_t>& chosen) {
  const Mask needed = certifier::needed_entries(theory_.ledger(), block, context.family);
  certifier::Piece piece{
      static_cast<std::uint32_t>(std::ranges::find(worlds_, &block) - worlds_.begin()),
      {},
      {chosen.begin(), chosen.end()}};
  for (std::uint32_t i = 0; i < block.some; ++i) {
    if (!needed[i]) continue;
    Term value = matcher_.values()[i];
    if (value == Term::None) value = proof_.inhabitant(theory_.ledger().entries(block)[i]);
    if (value == Term::None) return false;
    piece.values.push_back(shift(terms_, value, context.types.size() - chosen[0]));
  }
  context.fit.push_back(std::move(piece));
  return true;
}

const Block* WorldChecker::foreign_block(ConstantId family, const Worlds& own) {
  if (subsuming_.contains(family)) return nullptr;
  for (const Block* block : worlds_) {
    if (std::ranges::count(own, block->address, &Block::address) > 0) continue;
    Context context{{}, family, own, true};
    std::uint32_t number = 0;
    for (Node node = terms_[theory_.kind_of(*block)]; node.form == Form::Pi;
         node = terms_[node.body()]) {
      if (number++ >= block->some) context.types.push_back(node.domain());
    }
    if (!accepts(context, 0)) return block;
  }
  subsuming_.insert(family);
  return nullptr;
}

Term WorldChecker::kind_of(const Context& context, const Block& block) {
  return context.may_lack_irrelevant ? theory_.relevant_part(block, context.family)
                                     : theory_.kind_of(block);
}

bool WorldChecker::accepts(Context& context, std::size_t from) {
  if (from == context.types.size()) return true;
  context.hopeless.resize(context.types.size());
  if (context.hopeless[from]) return false;
  guard_stack();
  if (from > context.furthest) std::tie(context.furthest, context.matched) = std::pair(from, 0);
  if (may_skip(context, from) && accepts(context, from + 1)) return true;
  for (const Block* block : context.worlds) {
    Term rest = kind_of(context, *block);
    for (std::uint32_t i = 0; i < block->some; ++i) rest = terms_[rest].body();
    std::vector<std::size_t> chosen;
    if (terms_[rest].form == Form::Pi && extends(context, *block, rest, chosen, from)) return true;
  }
  context.hopeless[from] = true;
  return false;
}

// `chosen` has the places of the block's entries before `rest`. The next is at `next` or, past
// what the family cannot use, later.
bool WorldChecker::extends(Context& context, const Block& block, Term rest,
                           std::vector<std::size_t>& chosen, std::size_t next) {
  const Node entry = terms_[rest];
  const bool is_whole = entry.form != Form::Pi;
  if (is_whole && is_instance(context, block, chosen)) {
    if (context.wants_fit && !add_piece(context, block, chosen)) return false;
    if (accepts(context, next)) return true;
    if (context.wants_fit) context.fit.pop_back();
    return false;
  }
  const std::pair progress(is_whole ? chosen.back() : next, chosen.size());
  if (context.nearest == nullptr || progress > std::pair(context.furthest, context.matched)) {
    std::tie(context.furthest, context.matched) = progress;
    context.nearest = &block;
  }
  if (is_whole || next == context.types.size()) return false;
  guard_stack();
  const ConstantId family = family_of(terms_, context.types[next]);
  if (family == family_of(terms_, entry.domain()) && (context.kept.empty() || context.kept[next])) {
    chosen.push_back(next);
    if (extends(context, block, entry.body(), chosen, next + 1)) return true;
    chosen.pop_back();
  }
  return !chosen.empty() && may_skip(context, next) &&
         extends(context, block, rest, chosen, next + 1);
}

bool WorldChecker::is_instance(const Context& context, const Block& block,
                               const std::vector<std::size_t>& chosen) {
  // The chosen entries as a kind, in the context before the first.
  Term given = Terms::type();
  bool needs_skipped = false;
  for (std::size_t i = chosen.size(); i-- > 0;) {
    const auto inside = static_cast<std::uint32_t>(chosen[i] - chosen[0]);
    const auto image = [&](std::uint32_t index) {
      if (index >= inside) return index - inside + static_cast<std::uint32_t>(i);
      const auto found = std::ranges::find(chosen, chosen[i] - 1 - index);
      needs_skipped = needs_skipped || found == chosen.end();
      return found == chosen.end() ? 0
                                   : static_cast<std::uint32_t>(i - 1 - (found - chosen.begin()));
    };
    const Term type = context.types[chosen[i]];
    given = terms_.pi(inside == i ? type : rename_variables(terms_, type, image), given);
  }
  Term pattern = kind_of(context, block);
  for (std::uint32_t i = 0; i < block.some; ++i) pattern = terms_[pattern].body();
  return !needs_skipped &&
         matcher_.match(block.some, {&pattern, 1}, {&given, 1}) == Matcher::Outcome::Instance;
}

std::string WorldChecker::print_block(const Block& block) {
  return print_block_declaration(theory_.environment(), block.name, theory_.kind_of(block),
                                 block.some);
}

}  // namespace lfdb::metatheory
