#include "check/inputs.h"
#include "cli/opened_library.h"

namespace lfdb::cli {
namespace {

Exit run_libraries(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  Json list = Json::array();
  std::vector<std::vector<std::string>> table = {
      {"library", "snapshot", "files", "declarations", "date"}};
  for (const LibraryRow& library : all_libraries(database)) {
    const std::vector<SnapshotRow> snapshots = snapshots_of(database, library.id);
    const SnapshotRow last = snapshots.empty() ? SnapshotRow{} : snapshots.front();
    const std::optional<std::string> base = changed_base(database, library);
    list.push_back({{"name", library.name},
                    {"snapshot", library.snapshot ? Json(last.id) : Json()},
                    {"files", last.files},
                    {"declarations", last.declarations},
                    {"date", library.snapshot ? Json(last.created) : Json()},
                    {"last_check_failed", !library.failed.empty()},
                    {"last_check_unfinished", !library.unfinished.empty()},
                    {"changed_base", base ? Json(*base) : Json()}});
    table.push_back({library.name, library.snapshot ? std::to_string(last.id) : "none",
                     std::to_string(last.files), std::to_string(last.declarations), last.created,
                     library.failed.empty() ? "" : "its last check failed"});
    if (!library.unfinished.empty()) table.back().back() = "its last check has not ended";
    if (base) table.back().push_back(fmt::format("its base `{}` has changed", *base));
  }
  arguments.json() ? write_json(list) : write_table(table);
  return Exit::Success;
}

}  // namespace

Command libraries_command() {
  return {"libraries",
          "",
          0,
          0,
          "lists the libraries in the database",
          "lfdb libraries --db proofs.db",
          {},
          run_libraries};
}

}  // namespace lfdb::cli
