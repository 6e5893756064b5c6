#include "check/verify.h"

#include "cli/checking.h"

namespace lfdb::cli {
namespace {

Verification verify(const Arguments& arguments) {
  Verification result;
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  try {
    for (const LibraryRow& library :
         arguments.has("library") ? std::vector{accepted_library(database, arguments.library())}
                                  : all_libraries(database)) {
      verify_library(database, library, result);
    }
    verify_content(database, result);
  } catch (const SQLite::Exception& error) {
    result.faults.push_back({.message = fmt::format("SQLite reports: {}", error.what())});
  }
  return result;
}

Exit run(const Arguments& arguments) {
  const Verification result = verify(arguments);
  Json faults = Json::array();
  for (const auto& [library, declaration, file, number, message] : result.faults) {
    faults.push_back({{"library", library},
                      {"declaration", declaration},
                      {"file", file},
                      {"line", number},
                      {"message", message}});
    if (arguments.json()) continue;
    line("fault: {}{}{}{}", library.empty() ? "" : fmt::format("library `{}`: ", library),
         file.empty() ? "" : fmt::format("{}:{}: ", file, number),
         declaration.empty() ? "" : fmt::format("`{}`: ", declaration), message);
  }
  if (arguments.json()) {
    write_json({{"ok", faults.empty()},
                {"libraries", result.libraries},
                {"declarations", result.declarations},
                {"verdicts", result.verdicts},
                {"packs", result.packs},
                {"faults", faults}});
  } else {
    line("{}: {} in {}, {}, {}", faults.empty() ? "verified" : count_of(faults.size(), "fault"),
         count_of(result.declarations, "declaration"),
         count_of(result.libraries, "library", "libraries"), count_of(result.verdicts, "verdict"),
         count_of(result.packs, "term pack"));
  }
  return faults.empty() ? Exit::Success : Exit::Rejected;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "",
          0,
          0,
          "re-hashes what is stored and re-checks every library, or the one named, with the kernel "
          "alone",
          "lfdb verify --db proofs.db",
          {},
          run};
}

}  // namespace lfdb::cli
