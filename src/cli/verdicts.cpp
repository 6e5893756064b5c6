#include "cli/opened_library.h"
#include "cli/verdict_output.h"
#include "store/graph.h"

namespace lfdb::cli {
namespace {

using Askers = absl::flat_hash_map<RowId, ConstantId>;

// For each verdict, the first declaration that relies on it.
Askers first_askers(Library& library) {
  Graph graph(library);
  Askers askers;
  for (const auto& [id, relies] : graph.reliances()) {
    for (const ReliesRow& row : relies) {
      ConstantId& first = askers.try_emplace(row.verdict, id).first->second;
      first = std::min(first, id);
    }
  }
  return askers;
}

Exit run_verdicts(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  std::vector<VerdictRow> verdicts = select_verdicts(database, filter_from(arguments));
  const std::unique_ptr<Library> library = library_for_notation(database, arguments);
  if (arguments.has("library")) {
    const std::vector<RowId> relied = Graph(*library).verdicts();
    std::erase_if(verdicts, [&](const VerdictRow& verdict) {
      return !std::ranges::binary_search(relied, verdict.id);
    });
  }
  LibraryCurrency currency = currency_of(*library, arguments.value("config"), {});
  // A second opinion is not meant to be from the predicate's own oracle.
  const auto is_stale = [&](const VerdictRow& verdict) {
    return verdict.is_opinion ? is_corrected_since(verdict) : currency.is_stale(verdict);
  };
  if (arguments.has("stale")) std::erase_if(verdicts, std::not_fn(is_stale));
  JudgementPrinter printer(*library);
  const auto askers = arguments.json() ? Askers{} : first_askers(*library);
  WrittenVerdicts written(*library, nodes_to_show(arguments));
  Json list = Json::array();
  for (const VerdictRow& verdict : verdicts) {
    if (arguments.json()) {
      list.emplace_back(verdict_json(verdict, printer))["stale"] = is_stale(verdict);
    } else {
      const PrintedJudgement stored =
          printer.print(verdict, {.most_nodes = nodes_to_show(arguments)});
      const auto asker = askers.find(verdict.id);
      write_verdict(verdict,
                    asker == askers.end() ? WrittenVerdict{stored}
                                          : written.of(asker->second, verdict, stored),
                    arguments.has("full"));
      if (is_stale(verdict)) line("      stale: its oracle has been replaced or corrected since");
    }
  }
  arguments.json() ? write_json(list) : line("{}", count_of(verdicts.size(), "verdict"));
  return Exit::Success;
}

}  // namespace

Command verdicts_command() {
  std::vector<Option> options = filter_options();
  options.push_back(full_option());
  options.push_back({"stale", "", "only those whose predicate has another oracle now"});
  options.push_back({"config", "FILE", "today's bindings (default: lfdb.ini, if it is here)"});
  return {"verdicts",
          "[ID]...",
          0,
          kAnyNumber,
          "lists all stored verdicts, or with --library those that it relies on",
          "lfdb verdicts --oracle smt:z3 --outcome fails",
          options,
          run_verdicts};
}

}  // namespace lfdb::cli
