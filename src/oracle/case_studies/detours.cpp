#include "oracle/case_studies/detours.h"

#include <fmt/core.h>

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

// A reduction costs far more than a step of proof search, and may keep what it builds.
constexpr std::uint64_t kFuelForEachStep = 100;
constexpr std::size_t kMostTerms = 4'000'000;

}  // namespace

Term Detours::make(Kind kind, Fit fit, TermSpan children) {
  const std::uint32_t head = std::uint32_t{fit.number} << 16 | fit.positions << 3;
  return terms_.make(Form::Constant, head | static_cast<std::uint32_t>(kind), children);
}

Fit Detours::fit_of(Term term) const {
  const std::uint32_t head = terms_[term].head;
  return {head >> 3 & Fit::kAnywhere, static_cast<std::uint16_t>(head >> 16)};
}

bool Detours::fits(Term eliminating, Term introducing) const {
  const Fit wanted = fit_of(eliminating);
  const Fit given = fit_of(introducing);
  return wanted.number == 0 ? (given.positions & ~wanted.positions) == 0
                            : wanted.number == given.number;
}

Detours::Kind Detours::kind_of(Term term) const {
  const Node node = terms_[term];
  return node.form == Form::Constant ? static_cast<Kind>(node.head & 7) : Kind::Other;
}

Term Detours::field(Fit fit, std::uint32_t hypotheses, Term body) {
  for (; hypotheses > 0; --hypotheses) body = terms_.lambda(body);
  return make(Kind::Field, fit, {&body, 1});
}

Reply Detours::normalizes(Term proof, std::uint64_t fuel) {
  return decide(fuel, [&] { normalize(proof); });
}

Reply Detours::normalizes_by_value(Term argument, Term result, std::uint64_t fuel) {
  is_by_value_ = true;
  return decide(fuel, [&] {
    if (!is_value(head_normalize(argument))) throw Stuck();
    normalize(result);
  });
}

Reply Detours::decide(std::uint64_t fuel, absl::FunctionRef<void()> reduce) {
  fuel_ = std::max<std::uint64_t>(fuel / kFuelForEachStep, 1);
  try {
    reduce();
    return {Outcome::Holds, fmt::format("normal after {} reductions", steps_)};
  } catch (const Loop&) {
    return {Outcome::Fails, fmt::format("its reduction loops: a term recurs at step {}", steps_)};
  } catch (const Stuck&) {
    return {Outcome::Fails, "the argument is stuck, and has no value"};
  } catch (const Unrecognized& reason) {
    return {Outcome::Unknown, reason.what()};
  } catch (const LimitExceeded&) {
    return {Outcome::Unknown,
            fmt::format("out of fuel: no normal form after {} reductions", steps_)};
  }
}

void Detours::normalize(Term term) {
  if (const auto [place, is_new] = normalizing_.try_emplace(term, false); !is_new) {
    if (place->second) return;
    throw Loop();
  }
  guard_stack();
  for (const Term child : terms_[head_normalize(term)].children()) normalize(child);
  normalizing_[term] = true;
}

Term Detours::head_normalize(Term term) {
  guard_stack();
  std::vector<Term> passed;
  while (kind_of(term) == Kind::Projection || kind_of(term) == Kind::Case) {
    if (const auto [place, is_new] = head_normal_.try_emplace(term, Term::None); !is_new) {
      if (place->second == Term::None) throw Loop();
      term = place->second;
      break;
    }
    passed.push_back(term);
    const Term major = head_normalize(terms_[term].first[0]);
    Term next = Term::None;
    if (kind_of(major) == Kind::Introduction && is_by_value_)
      term = projection(fit_of(term), {{major, head_normalize(terms_[term].body())}});
    if (kind_of(major) == Kind::Introduction && (!is_by_value_ || is_value(terms_[term].body())))
      next = contract(term, major);
    if (kind_of(major) == Kind::Alternatives)
      throw Unrecognized("a detour can be contracted in several ways");
    if (kind_of(major) == Kind::Case) next = commute(term, major);
    if (next == Term::None) {
      term = with_major(term, major);
      break;
    }
    if (++steps_ > fuel_ || terms_.size() > kMostTerms) throw LimitExceeded("out of fuel");
    term = next;
  }
  for (const Term earlier : passed) head_normal_[earlier] = term;
  return term;
}

// A detour that cannot be contracted, as on an axiom, may hide a loop. So it is never normal.
Term Detours::contract(Term elimination, Term introduction) {
  const TermSpan minors = terms_[elimination].children().subspan(1);
  TermList results;
  TermList proofs;
  for (const Term field : terms_[introduction].children()) {
    if (kind_of(elimination) == Kind::Case) {
      proofs.push_back(supply(field, {}));
    } else if (fits(elimination, field)) {
      results.push_back(supply(field, minors));
    }
  }
  if (kind_of(elimination) == Kind::Case && std::ranges::count(proofs, Term::None) == 0) {
    for (const Term branch : minors) {
      if (fits(branch, introduction)) results.push_back(supply(branch, proofs));
    }
  }
  results.erase(std::remove(results.begin(), results.end(), Term::None), results.end());
  if (results.empty()) throw Unrecognized("it has a detour that cannot be contracted");
  return results.size() == 1 ? results[0] : make(Kind::Alternatives, {}, results);
}

// Moves the elimination into the branches of its major premise.
Term Detours::commute(Term elimination, Term analysis) {
  TermList premises = {terms_[analysis].first[0]};
  for (const Term branch : terms_[analysis].children().subspan(1)) {
    Term body = terms_[branch].body();
    std::uint32_t hypotheses = 0;
    for (; terms_[body].form == Form::Lambda; body = terms_[body].body()) ++hypotheses;
    premises.push_back(field(fit_of(branch), hypotheses,
                             with_major(shift(terms_, elimination, hypotheses), body)));
  }
  return case_analysis(premises);
}

// None unless the field has as many hypotheses as there are proofs.
Term Detours::supply(Term field, TermSpan proofs) {
  Term body = terms_[field].body();
  std::size_t hypotheses = 0;
  for (; terms_[body].form == Form::Lambda; body = terms_[body].body()) ++hypotheses;
  return hypotheses == proofs.size() ? instantiate(terms_, body, proofs) : Term::None;
}

Term Detours::with_major(Term elimination, Term major) {
  const Node node = terms_[elimination];
  TermList premises(node.children().begin(), node.children().end());
  premises[0] = major;
  return terms_.make(node.form, node.head, premises);
}

TermSpan tuple_components(const Terms& terms, Term subject) {
  if (terms[subject].form == Form::Lambda) {
    const Node body = terms[terms[subject].body()];
    if (body.form == Form::Variable && body.head == 0 && body.arity > 0) return body.children();
  }
  throw NoSkeleton("the subject is not a tuple `[u] u M N`");
}

}  // namespace lfdb
