#include "audit/audit.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "certifier/unknowns.h"
#include "import/language.h"
#include "query/labels.h"
#include "store/checked_record.h"

namespace lfdb {
namespace {

bool says(const VerdictRow& opinion, Outcome outcome) {
  return opinion.outcome == outcome && opinion.trusted && !opinion.revocation;
}

std::vector<OpenLock> open_locks(Library& library, ConstantId id) {
  const Environment& environment = library.environment();
  const StoredTerms stored = library.terms_of(id);
  TermPrinter printer(environment, kForAudits, &stored.binder_names);
  std::vector<OpenLock> locks;
  for (Term type = stored.meaning.classifier;;) {
    type = head_normal(environment.signature, type);
    const Node node = environment.terms[type];
    if (node.form != Form::Pi && !is_lock(node.form)) return locks;
    if (is_lock(node.form)) {
      locks.push_back({printer.name_of(node.constant()),
                       (node.form == Form::Lock ? printer.print(node.subject()) : "?") + " : " +
                           printer.print(node.domain())});
    }
    if (is_binder(node.form)) printer.bind_variable_of(type, false);
    type = node.body();
  }
}

ProvedStatement proved_with_core(Library& library, ConstantId id) {
  const StoredTerms stored = library.terms_of(id);
  return proved_statement(library.environment(), id, stored.body, stored.binder_names);
}

}  // namespace

std::string_view standing_name(Standing standing) {
  constexpr std::array<std::string_view, 6> kNames = {"holds", "confirmed", "untrusted",
                                                      "stale", "assumed",   "revoked"};
  return kNames.at(static_cast<std::size_t>(standing));
}

bool AuditedVerdict::is_confirmed() const {
  return std::ranges::any_of(opinions,
                             [](const VerdictRow& row) { return says(row, Outcome::Holds); }) &&
         std::ranges::none_of(opinions,
                              [](const VerdictRow& row) { return says(row, Outcome::Fails); });
}

Standing AuditedVerdict::standing() const {
  if (verdict.revocation) return Standing::Revoked;
  if (verdict.outcome == Outcome::Assumed)
    return is_confirmed() ? Standing::Confirmed : Standing::Assumed;
  if (is_generalized) return Standing::Assumed;
  if (is_stale) return Standing::Stale;
  return verdict.trusted ? Standing::Holds : Standing::Untrusted;
}

std::string_view AuditedVerdict::outcome() const {
  return standing() >= Standing::Assumed ? standing_name(standing()) : "holds";
}

ConstantId family_behind(const Signature& signature, ConstantId id) {
  if (!is_family(signature[id].role) || !is_transparent(signature[id].role)) return id;
  const Terms& terms = signature.terms();
  Node body = terms[Normalizer(signature).normal(signature.body(id))];
  std::uint32_t arity = 0;
  for (; body.form == Form::Lambda; body = terms[body.body()]) ++arity;
  certifier::Unknowns::Arguments arguments;
  const bool is_alias =
      body.form == Form::Constant && body.arity == arity &&
      certifier::Unknowns(signature).is_pattern(body.children(), arity, arity, arguments);
  return is_alias ? body.constant() : id;
}

Reach Auditor::reach_from(std::span<const ConstantId> starts, bool with_clauses) {
  Library& library = graph_.library();
  bool has_defined_families = false;
  for (std::uint32_t i = 0; i < library.size() && !has_defined_families; ++i) {
    const ConstantId other{i};
    has_defined_families = library.environment().signature[other].role == Role::FamilyDefinition &&
                           !library.environment().scope.clauses(other).empty();
  }
  const auto neighbours = [&](ConstantId from) {
    std::vector<ConstantId> next = graph_.uses(from);
    if (!with_clauses) return next;
    std::ranges::copy(library.environment().scope.clauses(from), std::back_inserter(next));
    // A family that is defined as this one may have clauses too.
    const Signature& signature = library.environment().signature;
    if (has_defined_families && is_family(signature[from].role)) {
      for (const ConstantId user : graph_.users(from)) {
        if (is_family(signature[user].role) && is_transparent(signature[user].role))
          next.push_back(user);
      }
    }
    // A block's hypothesis may call a lemma, or a family of the same claim, that no clause
    // mentions.
    for (const ClaimRow* claim : certified_claims_on(from)) {
      std::ranges::copy(claim->families, std::back_inserter(next));
      for (const Lemma& lemma : graph_.lemmas_of(*claim).value_or(Lemmas()))
        next.push_back(lemma.family);
    }
    return next;
  };
  return {starts, neighbours};
}

Audit Auditor::of(ConstantId id, bool by_text) {
  Library& library = graph_.library();
  id = family_behind(library.environment().signature, id);
  const bool family = is_family(library.environment().signature[id].role);
  const std::optional<ClaimSet> grounds = family && !by_text ? grounds_of(id) : std::nullopt;
  const Reach reach = reach_from({&id, 1}, family);
  Audit audit;
  const auto path_to = [&](ConstantId to) { return reach.path_to(to); };
  add_verdicts(reach.order(), path_to, audit);

  if (is_solvers_proof(library.environment().signature[id]))
    audit.proved.push_back(proved_with_core(library, id));
  audit.open_locks = open_locks(library, id);
  for (const ClaimRow& claim : family ? graph_.claims() : std::span<const ClaimRow>{}) {
    ConstantId nearest = ConstantId::None;
    for (const ConstantId mentioned : claim.families) {
      if (reach.contains(mentioned) &&
          (nearest == ConstantId::None || reach.distance(mentioned) < reach.distance(nearest)))
        nearest = mentioned;
    }
    if (nearest == id && claim.directive == "total") audit.theorem = claim.status;
    if (nearest == id && (claim.directive == "mode" || claim.directive == "theorem") &&
        audit.theorem.empty())
      audit.theorem = "unchecked";
    // A query about a lemma, say, is nothing that the lemma's callers rest on.
    const bool matters = nearest == id || (grounds ? grounds->contains(&claim)
                                                   : claim.status == "assumed" ||
                                                         is_theorem_directive(claim.directive));
    if (nearest != ConstantId::None && claim.status != "checked" && matters)
      audit.claims.push_back({claim, reach.path_to(nearest)});
    if (nearest != ConstantId::None && (matters || claim.directive == "block"))
      add_verdicts(claim, reach.path_to(nearest), audit);
  }
  // Over a base, a goal's clauses are excused only as its own proof: not if they are also data
  // that its statement or an oracle ranges over.
  std::vector<ConstantId> stated = graph_.uses(id);
  for (const AuditedVerdict& audited : audit.verdicts)
    std::ranges::copy(currency_.arguments_for(audited.verdict), std::back_inserter(stated));
  if (!postulates_.has_base() || audit.theorem != "checked") stated.clear();
  const Reach data = reach_from(stated, true);
  add_postulates(
      reach.order(), library.declaration(id).file,
      [&](ConstantId rule) {
        return audit.theorem == "checked" &&
               (!postulates_.has_base() ||
                (library.environment().scope.family_of(rule) == id && !data.contains(rule)));
      },
      path_to, audit);
  const auto is_a_premise = [](const AuditedClaim& audited) {
    return is_theorem_directive(audited.claim.directive);
  };
  if (audit.theorem == "checked")
    audit.theorem = std::ranges::any_of(audit.claims, is_a_premise) ? "conditional" : "proved";
  return audit;
}

std::span<const ClaimRow* const> Auditor::certified_claims_on(ConstantId family) {
  if (!certified_) {
    certified_.emplace();
    for (const ClaimRow& claim : graph_.claims()) {
      if (claim.directive != "total" && claim.directive != "reduces" && claim.directive != "unique")
        continue;
      for (const ConstantId id : claim.families) (*certified_)[id].push_back(&claim);
    }
  }
  const auto found = certified_->find(family);
  return found == certified_->end() ? std::span<const ClaimRow* const>() : found->second;
}

std::optional<Auditor::ClaimSet> Auditor::grounds_of(ConstantId family) {
  const std::span own = certified_claims_on(family);
  if (std::ranges::none_of(own, [&](const ClaimRow* claim) {
        return claim->directive == "total" && graph_.lemmas_of(*claim);
      }))
    return std::nullopt;
  ClaimSet grounds;
  for (std::vector pending(own.begin(), own.end()); !pending.empty();) {
    const ClaimRow& claim = *pending.back();
    pending.pop_back();
    if (!grounds.insert(&claim).second) continue;
    const std::optional<Lemmas>& lemmas = graph_.lemmas_of(claim);
    if (!lemmas && claim.status == "checked") return std::nullopt;
    for (const Lemma& lemma : lemmas.value_or(Lemmas())) {
      for (const ClaimRow* earlier : certified_claims_on(lemma.family)) {
        if (earlier < &claim && earlier->directive == directive_name(lemma.directive))
          pending.push_back(earlier);
      }
    }
  }
  return grounds;
}

Audit Auditor::of_library() {
  Library& library = graph_.library();
  std::vector<ConstantId> all;
  Audit audit;
  for (const DeclarationRow& row : library.declarations()) {
    const ConstantId id = all.emplace_back(Library::constant_of(row));
    if (!row.file->inherited && is_solvers_proof(library.environment().signature[id]))
      audit.proved.push_back(proved_with_core(library, id));
  }
  const auto path_to = [](ConstantId to) { return std::vector{to}; };
  add_verdicts(all, path_to, audit);

  for (const ClaimRow& claim : graph_.claims()) {
    std::vector<ConstantId> path;
    if (!claim.families.empty()) path.push_back(claim.families.front());
    add_verdicts(claim, path, audit);
    if (claim.status != "checked") audit.claims.push_back({claim, std::move(path)});
  }
  // The rules of the families that some theorem speaks of.
  std::vector<ConstantId> theorems;
  for (const ClaimRow& claim :
       postulates_.has_base() ? std::span<const ClaimRow>() : graph_.claims()) {
    if (claim.directive == "total" && claim.status == "checked")
      std::ranges::copy(claim.families, std::back_inserter(theorems));
  }
  const Reach covered = reach_from(theorems, true);
  if (!all.empty())
    add_postulates(
        all, &library.files().back(), [&](ConstantId id) { return covered.contains(id); }, path_to,
        audit);
  return audit;
}

void Auditor::add_verdicts(std::span<const ConstantId> declarations, PathTo path_to, Audit& audit) {
  absl::flat_hash_set<RowId> listed;
  absl::flat_hash_set<RowId> generalized;
  for (const ConstantId id : declarations) {
    const auto found = graph_.reliances().find(id);
    if (found == graph_.reliances().end()) continue;
    const auto first = static_cast<std::ptrdiff_t>(audit.verdicts.size());
    std::vector<RowId> of_variables;
    for (const auto& [verdict, remark] : found->second) {
      const AuditedVerdict& described = describe(verdict);
      if (is_named_after_language(described.verdict.oracle) && !described.judgement.context.empty())
        of_variables.push_back(verdict);
      if (!listed.insert(verdict).second) continue;
      AuditedVerdict& audited = audit.verdicts.emplace_back(described);
      audited.remark = remark;
      audited.path = path_to(id);
    }
    if (!of_variables.empty() && may_be_instantiated(id))
      generalized.insert(of_variables.begin(), of_variables.end());
    // Row numbers tell of the database's history, so they must not decide the order.
    std::sort(audit.verdicts.begin() + first, audit.verdicts.end(),
              [](const AuditedVerdict& a, const AuditedVerdict& b) {
                return std::tie(a.verdict.predicate, a.judgement.subject, a.verdict.key.judgement) <
                       std::tie(b.verdict.predicate, b.judgement.subject, b.verdict.key.judgement);
              });
  }
  for (AuditedVerdict& audited : audit.verdicts)
    audited.is_generalized |= generalized.contains(audited.verdict.id);
}

// Such as those of a `%query`'s solutions. A claim without a family is reached by the predicate.
void Auditor::add_verdicts(const ClaimRow& claim, const std::vector<ConstantId>& path,
                           Audit& audit) {
  const auto found = graph_.claim_reliances().find(claim.id);
  if (found == graph_.claim_reliances().end()) return;
  for (const RowId id : found->second) {
    const auto is_listed = [&](const AuditedVerdict& other) { return other.verdict.id == id; };
    if (std::ranges::any_of(audit.verdicts, is_listed)) continue;
    AuditedVerdict& audited = audit.verdicts.emplace_back(describe(id));
    audited.claim = &claim;
    audited.is_generalized |=
        is_named_after_language(audited.verdict.oracle) && !audited.judgement.context.empty();
    audited.path = path;
    if (path.empty()) audited.path = {reader_.read(audited.verdict).predicate};
  }
}

// A rule or a clause stands for its instances. Its users may apply it, and a definition or a lemma
// may apply a function that it is given. A rule that takes a function vouches for what it does with
// it.
bool Auditor::may_be_instantiated(ConstantId id) {
  const Signature& signature = graph_.library().environment().signature;
  return signature[id].role == Role::Object || !graph_.users(id).empty() ||
         std::ranges::any_of(graph_.uses(id), [&](ConstantId used) {
           const Role role = signature[used].role;
           return (is_transparent(role) || role == Role::Theorem) &&
                  takes_function(signature, signature.classifier(used));
         });
}

// After the verdicts, whose oracles' arguments and mappings it looks at.
void Auditor::add_postulates(std::span<const ConstantId> declarations,
                             const LibraryFile* audited_file,
                             absl::FunctionRef<bool(ConstantId)> is_covered, PathTo path_to,
                             Audit& audit) {
  std::vector<ConstantId> in_order(declarations.begin(), declarations.end());
  std::ranges::sort(in_order);
  for (const ConstantId id : in_order) {
    for (Postulate& found : postulates_.in_declaration(id, audited_file, is_covered(id)))
      audit.postulates.emplace_back(std::move(found)).path = path_to(id);
  }
  absl::flat_hash_set<ConstantId> shadows;
  for (const Postulate& found : audit.postulates) {
    if (found.kind == Postulate::Kind::Shadow) shadows.insert(found.constant);
  }
  absl::flat_hash_set<ConstantId> seen;
  for (const AuditedVerdict& audited : audit.verdicts) {
    for (const ConstantId id : currency_.arguments_for(audited.verdict)) {
      std::optional<Postulate> found =
          shadows.insert(id).second ? postulates_.in_argument(id, audited_file) : std::nullopt;
      if (found) audit.postulates.emplace_back(std::move(*found)).path = audited.path;
    }
    for (const ConstantId id : audited.mappings) {
      std::optional<Postulate> found =
          seen.insert(id).second ? postulates_.in_mapping(id) : std::nullopt;
      if (found) audit.postulates.emplace_back(std::move(*found)).path = audited.path;
    }
  }
  absl::flat_hash_map<std::string, std::size_t> ranks;
  for (const LibraryFile& file : graph_.library().files()) ranks.emplace(file.path, ranks.size());
  std::ranges::stable_sort(audit.postulates, {},
                           [&](const Postulate& postulate) { return ranks.at(postulate.file); });
}

void Auditor::add_mappings(const VerdictRow& verdict, AuditedVerdict& audited) const {
  const Environment& environment = graph_.library().environment();
  for (const auto& [kind, subject] : Conditions::decode(verdict.setting).observations) {
    if (kind != Observation::Kind::Mapping) continue;
    const ConstantId id =
        environment.signature.find(Address::from_bytes(subject).value_or(Address{}));
    if (environment.scope.note(id, NoteKind::Smt) != nullptr) audited.mappings.push_back(id);
  }
  std::ranges::sort(audited.mappings);
  audited.mappings.erase(std::unique(audited.mappings.begin(), audited.mappings.end()),
                         audited.mappings.end());
}

bool Auditor::has_opaque_theorem(const VerdictRow& verdict) {
  Environment& environment = graph_.library().environment();
  const TermSpan parts = subterms_.list({reader_.read(verdict).subject});
  return std::ranges::any_of(constants_among(environment.terms, parts), [&](ConstantId id) {
    return environment.signature[id].role == Role::Theorem;
  });
}

std::vector<Address> Auditor::uses_of_proof(const VerdictRow& verdict) const {
  Library& library = graph_.library();
  try {
    return certified_uses(library.environment().signature,
                          unpack_foreign(pack_bytes(library.database(), verdict.pack),
                                         library.database(), library.environment()),
                          verdict.root, verdict.key.oracle);
  } catch (const BadCertificate& fault) {
    throw StoreError(
        fmt::format("verdict {} is damaged: {}; run `lfdb verify`", verdict.id, fault.what()));
  }
}

// No declaration depends on an opinion's proof, so no audit would show what that rests on. It might
// even be the assumption in question.
void Auditor::discount_unless_self_contained(VerdictRow& opinion) {
  Library& library = graph_.library();
  const auto discount = [&](const std::string& reason) {
    opinion.outcome = Outcome::Unknown;
    opinion.evidence += "; but that proof rests on " + reason;
  };
  std::vector<ConstantId> used;
  for (const Address& address : uses_of_proof(opinion)) {
    used.push_back(library.environment().signature.find(address));
    if (index_of(used.back()) >= library.size()) return discount("another library");
  }
  const Reach reach(used, [&](ConstantId from) { return graph_.uses(from); });
  for (const ConstantId id : reach.order()) {
    if (graph_.reliances().contains(id))
      return discount(fmt::format("`{}`, which relies on a verdict", label_of(library, id)));
    for (const Postulate& found : postulates_.in_declaration(id, library.declaration(id).file)) {
      if (found.kind != Postulate::Kind::Fixity)
        return discount(fmt::format("the {} `{}`", kind_name(found.kind), label_of(library, id)));
    }
  }
}

const AuditedVerdict& Auditor::describe(RowId verdict) {
  if (const auto found = described_.find(verdict); found != described_.end()) return found->second;
  Library& library = graph_.library();
  const VerdictRow row = relied_verdict(library.database(), verdict);
  AuditedVerdict audited{row, judgements_.print(row), is_witness(library.database(), verdict),
                         currency_.is_stale(row)};
  audited.is_certified = row.claims_certificate();
  if (audited.is_certified) uses_of_proof(row);
  if (is_named_after_language(row.oracle)) audited.is_generalized = has_opaque_theorem(row);
  add_mappings(row, audited);
  if (row.outcome == Outcome::Assumed) {
    audited.opinions = verdicts_on(library.database(), row.key.judgement);
    // That a check once bound the predicate to another oracle confirms nothing.
    std::erase_if(audited.opinions, [&](const VerdictRow& other) {
      return other.outcome == Outcome::Assumed || !other.is_opinion || !currency_.applies(other);
    });
    for (VerdictRow& opinion : audited.opinions) {
      add_mappings(opinion, audited);
      if (opinion.claims_certificate()) discount_unless_self_contained(opinion);
    }
  }
  return described_[verdict] = audited;
}

bool is_oracle_named(std::string_view oracle, std::string_view name) {
  return oracle == name || oracle.substr(0, oracle.find(' ')) == name ||
         oracle.substr(0, oracle.find(':')) == name;
}

Policy::Policy(std::string text) : text_(std::move(text)) {
  constexpr std::array<std::string_view, 9> kWords = {"assumed",   "stale",   "revoked",
                                                      "untrusted", "foreign", "unchecked",
                                                      "postulate", "shadow",  "open"};
  const bool names_something =
      (text_.starts_with("oracle=") || text_.starts_with("predicate=")) && !text_.ends_with('=');
  if (!names_something && std::ranges::find(kWords, text_) == kWords.end()) {
    throw std::invalid_argument(
        fmt::format("cannot deny `{}`; there are all, assumed, stale, revoked, untrusted, foreign, "
                    "unchecked, postulate, shadow, open, oracle=NAME and predicate=NAME",
                    text_));
  }
}

std::vector<Policy> Policy::named(const std::string& text) {
  if (text != "all") return {Policy(text)};
  std::vector<Policy> policies;
  for (const char* word :
       {"revoked", "assumed", "stale", "untrusted", "unchecked", "postulate", "shadow"})
    policies.emplace_back(word);
  return policies;
}

std::size_t Policy::violations(const Audit& audit) const {
  if (text_ == "postulate" || text_ == "shadow") {
    return std::ranges::count_if(audit.postulates, [&](const Postulate& postulate) {
      return postulate.is_shadow() == (text_ == "shadow");
    });
  }
  if (text_ == "open") return audit.open_locks.size();
  const auto is_total = [](const AuditedClaim& audited) {
    return audited.claim.directive == "total";
  };
  if (text_ == "unchecked" && audit.theorem == "unchecked" &&
      std::ranges::none_of(audit.claims, is_total))
    return 1 + std::ranges::count(audit.claims, text_,
                                  [](const AuditedClaim& audited) { return audited.claim.status; });
  return std::ranges::count_if(audit.verdicts,
                               [&](const AuditedVerdict& audited) { return forbids(audited); }) +
         std::ranges::count_if(audit.claims, [&](const AuditedClaim& audited) {
           return audited.claim.status == text_;
         });
}

bool Policy::forbids(const AuditedVerdict& audited) const {
  const std::string_view value = std::string_view(text_).substr(text_.find('=') + 1);
  const auto concerns = [&](const VerdictRow& row) {
    return text_ == "foreign" ? !row.origin.empty()
                              : text_.starts_with("oracle=") && is_oracle_named(row.oracle, value);
  };
  if (text_.starts_with("predicate=")) return audited.verdict.predicate == value;
  // A verdict has one standing, and may have both these faults.
  if (audited.verdict.outcome == Outcome::Holds &&
      (text_ == "stale" ? audited.is_stale : text_ == "untrusted" && !audited.verdict.trusted))
    return true;
  return standing_name(audited.standing()) == text_ || concerns(audited.verdict) ||
         (audited.is_confirmed() &&
          std::ranges::any_of(audited.opinions, [&](const VerdictRow& row) {
            return says(row, Outcome::Holds) && concerns(row);
          }));
}

}  // namespace lfdb
