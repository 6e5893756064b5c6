#include "query/lemma_graph.h"

#include "analysis/families.h"

namespace lfdb {
namespace {

std::vector<ConstantId> others_in_order(std::vector<ConstantId> ids, ConstantId self) {
  std::erase(ids, self);
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

}  // namespace

LemmaGraph::LemmaGraph(Graph& graph, bool with_certificates)
    : graph_(graph), scope_(graph.library().environment().scope) {
  for (const ClaimRow& claim : graph.claims()) {
    if (!is_theorem_directive(claim.directive)) continue;
    lemmas_.insert(claim.families.begin(), claim.families.end());
    if (claim.directive != "total") continue;
    total_.insert(claim.families.begin(), claim.families.end());
    if (!with_certificates) continue;
    for (const Lemma& lemma : graph.lemmas_of(claim).value_or(Lemmas())) {
      for (const ConstantId family : claim.families) {
        cited_[family].push_back(lemma.family);
        citing_[lemma.family].push_back(family);
      }
    }
  }
  const Signature& signature = graph.library().environment().signature;
  for (std::uint32_t i = 0; i < graph.library().size(); ++i) {
    const ConstantId id{i};
    if (signature[id].role == Role::Object && is_anonymous(signature[id].name) &&
        !lemmas_.contains(scope_.family_of(id)) && is_indexed(signature, scope_.family_of(id)) &&
        scope_.display(id).fixity.kind == Fixity::Kind::Nonfix)
      lemmas_.insert(scope_.family_of(id));
  }
}

ConstantId LemmaGraph::owner(ConstantId id) const {
  const bool is_clause = graph_.library().environment().signature[id].role == Role::Object;
  return is_clause && lemmas_.contains(scope_.family_of(id)) ? scope_.family_of(id) : id;
}

std::vector<ConstantId> LemmaGraph::uses(ConstantId id) {
  std::vector<ConstantId> used = graph_.uses(id);
  if (!lemmas_.contains(id)) return used;
  for (const ConstantId clause : scope_.clauses(id))
    std::ranges::copy(graph_.uses(clause), std::back_inserter(used));
  std::ranges::copy(cited_[id], std::back_inserter(used));
  return others_in_order(std::move(used), id);
}

std::vector<ConstantId> LemmaGraph::users(ConstantId id) {
  std::vector<ConstantId> users = citing_[id];
  for (const ConstantId user : graph_.users(id)) users.insert(users.end(), {user, owner(user)});
  if (total_.contains(owner(id))) users.push_back(owner(id));
  return others_in_order(std::move(users), id);
}

}  // namespace lfdb
