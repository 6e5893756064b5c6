// `deps` and `users`: one graph, walked in either direction.
#include <set>

#include <absl/strings/str_replace.h>

#include "cli/opened_library.h"
#include "query/labels.h"
#include "query/lemma_graph.h"
#include "query/reach.h"
#include "store/graph.h"

namespace lfdb::cli {
namespace {

using Edges = std::vector<std::pair<ConstantId, ConstantId>>;  // from a user to what it uses

// A clause is drawn as a part of its lemma, if that was reached too.
void write_graphviz(Library& library, const LemmaGraph& lemmas, const Reach& reach,
                    const Edges& edges) {
  const auto node_of = [&](ConstantId id) {
    return reach.distance(id) > 0 && reach.contains(lemmas.owner(id)) ? lemmas.owner(id) : id;
  };
  line("digraph dependencies {{\n  rankdir=LR;\n  node [shape=box];");
  for (const ConstantId id : reach.order()) {
    if (node_of(id) != id) continue;
    line("  n{} [label=\"{}\"{}];", index_of(id),
         absl::StrReplaceAll(label_of(library, id),
                             {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}}),
         reach.distance(id) == 0 ? ", style=bold" : "");
  }
  std::set<Edges::value_type> drawn;
  for (const auto& edge : edges) {
    const ConstantId user = node_of(edge.first);
    const ConstantId used = node_of(edge.second);
    if (user != used && drawn.emplace(user, used).second)
      line("  n{} -> n{};", index_of(user), index_of(used));
  }
  line("}}");
}

template <bool kToUsers>
Exit run_dependencies(const Arguments& arguments) {
  const std::string format = arguments.format({"text", "json", "dot"});
  OpenedLibrary opened(arguments);
  Library& library = opened.library;
  Graph graph(library);
  const ConstantId start = library.find(arguments.operands[0]);
  const bool transitive = arguments.has("transitive");
  LemmaGraph lemmas(graph, transitive);
  // As in an audit, a derivation rests on the clauses that it names, and on no others.
  const Role role = library.environment().signature[start].role;
  const bool through_lemmas =
      kToUsers ? transitive : role != Role::Definition && role != Role::Theorem;
  const auto neighbours = [&](ConstantId id) -> std::vector<ConstantId> {
    if (kToUsers) return through_lemmas ? lemmas.users(id) : graph.users(id);
    return through_lemmas ? lemmas.uses(id) : graph.uses(id);
  };
  Edges edges;
  const Reach reach({&start, 1}, [&](ConstantId from) {
    if (from != start && !transitive) return std::vector<ConstantId>{};
    std::vector<ConstantId> next = neighbours(from);
    for (const ConstantId to : next) edges.emplace_back(kToUsers ? to : from, kToUsers ? from : to);
    return next;
  });
  if (format == "dot") {
    write_graphviz(library, lemmas, reach, edges);
    return Exit::Success;
  }
  std::vector<ConstantId> found(reach.order().begin() + 1, reach.order().end());
  std::ranges::sort(found);
  if (format == "text") {
    write_declarations(library, found, false);
    return Exit::Success;
  }
  Json list = Json::array();
  for (const ConstantId id : found)
    list.emplace_back(declaration_json(library, id))["distance"] = reach.distance(id);
  write_json(list);
  return Exit::Success;
}

std::vector<Option> options() {
  return {{"transitive,t", "", "at any distance"},
          {"format", "text|json|dot", "dot is for Graphviz"}};
}

}  // namespace

Command deps_command() {
  return {"deps",
          "NAME",
          1,
          1,
          "lists what a declaration's type, body or proof uses; a lemma's proof is its clauses",
          "lfdb deps main-theorem --transitive --format dot",
          options(),
          run_dependencies<false>};
}

Command users_command() {
  return {"users",
          "NAME",
          1,
          1,
          "lists what uses a declaration, and so may break if it changes",
          "lfdb users plus --transitive",
          options(),
          run_dependencies<true>};
}

}  // namespace lfdb::cli
