#include "cli/opened_library.h"

namespace lfdb::cli {
namespace {

Exit run_log(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  const LibraryRow library = library_to_read(database, arguments.library());
  Json list = Json::array();
  std::vector<std::vector<std::string>> table = {
      {"snapshot", "date", "files", "declarations", "checker"}};
  for (const auto& [id, created, checker, files, declarations] :
       snapshots_of(database, library.id)) {
    list.push_back({{"snapshot", id},
                    {"date", created},
                    {"files", files},
                    {"declarations", declarations},
                    {"checker", checker}});
    table.push_back({std::to_string(id), created, std::to_string(files),
                     std::to_string(declarations), checker});
  }
  arguments.json() ? write_json(list) : write_table(table);
  return Exit::Success;
}

}  // namespace

Command log_command() {
  return {
      "log", "",     0, 0, "lists the library's snapshots, newest first", "lfdb log --library main",
      {},    run_log};
}

}  // namespace lfdb::cli
