#include "audit/impact.h"

#include <fmt/core.h>

#include "audit/audit.h"
#include "query/labels.h"
#include "query/reach.h"

namespace lfdb {
namespace {

constexpr std::size_t kShortestIdentity = 8;

bool admits(const VerdictFilter& filter, const VerdictRow& verdict) {
  const bool oracle = filter.oracle.empty() || is_oracle_named(verdict.oracle, filter.oracle) ||
                      (filter.oracle.size() >= kShortestIdentity &&
                       verdict.key.oracle.hex().starts_with(filter.oracle));
  return oracle && (filter.predicate.empty() || verdict.predicate == filter.predicate) &&
         (filter.outcome.empty() || verdict.status() == filter.outcome);
}

// For each declaration that is reached, the way back to a start, without itself.
absl::flat_hash_map<ConstantId, ShortPath> routes_of(const Library& library, const Reach& reach) {
  absl::flat_hash_map<ConstantId, ShortPath> routes;
  absl::flat_hash_map<ConstantId, ShortPath> tails = {
      {ConstantId::None, ShortPath()}};  // with itself, if it is shown
  for (const ConstantId id : reach.order()) {
    const ConstantId parent = reach.parent(id);
    ShortPath route;
    if (parent != ConstantId::None) (route = tails.at(reach.parent(parent))).prepend(parent);
    routes.emplace(id, std::move(route));
    ShortPath tail = tails.at(parent);
    if (parent == ConstantId::None || is_shown_on_paths(library, id)) tail.prepend(id);
    tails.emplace(id, std::move(tail));
  }
  return routes;
}

std::vector<ConstantId> dependants_of(Graph& graph, ConstantId id) {
  std::vector<ConstantId> found = graph.users(id);
  for (const Language* language : languages()) {
    const ConstantId ahead = language->completed_by(graph.library().environment().signature, id);
    if (ahead != ConstantId::None) found.push_back(ahead);
  }
  return found;
}

// These declarations, and all that use them.
void add_users(Graph& graph, std::vector<ConstantId> starts, bool with_paths, bool with_base,
               std::vector<Affected>& affected) {
  Library& library = graph.library();
  std::ranges::sort(starts);
  const Reach reach(starts, [&](ConstantId from) { return dependants_of(graph, from); });
  const absl::flat_hash_map<ConstantId, ShortPath> routes =
      with_paths ? absl::flat_hash_map<ConstantId, ShortPath>() : routes_of(library, reach);
  std::vector<ConstantId> reached = reach.order();
  std::erase_if(reached, [&](ConstantId id) {
    return !with_base && library.declaration(id).file->inherited;
  });
  std::ranges::sort(reached);
  const Signature& signature = library.environment().signature;
  for (const ConstantId id : reached) {
    const DeclarationRow row = library.declaration(id);
    std::vector<std::string> path;
    for (ConstantId step = id; with_paths && step != ConstantId::None; step = reach.parent(step))
      path.emplace_back(signature[step].name);
    affected.push_back({library.row().name, std::string(signature[id].name),
                        role_name(signature[id].role), row.file->path, row.line,
                        with_paths ? "" : label_of(library, id),
                        with_paths ? "" : routes.at(id).text(library), std::move(path)});
  }
}

void add_affected(Library& library, const absl::flat_hash_set<RowId>& verdicts, bool with_paths,
                  std::vector<Affected>& affected) {
  Graph graph(library);
  std::vector<ConstantId> askers;
  for (const auto& [id, relies] : graph.reliances()) {
    if (std::ranges::any_of(relies,
                            [&](const ReliesRow& row) { return verdicts.contains(row.verdict); }))
      askers.push_back(id);
  }
  add_users(graph, std::move(askers), with_paths, true, affected);
  if (graph.claim_reliances().empty()) return;
  for (const ClaimRow& claim : graph.claims()) {
    const auto found = graph.claim_reliances().find(claim.id);
    if (found != graph.claim_reliances().end() &&
        std::ranges::any_of(found->second, [&](RowId id) { return verdicts.contains(id); }))
      affected.push_back({library.row().name,
                          claim.text,
                          "claim",
                          claim.file,
                          claim.line,
                          claim.text,
                          "",
                          {claim.text}});
  }
}

}  // namespace

std::vector<VerdictRow> select_verdicts(Database& database, const VerdictFilter& filter) {
  std::vector<VerdictRow> verdicts;
  if (filter.ids.empty()) verdicts = all_verdicts(database);
  for (const RowId id : filter.ids) {
    std::optional<VerdictRow> verdict = find_verdict(database, id);
    if (!verdict)
      throw UnknownName(fmt::format("there is no verdict {}; `lfdb verdicts` lists them", id));
    verdicts.push_back(std::move(*verdict));
  }
  std::erase_if(verdicts, [&](const VerdictRow& verdict) { return !admits(filter, verdict); });
  return verdicts;
}

std::vector<Affected> impact_of(Database& database, std::span<const VerdictRow> verdicts,
                                std::span<const LibraryRow> among, bool with_paths) {
  absl::flat_hash_set<RowId> ids;
  for (const VerdictRow& verdict : verdicts) {
    ids.insert(verdict.id);
    if (verdict.outcome != Outcome::Holds || !verdict.is_opinion) continue;
    // An assumption on the same judgement counts as confirmed because of it.
    for (const VerdictRow& other : verdicts_on(database, verdict.key.judgement)) {
      if (other.outcome == Outcome::Assumed) ids.insert(other.id);
    }
  }
  absl::flat_hash_set<RowId> libraries;
  for (const RowId id : ids) {
    for (const RowId library : libraries_relying_on(database, id)) libraries.insert(library);
  }
  std::vector<Affected> affected;
  for (const LibraryRow& row : among) {
    if (!libraries.contains(row.id)) continue;
    Library library(database, row);
    add_affected(library, ids, with_paths, affected);
  }
  return affected;
}

std::vector<Affected> impact_of_rule(Database& database, const std::string& rule,
                                     std::span<const LibraryRow> among, bool with_paths) {
  const std::string other = barred(rule);
  if (!database.integer("SELECT id FROM constant WHERE name IN (?, ?) AND kind != 'predicate'",
                        rule, other))
    throw UnknownName(fmt::format("no library has a rule or another constant named `{}`", rule));
  absl::flat_hash_map<RowId, std::vector<RowId>> users;  // by library
  for (Rows rows =
           database.query("SELECT DISTINCT p.library_id, d.constant_id FROM uses u"
                          " JOIN declaration d ON d.derivation_id = u.derivation_id"
                          " JOIN placement p ON p.unit_id = d.unit_id AND p.end_snapshot IS NULL"
                          " WHERE u.constant_id IN (SELECT id FROM constant WHERE name IN (?, ?) "
                          "AND kind != 'predicate')",
                          rule, other);
       rows.step();)
    users[rows.integer(0)].push_back(rows.integer(1));
  std::vector<Affected> affected;
  for (const LibraryRow& row : among) {
    if (!users.contains(row.id)) continue;
    Library library(database, row);
    Graph graph(library);
    std::vector<ConstantId> starts;
    for (const RowId user : users[row.id]) starts.push_back(library.constant_with_row(user));
    add_users(graph, std::move(starts), with_paths, among.size() == 1, affected);
  }
  return affected;
}

}  // namespace lfdb
