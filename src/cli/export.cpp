#include "query/export.h"

#include "cli/opened_library.h"

namespace lfdb::cli {
namespace {

Exit run_export(const Arguments& arguments) {
  const bool json = arguments.format({"twelf"}) == "json";
  OpenedLibrary opened(arguments);
  const std::string text = export_twelf(opened.library);
  json ? write_json({{"format", "twelf"}, {"text", text}}) : write_raw(text);
  return Exit::Success;
}

}  // namespace

Command export_command() {
  return {"export",
          "",
          0,
          0,
          "writes the library as source text, with every argument explicit",
          "lfdb export --format twelf > library.elf",
          {{"format", "twelf", "the language to write"}},
          run_export};
}

}  // namespace lfdb::cli
