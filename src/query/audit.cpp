#include "query/audit.h"

#include <fmt/core.h>

#include "query/reach.h"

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
  if (is_stale) return Standing::Stale;
  return verdict.trusted ? Standing::Holds : Standing::Untrusted;
}

std::string_view AuditedVerdict::outcome() const {
  return standing() >= Standing::Assumed ? standing_name(standing()) : "holds";
}

Audit Auditor::of(ConstantId id) {
  Library& library = graph_.library();
  const bool family = is_family(library.environment().signature[id].role);
  const Reach reach({&id, 1}, [&](ConstantId from) {
    std::vector<ConstantId> next = graph_.uses(from);
    if (family)
      std::ranges::copy(library.environment().scope.clauses(from), std::back_inserter(next));
    return next;
  });
  Audit audit;
  add_verdicts(
      reach.order(), [&](ConstantId to) { return reach.path_to(to); }, audit);
  audit.open_locks = open_locks(library, id);
  for (ClaimRow& claim : family ? graph_.claims() : std::vector<ClaimRow>{}) {
    ConstantId nearest = ConstantId::None;
    for (const ConstantId mentioned : claim.families) {
      if (reach.contains(mentioned) &&
          (nearest == ConstantId::None || reach.distance(mentioned) < reach.distance(nearest)))
        nearest = mentioned;
    }
    if (nearest != ConstantId::None && claim.status != "checked")
      audit.claims.push_back({std::move(claim), reach.path_to(nearest)});
  }
  return audit;
}

Audit Auditor::of_library() {
  std::vector<ConstantId> askers;
  for (const auto& [id, verdicts] : graph_.reliances()) askers.push_back(id);
  std::ranges::sort(askers);
  Audit audit;
  add_verdicts(
      askers, [](ConstantId to) { return std::vector{to}; }, audit);
  for (ClaimRow& claim : graph_.claims()) {
    std::vector<ConstantId> path;
    if (!claim.families.empty()) path.push_back(claim.families.front());
    if (claim.status != "checked") audit.claims.push_back({std::move(claim), std::move(path)});
  }
  return audit;
}

void Auditor::add_verdicts(std::span<const ConstantId> declarations,
                           absl::FunctionRef<std::vector<ConstantId>(ConstantId)> path_to,
                           Audit& audit) {
  absl::flat_hash_set<RowId> listed;
  for (const ConstantId id : declarations) {
    const auto found = graph_.reliances().find(id);
    if (found == graph_.reliances().end()) continue;
    const auto first = static_cast<std::ptrdiff_t>(audit.verdicts.size());
    for (const auto& [verdict, remark] : found->second) {
      if (!listed.insert(verdict).second) continue;
      AuditedVerdict& audited = audit.verdicts.emplace_back(describe(verdict));
      audited.remark = remark;
      audited.path = path_to(id);
    }
    // Row numbers tell of the database's history, so they must not decide the order.
    std::sort(audit.verdicts.begin() + first, audit.verdicts.end(),
              [](const AuditedVerdict& a, const AuditedVerdict& b) {
                return std::tie(a.verdict.predicate, a.judgement.subject, a.verdict.key.judgement) <
                       std::tie(b.verdict.predicate, b.judgement.subject, b.verdict.key.judgement);
              });
  }
}

AuditedVerdict Auditor::describe(RowId verdict) {
  if (const auto found = described_.find(verdict); found != described_.end()) return found->second;
  Library& library = graph_.library();
  const VerdictRow row = relied_verdict(library.database(), verdict);
  AuditedVerdict audited{row, judgements_.print(row), is_witness(library.database(), verdict),
                         is_stale_ && is_stale_(row)};
  if (row.outcome == Outcome::Assumed) {
    audited.opinions = verdicts_on(library.database(), row.key.judgement);
    // That a check once bound the predicate to another oracle confirms nothing.
    std::erase_if(audited.opinions, [](const VerdictRow& other) {
      return other.outcome == Outcome::Assumed || !other.is_opinion;
    });
  }
  return described_[verdict] = audited;
}

bool is_oracle_named(std::string_view oracle, std::string_view name) {
  return oracle == name || oracle.substr(0, oracle.find(' ')) == name ||
         oracle.substr(0, oracle.find(':')) == name;
}

Policy::Policy(std::string text) : text_(std::move(text)) {
  constexpr std::array<std::string_view, 6> kWords = {"assumed", "stale",     "revoked",
                                                      "foreign", "unchecked", "open"};
  const bool names_something =
      (text_.starts_with("oracle=") || text_.starts_with("predicate=")) && !text_.ends_with('=');
  if (!names_something && std::ranges::find(kWords, text_) == kWords.end()) {
    throw std::invalid_argument(
        fmt::format("cannot deny `{}`; there are assumed, stale, revoked, foreign, unchecked, "
                    "open, oracle=NAME and predicate=NAME",
                    text_));
  }
}

std::size_t Policy::violations(const Audit& audit) const {
  if (text_ == "open") return audit.open_locks.size();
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
  return standing_name(audited.standing()) == text_ || concerns(audited.verdict) ||
         (audited.is_confirmed() &&
          std::ranges::any_of(audited.opinions, [&](const VerdictRow& row) {
            return says(row, Outcome::Holds) && concerns(row);
          }));
}

}  // namespace lfdb
