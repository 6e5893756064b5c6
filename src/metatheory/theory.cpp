#include "metatheory/theory.h"

#include "store/database.h"
#include "store/pack.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

bool has_order(Directive directive) {
  return directive == Directive::Terminates || directive == Directive::Total;
}

void hash_order(const Order& order, Hasher& hasher) {
  hasher.number(static_cast<int>(order.kind)).number(order.argument).number(order.parts.size());
  for (const Order& part : order.parts) hash_order(part, hasher);
}

}  // namespace

void Reads::add(const Reads& other) {
  families.insert(other.families.begin(), other.families.end());
  subordinations.insert(other.subordinations.begin(), other.subordinations.end());
  blocks.insert(other.blocks.begin(), other.blocks.end());
}

void Theory::forget_old_terms() {
  if (std::exchange(generation_, terms().generation()) == terms().generation()) return;
  clauses_.clear();
}

const Clause& Theory::clause(ConstantId id) {
  forget_old_terms();
  if (const auto found = clauses_.find(id); found != clauses_.end()) return found->second;
  return clauses_[id] = read_clause(signature(), id, {}, classifier(id));
}

Term Theory::with_moded_families_folded(Term type) {
  guard_stack();
  const Node node = terms()[type];
  if (node.form == Form::Pi)
    return terms().pi(with_moded_families_folded(node.domain()),
                      with_moded_families_folded(node.body()));
  if (node.form == Form::Constant && known(node.constant(), Directive::Mode).empty())
    return is_folded(signature(), node) ? with_moded_families_folded(unfold(signature(), node))
                                        : ledger_.normal(type);
  TermList children;
  for (const Term child : node.children())
    children.push_back(is_lock(node.form) && children.size() + 1 == node.arity
                           ? with_moded_families_folded(child)
                           : ledger_.normal(child));
  return terms().make(node.form, node.head, children);
}

Term Theory::relevant_part(const Block& block, ConstantId family) {
  const TermSpan types = ledger_.entries(block);
  const Mask needed = certifier::needed_entries(ledger_, block, family);
  Term kind = Terms::type();
  for (std::size_t i = types.size(); i-- > 0;) {
    kind = i < block.some || needed[i]
               ? terms().pi(types[i], kind)
               : rename_variables(terms(), kind, [](std::uint32_t index) { return index - 1; });
  }
  return kind;
}

std::vector<Clause> Theory::hypotheses(const Worlds& worlds, ConstantId family) {
  std::vector<Clause> found;
  for (const Block* block : worlds) {
    const TermSpan types = ledger_.entries(*block);
    for (std::uint32_t entry = block->some; entry < types.size(); ++entry) {
      if (family_of(terms(), types[entry]) != family) continue;
      std::vector<Local> outer;
      for (const Term type : types) outer.push_back({type, true, outer.size() >= block->some});
      Clause& clause =
          found.emplace_back(read_clause(signature(), ConstantId::None, std::move(outer),
                                         shift(terms(), types[entry], types.size() - entry)));
      clause.block = block;
      clause.entry = entry;
    }
  }
  return found;
}

std::vector<ConstantId> Theory::clauses(ConstantId family) {
  reads.families.emplace(family, Reads::Kind::Clauses);
  return clauses_at(family, now());
}

std::vector<ConstantId> Theory::clauses_at(ConstantId family, Moment moment) const {
  const std::span<const ConstantId> direct = environment_.scope.clauses(family);
  std::vector<ConstantId> all(direct.begin(), direct.end());
  if (const auto found = aliased_.find(family); found != aliased_.end()) {
    all.insert(all.end(), found->second.begin(), found->second.end());
    std::ranges::sort(all);
  }
  all.erase(std::ranges::lower_bound(all, ConstantId{moment.constants}), all.end());
  return all;
}

Knowns Theory::known(ConstantId family, Directive directive) {
  Knowns result;
  if (family == ConstantId::None) return result;
  reads.families.emplace(family, Reads::Kind::Statements);
  if (const auto found = known_.find(family); found != known_.end()) {
    for (const Known& known : found->second) {
      // A total family terminates.
      const Directive own = known.fact->assertion.directive;
      if (own == directive || (directive == Directive::Terminates && own == Directive::Total))
        result.push_back(known);
    }
  }
  return result;
}

std::optional<Known> Theory::order_of(ConstantId family) {
  const Knowns all = known(family, Directive::Terminates);
  if (all.empty()) return std::nullopt;
  reads.families.emplace(family, Reads::Kind::Orders);
  return all.back();
}

const Fact* Theory::frozen_by(ConstantId family) {
  reads.families.emplace(family, Reads::Kind::Frozen);
  const std::uint32_t reason = ledger_.subordination.frozen_by(family);
  return reason == 0 ? nullptr : &facts_[reason - 1];
}

bool Theory::is_damaged(ConstantId family) {
  reads.families.emplace(family, Reads::Kind::Damage);
  return damaged_.contains(family);
}

std::vector<ConstantId> Theory::frozen_by_claims_on(
    absl::FunctionRef<bool(ConstantId)> is_subject) const {
  std::vector<ConstantId> families;
  for (std::uint32_t i = 0; i <= ledger_.declared(); ++i) {
    const ConstantId family = i < ledger_.declared() ? ConstantId{i} : kNumbers;
    const std::uint32_t reason = ledger_.subordination.frozen_by(family);
    if (reason != 0 && std::ranges::any_of(facts_[reason - 1].assertion.subjects, is_subject,
                                           &Assertion::Subject::family))
      families.push_back(family);
  }
  return families;
}

const Worlds* Theory::blocks_named(const std::string& name) {
  reads.blocks.insert(name);
  const auto found = labels_.find(name);
  return found == labels_.end() ? nullptr : &facts_[found->second.back()].blocks;
}

void Theory::describe(ConstantId family, Reads::Kind kind, Moment moment, Hasher& hasher) const {
  if (kind == Reads::Kind::Frozen) {
    const std::uint32_t reason = ledger_.subordination.frozen_by(family);
    hasher.number(reason != 0 && reason <= moment.facts ? 1 : 0);
    return;
  }
  if (kind == Reads::Kind::Damage) {
    hasher.number(damaged_.contains(family) ? 1 : 0);
  } else if (kind == Reads::Kind::Clauses) {
    for (const ConstantId id : clauses_at(family, moment))
      hasher.number(1).address(signature()[id].address);
    const std::span constructors = ledger_.recorded_constructors(family);
    hasher.number(2).number(std::ranges::lower_bound(constructors, ConstantId{moment.constants}) -
                            constructors.begin());
  } else if (const auto found = known_.find(family); found != known_.end()) {
    for (const auto& [fact, subject, serial] : found->second) {
      if (serial >= moment.facts) break;
      const Assertion& assertion = fact->assertion;
      hasher.number(1 + static_cast<int>(assertion.directive)).text(subject->modes);
      hasher.number(fact->status == Claim::Status::Unchecked ? 1 : 0).number(fact->blocks.size());
      for (const Block* block : fact->blocks) hasher.address(block->address);
      if (assertion.directive == Directive::Reduces) {
        hash_order(subject->smaller, hasher.number(static_cast<int>(assertion.relation)));
        hash_order(subject->order, hasher);
      }
      if (kind != Reads::Kind::Orders || !has_order(assertion.directive)) continue;
      for (const Assertion::Subject& other : assertion.subjects)
        hash_order(other.order, hasher.address(signature()[other.family].address));
    }
  }
  hasher.number(0);
}

void Theory::describe_block(const std::string& name, Moment moment, Hasher& hasher) const {
  if (const auto found = labels_.find(name); found != labels_.end()) {
    const auto after = std::ranges::lower_bound(found->second, moment.facts);
    if (after != found->second.begin()) {
      for (const Block* block : facts_[after[-1]].blocks) hasher.number(1).address(block->address);
    }
  }
  hasher.number(0);
}

void Theory::recall_block(const std::string& name, std::uint32_t facts) {
  auto& serials = labels_.at(name);
  std::ranges::sort(serials);
  std::swap(std::ranges::lower_bound(serials, facts)[-1], serials.back());
}

const Block& Theory::add_block(const Assertion& assertion, std::string pack) {
  const Address address = Hasher().text(pack).number(assertion.some).finish();
  StoredBlock& block =
      blocks_.emplace_back(StoredBlock{{assertion.name, address, assertion.some}, std::move(pack)});
  block.kind = [this, &block] {
    if (std::exchange(block.generation, terms().generation()) == terms().generation() &&
        block.unpacked != Term::None)
      return block.unpacked;
    const std::vector<Term> roots = unpack(block.pack, signature());
    if (roots.size() != 1) throw StoreError("a stored block is damaged");
    return block.unpacked = roots[0];
  };
  return block;
}

// Each family has the last worlds that it was given, or else only the empty context.
certifier::Statement Theory::statement_of(const Assertion& assertion) const {
  using Kind = certifier::Statement::Kind;
  certifier::Statement statement{assertion.directive == Directive::Total    ? Kind::Total
                                 : assertion.directive == Directive::Unique ? Kind::Unique
                                                                            : Kind::Reduces,
                                 {},
                                 assertion.relation};
  for (const Assertion::Subject& subject : assertion.subjects) {
    statement.parts.push_back({subject.family, {}, subject.modes, subject.order, subject.smaller});
    const auto found = known_.find(subject.family);
    for (const Known& known : found == known_.end() ? std::span<const Known>() : found->second) {
      if (known.fact->assertion.directive == Directive::Worlds)
        statement.parts.back().worlds = known.fact->blocks;
    }
  }
  return statement;
}

Fact& Theory::add(Assertion assertion, Claim::Status status, std::string pack) {
  const auto serial = static_cast<std::uint32_t>(facts_.size());
  Fact& fact = facts_.emplace_back(Fact{std::move(assertion), status});
  const Directive directive = fact.assertion.directive;
  for (const std::string& name : fact.assertion.blocks) {
    const auto found = labels_.find(name);
    if (found == labels_.end()) throw StoreError("a stored claim names an unknown block");
    for (const Block* block : facts_[found->second.back()].blocks) {
      if (std::ranges::count(fact.blocks, block->address, &Block::address) == 0)
        fact.blocks.push_back(block);
    }
  }
  if (!pack.empty()) fact.blocks.push_back(&add_block(fact.assertion, std::move(pack)));
  if (is_certified(directive)) {
    fact.theorem = ledger_.state(statement_of(fact.assertion), serial + 1);
    theorems_.push_back(&fact);
  }
  if (directive == Directive::Block) labels_[fact.assertion.name].push_back(serial);
  if (directive == Directive::Thaw) thawed_.clear();
  for (const Assertion::Subject& subject : fact.assertion.subjects) {
    if (directive == Directive::Thaw)
      std::ranges::copy(ledger_.subordination.thaw(subject.family), std::back_inserter(thawed_));
    if (directive == Directive::Thaw || directive == Directive::Subord) continue;
    if (directive != Directive::Mode) ledger_.subordination.freeze(subject.family, serial + 1);
    if (directive != Directive::Freeze) known_[subject.family].push_back({&fact, &subject, serial});
  }
  return fact;
}

std::vector<ConstantId> Theory::families_of(const Fact& fact) const {
  std::vector<ConstantId> families =
      fact.assertion.directive == Directive::Thaw ? thawed_ : std::vector<ConstantId>{};
  for (const Assertion::Subject& subject : fact.assertion.subjects) {
    if (std::ranges::count(families, subject.family) == 0) families.push_back(subject.family);
  }
  return families;
}

}  // namespace lfdb::metatheory
