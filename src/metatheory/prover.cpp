#include "metatheory/prover.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "certifier/certifier.h"
#include "metatheory/cited.h"
#include "metatheory/coverage/coverage.h"
#include "metatheory/modes.h"
#include "metatheory/premises.h"
#include "metatheory/termination/call_graph.h"
#include "metatheory/termination/termination.h"
#include "metatheory/totality.h"
#include "metatheory/uniqueness.h"
#include "metatheory/worlds.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

// A split costs far more than a step of proof search.
constexpr std::uint64_t kFuelForEachSplit = 50;

void for_each_argument(const Order& order, absl::FunctionRef<void(std::uint32_t)> visit) {
  if (order.kind == Order::Kind::Argument) visit(order.argument);
  for (const Order& part : order.parts) for_each_argument(part, visit);
}

void check_mode(Proof& proof, ConstantId id, const Assertion::Subject& subject) {
  Theory& theory = proof.theory;
  require_same_premises(proof, id);
  if (theory.signature()[subject.family].role == Role::Family) {
    check_modes(proof, theory.clause(id), subject.modes, Directive::Mode);
  } else {
    const Clause written =
        read_clause(theory.signature(), id, {},
                    theory.with_moded_families_folded(theory.signature().classifier(id)));
    check_modes(proof, written, subject.modes, Directive::Mode);
  }
}

// A family terminates only in the mode that it had then. With one mode, `%mode` has checked this.
void check_modes_of_calls(Proof& proof, ConstantId id, const Modes& modes, Subterms& subterms) {
  Theory& theory = proof.theory;
  if (std::ranges::any_of(constants_among(theory.terms(), subterms.list({theory.classifier(id)})),
                          [&](ConstantId mentioned) {
                            return is_family(theory.signature()[mentioned].role) &&
                                   theory.known(mentioned, Directive::Mode).size() > 1;
                          }))
    check_modes(proof, theory.clause(id), modes, Directive::Terminates);
}

// A lemma's proof ignored the hypotheses that nothing could call then, and that of a `%total` all.
void check_calls_of_lemmas(Proof& proof, const Assertion& assertion, Subterms& subterms) {
  Theory& theory = proof.theory;
  std::vector<ConstantId> pending;
  for (const Assertion::Subject& subject : assertion.subjects) pending.push_back(subject.family);
  absl::flat_hash_set<ConstantId> seen(pending.begin(), pending.end());
  while (!pending.empty()) {
    const ConstantId family = pending.back();
    pending.pop_back();
    for (const ConstantId id : theory.clauses(family)) {
      for (const Known& lemma : theory.known(family, Directive::Terminates))
        check_modes_of_calls(proof, id, lemma.subject->modes, subterms);
      for (const ConstantId callee :
           constants_among(theory.terms(), subterms.list({theory.classifier(id)}))) {
        if (is_family(theory.signature()[callee].role) &&
            !theory.known(callee, Directive::Terminates).empty() && seen.insert(callee).second)
          pending.push_back(callee);
      }
    }
  }
}

Failure refused(const certifier::Refusal& refusal) {
  return Failure{
      fmt::format("the prover accepts this, but the certifier refuses it: {}\nrule: {}\nhint: it "
                  "is not proved; "
                  "if it is true, this is a fault of lfdb's prover",
                  refusal.what(), rule_name(refusal.rule))};
}

}  // namespace

Proof Prover::new_proof() { return {theory_, wording_, fuel_ / kFuelForEachSplit, skipped_}; }

void Prover::begin_file() {
  journal_ = {};
  file_ = {theory_.now()};
  theory_.reads = {};
  edges_.clear();
}

// A fact's status may have changed since it was admitted.
std::string Prover::journal() {
  std::uint32_t serial = file_.start.facts;
  for (Journal::Event& event : journal_.events) {
    if (event.claim) event.claim->status = theory_.fact(serial++).status;
  }
  return journal_.encode(theory_.signature());
}

FileReads Prover::take_reads() {
  file_.reads = std::exchange(theory_.reads, {});
  return std::move(file_);
}

void Prover::declare(ConstantId id) {
  certifier::Ledger& ledger = theory_.ledger();
  while (ledger.declared() < index_of(id)) declare(ConstantId{ledger.declared()});
  // The ledger records it whatever is wrong with it, and the prover's own words come first.
  std::exception_ptr failure;
  try {
    check_declaration(id);
  } catch (const certifier::Refusal& refusal) {
    failure = std::make_exception_ptr(refused(refusal));
  } catch (const std::runtime_error&) {
    failure = std::current_exception();
  }
  try {
    ledger.declare_next();
  } catch (const certifier::Refusal& refusal) {
    if (!failure) throw refused(refusal);
  }
  if (failure) std::rethrow_exception(failure);
}

void Prover::check_declaration(ConstantId id) {
  const Signature& signature = theory_.signature();
  const Role role = signature[id].role;
  const Style style = theory_.environment().scope.display(id).style;
  if (role != Role::Family && role != Role::Object &&
      (role != Role::Definition || style == Style::Macro))
    return;

  const bool is_clause = role == Role::Object || style == Style::Clause;
  const ConstantId listed = theory_.environment().scope.family_of(id);
  const ConstantId family = listed != ConstantId::None && signature[listed].role == Role::Family
                                ? listed
                            : is_clause ? target_family(signature, signature.classifier(id))
                                        : ConstantId::None;
  if (family != listed && family != ConstantId::None) {
    theory_.add_alias(id, family);
    journal_.events.push_back({Journal::Event::Kind::Alias, id, family});
  }
  // A `%clause` is no new inhabitant, so it matters only to the claims on how search runs.
  const bool matters = role == Role::Object || !theory_.known(family, Directive::Worlds).empty() ||
                       !theory_.known(family, Directive::Terminates).empty();
  if (family != ConstantId::None && matters && skipped_ != Check::Freezing &&
      theory_.frozen_by(family) != nullptr)
    throw frozen(fmt::format("`{}` cannot be added to", signature[id].name), family);
  certifier::for_each_edge(signature, signature.classifier(id), id,
                           [this](ConstantId lower, ConstantId upper) { add_edge(lower, upper); });
  Proof proof = new_proof();
  for (const ConstantId moded : {family, listed == family ? ConstantId::None : listed}) {
    for (const Known& known : proof.usable(moded, Directive::Mode)) {
      try {
        check_mode(proof, id, *known.subject);
      } catch (Failure& failure) {
        failure.broken = known.fact;
        throw;
      }
    }
  }
}

void Prover::require_open(ConstantId lower, ConstantId upper) {
  if (skipped_ != Check::Freezing && theory_.frozen_by(upper) != nullptr &&
      !theory_.is_below(lower, upper))
    throw frozen(fmt::format("`{}` would become subordinate to", wording_.name(lower)), upper);
}

void Prover::add_edge(ConstantId lower, ConstantId upper) {
  if (lower == upper || edges_.contains({lower, upper})) return;
  const bool is_earlier = upper == kNumbers || index_of(upper) < file_.start.constants;
  if ((is_earlier || theory_.frozen_by(upper) != nullptr) && theory_.is_below(lower, upper)) {
    edges_.emplace(lower, upper);
    return;
  }
  require_open(lower, upper);
  certifier::Ledger& ledger = theory_.ledger();
  ledger.require(ledger.subordinate(lower, upper), certifier::Rule::Freeze,
                 "a frozen family gains a subordinate");
  edges_.emplace(lower, upper);
  file_.uppers.insert(lower);
  if (is_earlier) file_.lowers.insert(upper);
  journal_.events.push_back({Journal::Event::Kind::Edge, lower, upper});
}

Failure Prover::frozen(const std::string& deed, ConstantId family) {
  const Assertion& claim = theory_.frozen_by(family)->assertion;
  std::string subjects;
  for (const Assertion::Subject& subject : claim.subjects)
    subjects += fmt::format("{}`{}`", subjects.empty() ? "" : ", ", wording_.name(subject.family));
  Failure failure{
      fmt::format("{} `{}`, which is frozen by the `%{}` of {}\nhint: move this before that claim, "
                  "which it could make false",
                  deed, wording_.name(family), directive_name(claim.directive), subjects)};
  failure.broken = theory_.frozen_by(family);
  return failure;
}

// The family itself, or the one that an abbreviation is just another name for.
ConstantId Prover::claimed_family(ConstantId family, Directive directive) {
  const Signature& signature = theory_.signature();
  const Role role = signature[family].role;
  if (!is_family(role))
    throw Failure(fmt::format("`{}` is not a type family", wording_.name(family)));
  // Search tries only the clauses that are written with a defined family's name, so it may have
  // modes of its own.
  if (role == Role::Family || (role == Role::FamilyDefinition && directive == Directive::Mode))
    return family;
  const Terms& terms = theory_.terms();
  Term body = Normalizer(signature).normal(signature.body(family));
  std::uint32_t arity = 0;
  for (; terms[body].form == Form::Lambda; body = terms[body].body()) ++arity;
  Unknowns::Arguments arguments;
  const Node node = terms[body];
  if (role != Role::FamilyDefinition && node.form == Form::Constant && node.arity == arity &&
      Unknowns(signature).is_pattern(node.children(), arity, arity, arguments) &&
      std::is_sorted(arguments.rbegin(), arguments.rend())) {
    return node.constant();
  }
  throw Failure(
      fmt::format("`{}` is a defined family; make the claim of the one that it unfolds to",
                  wording_.name(family)));
}

Fact& Prover::admit(Assertion assertion, Claim::Status status, std::uint32_t ordinal) {
  const Directive directive = assertion.directive;
  for (Assertion::Subject& subject : assertion.subjects)
    admit_subject(assertion, subject, status == Claim::Status::Assumed);
  for (const std::string& name : assertion.blocks) {
    if (theory_.blocks_named(name) == nullptr)
      throw Failure(fmt::format("`{}` is not a declared block", name));
  }
  std::string pack;
  std::vector<std::pair<ConstantId, ConstantId>> edges;
  if (assertion.block != Term::None) {
    certifier::for_each_edge(
        theory_.signature(), assertion.block, std::nullopt,
        [&](ConstantId lower, ConstantId upper) { edges.emplace_back(lower, upper); });
    pack = packer_.pack({&assertion.block, 1}).bytes;
  }
  for (std::size_t i = 0; directive == Directive::Subord && i + 1 < assertion.subjects.size();
       i += 2)
    edges.emplace_back(assertion.subjects[i].family, assertion.subjects[i + 1].family);
  // A claim that fails adds none of them.
  for (const auto& [lower, upper] : edges) require_open(lower, upper);
  try {
    for (const auto& [lower, upper] : edges) add_edge(lower, upper);
  } catch (const certifier::Refusal& refusal) {
    throw refused(refusal);
  }

  Fact& fact = theory_.add(std::move(assertion),
                           directive == Directive::Thaw ? Claim::Status::Assumed : status, pack);
  journal_.events.push_back(
      {.kind = Journal::Event::Kind::Claim,
       .claim = Journal::Entry{fact.assertion, fact.status, std::move(pack),
                               theory_.now().constants - file_.start.constants, ordinal}});
  return fact;
}

void Prover::admit_subject(const Assertion& assertion, Assertion::Subject& subject,
                           bool is_trusted) {
  const Directive directive = assertion.directive;
  const ConstantId family = subject.family = claimed_family(subject.family, directive);
  file_.uppers.insert(family);
  Proof proof = new_proof();
  if (directive <= Directive::Covers) complete_modes(proof, subject);
  // Earlier proofs rest on the modes and worlds that the family had, or on its having none.
  const bool is_late = directive == Directive::Worlds ||
                       (directive == Directive::Mode && !theory_.known(family, directive).empty());
  if (is_late && !is_trusted && !allows_late_claims_ && theory_.frozen_by(family) != nullptr)
    throw frozen(
        fmt::format("it is too late for {} `%{}` of",
                    directive == Directive::Mode ? "another" : "the", directive_name(directive)),
        family);
  if (directive != Directive::Terminates && directive != Directive::Total &&
      directive != Directive::Reduces)
    return;

  const bool reduces = directive == Directive::Reduces;
  const Modes modes =
      reduces ? Modes(certifier::telescope_of(theory_.signature(), theory_.classifier(family))
                          .types.size(),
                      kAnyMode)
              : proof.require(family, Directive::Mode).back().subject->modes;
  if (!have_one_shape(subject.order, assertion.subjects.front().order) ||
      (reduces && !have_one_shape(subject.order, subject.smaller)))
    throw Failure("the orders to be compared have different shapes");
  for (const Order* order : {&subject.order, &subject.smaller}) {
    for_each_argument(*order, [&](std::uint32_t argument) {
      if (argument >= modes.size())
        throw Failure("the order names an argument that the family lacks");
      if (!reduces && !is_trusted && modes[argument] != kInput)
        throw Failure(fmt::format("`{}` is in the order, but is not an input of `{}`",
                                  subject.name(argument), wording_.name(family)));
    });
  }
  if (reduces) return;
  if (directive == Directive::Total && !is_trusted && modes.find(kAnyMode) != Modes::npos)
    throw Failure(
        fmt::format("`{}` has an argument of mode `*`; each must be an input or an output",
                    wording_.name(family)));
  subject.modes = modes;
}

bool Prover::needs_proof(const Fact& fact) {
  const Assertion& assertion = fact.assertion;
  if (assertion.directive == Directive::Mode)
    return std::ranges::any_of(assertion.subjects, [&](const auto& subject) {
      return !theory_.clauses(subject.family).empty();
    });
  return assertion.directive != Directive::Block && assertion.directive <= Directive::Reduces;
}

std::optional<Lemmas> Prover::prove(const Fact& fact, Proof& proof) {
  const Directive directive = fact.assertion.directive;
  try {
    if (directive != Directive::Total) check_clauses(fact, proof);
    if (!fact.theorem) return std::nullopt;
    proof.theorem = *fact.theorem;
    if (directive == Directive::Total) {
      argue_totality(proof, fact);
    } else {
      proof.certificate.arguments =
          argue_parts(proof, fact, theory_.ledger().theorem(proof.theorem),
                      directive == Directive::Unique ? argue_uniqueness : argue_reduction,
                      [&] { return proof.theorem; });
    }
    return certify(fact, proof);
  } catch (const certifier::Refusal& refusal) {
    if (refusal.has_met_lock)
      throw Unproved("a case has an unlock whose predicate is not known to hold there");
    throw refused(refusal);
  }
}

ProofRecord Prover::record_of(const std::optional<Lemmas>& lemmas, const Proof& proof) const {
  return {.splits = encode_splits(proof.splits, theory_.signature()),
          .lemmas = lemmas ? encode_lemmas(*lemmas, theory_.signature()) : ""};
}

Lemmas Prover::certify(const Fact& fact, const Proof& proof) {
  // Its statement has the last worlds of each family, so a change to those is a change to it.
  for (const Assertion::Subject& subject : fact.assertion.subjects)
    theory_.known(subject.family, Directive::Worlds);
  Lemmas lemmas;
  for (const auto& [theorem, part] :
       certifier::certify(theory_.ledger(), fact.theorem.value(), proof.certificate)) {
    const Assertion& lemma = theory_.fact_of_theorem(theorem).assertion;
    lemmas.push_back({lemma.subjects[part].family, lemma.directive});
  }
  for (const ConstantId id :
       cited_definitions(theory_.signature(), subterms_, theory_.ledger().theorem(*fact.theorem),
                         proof.certificate))
    lemmas.push_back({id, Lemma::kCited});
  std::ranges::sort(lemmas, {}, &Lemma::key);
  lemmas.erase(std::unique(lemmas.begin(), lemmas.end()), lemmas.end());
  return lemmas;
}

void Prover::check_clauses(const Fact& fact, Proof& proof) {
  const Assertion& assertion = fact.assertion;
  const Directive directive = assertion.directive;
  WorldChecker worlds(proof, fact.blocks);
  for (const Assertion::Subject& subject : assertion.subjects) {
    if (directive == Directive::Unique) {
      check_uniqueness(proof, subject);
    } else if (directive == Directive::Covers) {
      const certifier::Statement covered{
          {}, {{subject.family, proof.worlds_of(subject.family), subject.modes}}};
      ArgumentBuilder builder(proof, &fact, covered, 0);
      cover_inputs(builder, theory_.hypotheses(builder.part.worlds, subject.family),
                   [](const Clause&) { return std::string(); });
    } else {
      for (const ConstantId id : theory_.clauses(subject.family)) {
        const Clause& clause = theory_.clause(id);
        if (directive == Directive::Mode) check_mode(proof, id, subject);
        if (directive == Directive::Worlds) worlds.check(clause);
        if (directive == Directive::Terminates) {
          check_termination(proof, clause, assertion);
          check_modes_of_calls(proof, id, subject.modes, subterms_);
        }
        if (directive == Directive::Reduces)
          check_reduction(proof, clause, subject, assertion.relation);
      }
      // A block's hypothesis is called just as a clause is.
      for (const Clause& hypothesis : theory_.hypotheses(fact.blocks, subject.family))
        worlds.check(hypothesis);
    }
  }
  if (directive != Directive::Terminates) return;
  check_calls_of_lemmas(proof, assertion, subterms_);
  check_assumed_calls(proof, assertion);
}

}  // namespace lfdb::metatheory
