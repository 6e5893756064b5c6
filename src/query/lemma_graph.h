// Dependencies in which a lemma stands for its clauses, since those are its proof.
//
// A lemma is a family with a claim such as `%mode` or `%total`, or with an anonymous clause. The
// constants of any other family are data: a use of the family is no use of them.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "store/graph.h"

namespace lfdb {

class LemmaGraph {
 public:
  // A certificate also names the lemmas that are called through a block, which no clause mentions.
  // It does not say which of several families calls them, so it suits only a transitive walk.
  LemmaGraph(Graph& graph, bool with_certificates);

  // The lemma of which this is a clause; otherwise itself.
  ConstantId owner(ConstantId id) const;
  // What it uses and, of a lemma, what its clauses use.
  std::vector<ConstantId> uses(ConstantId id);
  // Its users, and the lemmas whose clauses they are. A proof of `%total` uses each clause.
  std::vector<ConstantId> users(ConstantId id);

 private:
  using Links = absl::flat_hash_map<ConstantId, std::vector<ConstantId>>;

  Graph& graph_;
  const Scope& scope_;
  absl::flat_hash_set<ConstantId> lemmas_;
  absl::flat_hash_set<ConstantId> total_;
  Links cited_;
  Links citing_;
};

}  // namespace lfdb
