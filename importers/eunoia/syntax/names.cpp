#include "eunoia/syntax/names.h"

#include <fmt/core.h>

#include "eunoia/signature/datatypes.h"
#include "source/spelling.h"

namespace lfdb::eunoia {
namespace {

// None if the name is not built in. An operator by itself is the macro that applies it.
Term built_in(Evaluator& evaluator, std::string_view name) {
  const bool is_plain = name == "Type" || name == "Bool" || name == "true" || name == "false";
  if (!is_plain && !name.starts_with("eo::")) return Term::None;
  const Word word = word_named(is_plain ? "eo::" + std::string(name) : name);
  if (is_plain || is_in(word, Word::List, Word::Cons)) return evaluator.make(word);
  if (!is_in(word, Word::IsOk, Word::DtSelectors)) return Term::None;
  TermList operands;
  for (std::size_t i = 0; i < arity_of(word); ++i)
    operands.push_back(
        parameter(evaluator, fmt::format("x{}", i), name, evaluator.make(Word::Type)));
  return evaluator.make(Word::Lambda, {evaluator.chain(operands), evaluator.make(word, operands)});
}

}  // namespace

std::uint32_t Names::add(Entry entry) {
  entries_.push_back(entry);
  return static_cast<std::uint32_t>(entries_.size() - 1);
}

void Names::push(const Item& name, Entry entry) {
  undo_.emplace_back(name.spelling, std::exchange(chains(name).own, add(entry)));
}

std::uint32_t Names::in_library(const Item& name) {
  if (chains(name).library != kInLibrary) return chains(name).library;
  Evaluator& evaluator = declarer_.evaluator;
  const Term fixed = built_in(evaluator, name.text);
  std::uint32_t chain = fixed == Term::None ? kEnd : add({fixed, kEnd});
  const TermList found = declarer_.overloads(name.text);
  for (std::size_t i = found.size(); i-- > 0;) {
    if (!sees(evaluator.terms()[found[i]].constant())) continue;
    const Symbol& described = *evaluator.symbol(found[i]);
    chain = add({described.attribute == Word::Macro ? described.argument : found[i], chain});
  }
  return chains(name).library = chain;
}

bool Names::is_declared(const Item& name) {
  try {
    return latest(name) != kInLibrary || in_library(name) != kEnd;
  } catch (const DependsOnFailure&) {
    return true;
  }
}

std::uint32_t Names::first(const Item& name) {
  const std::uint32_t entry = latest(name) != kInLibrary ? latest(name) : in_library(name);
  if (entry == kEnd) {
    chains(name).library = add({Term::None, kEnd});
    throw undeclared(declarer_, name, Table::Symbols);
  }
  if (entries_[entry].term == Term::None) throw DependsOnFailure();
  return entry;
}

Term Names::meaning(const Item& name) { return entries_[first(name)].term; }

TermList Names::meanings(const Item& name) {
  TermList found;
  for (std::uint32_t entry = first(name); entry != kEnd;) {
    if (entries_[entry].term != Term::None) found.push_back(entries_[entry].term);
    entry = entries_[entry].older;
    if (entry == kInLibrary) entry = in_library(name);
  }
  return found;
}

void Names::leave_to(std::size_t size) {
  for (; undo_.size() > size; undo_.pop_back())
    chains_[undo_.back().first].own = undo_.back().second;
}

void Names::forget_all() {
  undo_.clear();
  chains_.clear();
  first_seen_ = declarer_.evaluator.signature().size();
}

Problem undeclared(const Declarer& declarer, const Item& name, Table table) {
  Problem problem(name.span, fmt::format("the {} `{:.60}` is not declared",
                                         table == Table::Rules ? "rule" : "symbol", name.text));
  const Session& session = declarer.session;
  suggest(problem, name.text, session.environment.scope.names_for_hint(Namespace::Constants));
  const bool is_proofs_own = name.text.starts_with("@t") &&
                             name.text.find_first_not_of("0123456789", 2) == std::string_view::npos;
  if (is_proofs_own ||
      (session.settings.origin == Origin::Signature && session.settings.path.ends_with(".eo")))
    return problem;
  if (!problem.hint.empty()) problem.hint += " If not, ";
  problem.hint += session.settings.origin == Origin::Signature
                      ? "a proof needs its signature: store that, and name it with --base"
                      : "the proof may be from another version of cvc5 than the signature, or need "
                        "expert/CpcExpert.eo";
  return problem;
}

}  // namespace lfdb::eunoia
