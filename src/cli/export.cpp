#include "query/export.h"

#include "cli/opened_library.h"
#include "query/slice.h"

namespace lfdb::cli {
namespace {

Exit run_export(const Arguments& arguments) {
  const bool json = arguments.format({"twelf"}) == "json";
  OpenedLibrary opened(arguments);
  const std::string text =
      arguments.has("only")
          ? export_slice(opened.library, opened.library.find(arguments.value("only")))
          : export_twelf(opened.library);
  json ? write_json({{"format", "twelf"}, {"text", text}}) : write_raw(text);
  return Exit::Success;
}

}  // namespace

Command export_command() {
  return {
      "export",
      "",
      0,
      0,
      "writes the library as source text, with every argument explicit",
      "lfdb export --format twelf > library.elf",
      {{"format", "twelf", "the language to write"},
       {"only", "NAME", "just what this declaration needs, claims included, as it was written"}},
      run_export};
}

}  // namespace lfdb::cli
