#include "cli/opened_library.h"
#include "cli/verdict_output.h"
#include "query/difference.h"
#include "query/labels.h"

namespace lfdb::cli {
namespace {

// Snapshot 0 is the empty one before the first.
std::pair<RowId, RowId> chosen_snapshots(const Arguments& arguments, Database& database,
                                         const LibraryRow& library) {
  const std::vector<SnapshotRow> snapshots = snapshots_of(database, library.id);
  std::array<RowId, 2> ids = {snapshots.size() > 1 ? snapshots[1].id : 0, *library.snapshot};
  for (std::size_t i = 0; i < arguments.operands.size(); ++i) {
    ids.at(i) = static_cast<RowId>(parse_number(arguments.operands[i], "a snapshot"));
    if (ids.at(i) != 0 &&
        std::ranges::find(snapshots, ids.at(i), &SnapshotRow::id) == snapshots.end()) {
      throw InputError(fmt::format("library `{}` has no snapshot {}; `lfdb log` lists them",
                                   library.name, ids.at(i)));
    }
  }
  if (arguments.operands.empty() && snapshots.size() == 1)
    write_warning(fmt::format(
        "no snapshot before {} is kept, so it is compared with the empty library", ids[1]));
  return {ids[0], ids[1]};
}

Json declarations_json(Library& before, Library& after) {
  Json list = Json::array();
  for (const Change<ConstantId>& change : changed_declarations(before, after)) {
    Json& item = list.emplace_back(change.after ? declaration_json(after, *change.after)
                                                : declaration_json(before, *change.before));
    item["change"] = change.kind();
    item["label"] =
        change.after ? label_of(after, *change.after) : label_of(before, *change.before);
    if (change.what.empty()) continue;
    item["what"] = change.what;
    item["old_hash"] = before.environment().signature[*change.before].address.hex();
  }
  return list;
}

Json verdicts_json(Library& before, Library& after) {
  Json list = Json::array();
  JudgementPrinter old_printer(before);
  JudgementPrinter new_printer(after);
  for (const Change<VerdictRow>& change : changed_verdicts(before, after)) {
    Json& item = list.emplace_back(change.after ? verdict_json(*change.after, new_printer)
                                                : verdict_json(*change.before, old_printer));
    item["change"] = change.kind();
    if (change.before && change.after) item["old"] = verdict_json(*change.before, old_printer);
  }
  return list;
}

Json claims_json(Library& before, Library& after) {
  Json list = Json::array();
  for (const Change<ClaimRow>& change : changed_claims(before, after)) {
    Json& item = list.emplace_back(claim_json(change.after ? *change.after : *change.before));
    item["change"] = change.kind();
    if (change.before && change.after) item["old"] = claim_json(*change.before);
  }
  return list;
}

Exit run_diff(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  const LibraryRow row = library_to_read(database, arguments.library());
  const auto [from, to] = chosen_snapshots(arguments, database, row);
  Library before(database, row, from);
  Library after(database, row, to);
  const Json declarations = declarations_json(before, after);
  const Json verdicts = verdicts_json(before, after);
  const Json claims = claims_json(before, after);
  if (arguments.json()) {
    write_json({{"from", from},
                {"to", to},
                {"declarations", declarations},
                {"verdicts", verdicts},
                {"claims", claims}});
    return Exit::Success;
  }
  line("from snapshot {} to {}: {}, {}{}", from, to, count_of(declarations.size(), "declaration"),
       count_of(verdicts.size(), "verdict"),
       claims.empty() ? "" : ", " + count_of(claims.size(), "claim"));
  const auto text = [](const Json& item, const char* key) { return item.value(key, ""); };
  const auto source = [&](const Json& verdict) {
    return fmt::format("{} by {}", text(verdict, "outcome"), text(verdict, "oracle"));
  };
  std::vector<std::vector<std::string>> table;
  for (const Json& item : declarations) {
    table.push_back({text(item, "change"), text(item, "label"),
                     place_text(text(item, "file"), item.value("line", 0)),
                     item.contains("what") ? fmt::format("({})", text(item, "what")) : ""});
  }
  for (const Json& item : verdicts) {
    table.push_back(
        {text(item, "change"),
         fmt::format("#{} {} of {:.60}{}", item.value("id", 0), text(item, "predicate"),
                     text(item, "subject"), text(item, "subject").size() > 60 ? "…" : ""),
         source(item), item.contains("old") ? fmt::format("(was {})", source(item["old"])) : ""});
  }
  for (const Json& item : claims) {
    const bool has_new_status = item.contains("old") && item["old"]["status"] != item["status"];
    table.push_back(
        {text(item, "change"), text(item, "text"),
         place_text(text(item, "file"), item.value("line", 0)),
         text(item, "status") +
             (has_new_status ? fmt::format(" (was {})", text(item["old"], "status")) : "")});
  }
  write_table(table, "  ");
  return Exit::Success;
}

}  // namespace

Command diff_command() {
  return {"diff",
          "[OLD [NEW]]",
          0,
          2,
          "shows the declarations, claims and verdicts that differ between two snapshots, by "
          "default the "
          "last two",
          "lfdb diff 3 7",
          {},
          run_diff};
}

}  // namespace lfdb::cli
