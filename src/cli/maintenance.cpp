// `backup`, `drop`, `gc` and `stats`.
#include "store/maintenance.h"

#include "cli/command.h"
#include "cli/output.h"
#include "source/source.h"
#include "store/backup.h"

namespace lfdb::cli {
namespace {

std::string size_text(std::int64_t bytes) {
  const auto size = static_cast<double>(bytes);
  return bytes < 1'000'000 ? fmt::format("{:.0f} kB", size / 1e3)
                           : fmt::format("{:.1f} MB", size / 1e6);
}

Exit run_backup(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  const std::string& target = arguments.operands[0];
  back_up(database, target);
  arguments.json() ? write_json({{"backup", target}})
                   : line("copied {} to {}", arguments.database(), target);
  return Exit::Success;
}

Exit run_drop(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Modify);
  const std::string& name = arguments.operands[0];
  drop_library(database, name);
  arguments.json() ? write_json({{"dropped", name}})
                   : line("dropped `{}`; `lfdb gc` frees its space", name);
  return Exit::Success;
}

Exit run_gc(const Arguments& arguments) {
  Retention retention{.unused_verdicts = !arguments.has("verdicts")};
  if (arguments.has("keep")) retention.snapshots = arguments.number("keep", 0);
  if (retention.snapshots == 0)
    throw InputError("--keep must be at least 1; `lfdb drop` removes a library");
  Database database(arguments.database(), Database::Access::Modify);
  const ContentLock lock(database.path(), ContentLock::Mode::Delete);
  const Sizes before = measure(database);
  collect_garbage(database, retention, lock);
  const Sizes after = measure(database);
  Json removed = Json::object();
  for (const TableSize& table : before.tables) removed[table.name] = table.rows;
  for (const TableSize& table : after.tables)
    removed[table.name] =
        std::max<std::int64_t>(0, removed.value(table.name, std::int64_t{0}) - table.rows);
  if (arguments.json()) {
    write_json({{"bytes_before", before.bytes}, {"bytes", after.bytes}, {"removed", removed}});
    return Exit::Success;
  }
  const auto count = [&](const char* table) {
    return count_of(removed.value(table, std::size_t{0}), table);
  };
  line("removed {}, {} and {}; {} is now {}, from {}", count("snapshot"), count("constant"),
       count("verdict"), arguments.database(), size_text(after.bytes), size_text(before.bytes));
  return Exit::Success;
}

Exit run_stats(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  const Sizes sizes = measure(database);
  Json tables = Json::array();
  std::vector<std::vector<std::string>> rows = {{"table", "rows", "size", "share"}};
  for (const auto& [name, count, bytes] : sizes.tables) {
    tables.push_back({{"name", name}, {"rows", count}, {"bytes", bytes}});
    rows.push_back({name, std::to_string(count), size_text(bytes),
                    fmt::format("{}%", 100 * bytes / sizes.bytes)});
  }
  if (arguments.json()) {
    write_json({{"bytes", sizes.bytes}, {"free_bytes", sizes.free_bytes}, {"tables", tables}});
    return Exit::Success;
  }
  line("{} is {}, of which {} is free", arguments.database(), size_text(sizes.bytes),
       size_text(sizes.free_bytes));
  write_table(rows, "  ");
  return Exit::Success;
}

}  // namespace

Command backup_command() {
  return {"backup",
          "FILE",
          1,
          1,
          "copies the database as it is at one moment, even while another process writes",
          "lfdb backup monday.db",
          {},
          run_backup};
}

Command drop_command() {
  return {"drop",
          "LIBRARY",
          1,
          1,
          "removes a library and its snapshots, and keeps its verdicts",
          "lfdb drop scratch",
          {},
          run_drop};
}

Command gc_command() {
  return {"gc",
          "",
          0,
          0,
          "removes what no kept snapshot needs, and shrinks the file",
          "lfdb gc --keep 5",
          {{"keep", "N", "keep only the newest N snapshots of each library (default: all)"},
           {"verdicts", "", "remove the verdicts that nothing relies on, too"}},
          run_gc};
}

Command stats_command() {
  return {"stats", "",       0, 0, "shows which tables take the space", "lfdb stats --db proofs.db",
          {},      run_stats};
}

}  // namespace lfdb::cli
