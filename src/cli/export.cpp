
#include "cli/opened_library.h"
#include "import/language.h"

namespace lfdb::cli {
namespace {

Exit run_export(const Arguments& arguments) {
  const std::string name(native_language().name());
  const bool json = arguments.format({name.c_str()}) == "json";
  OpenedLibrary opened(arguments);
  const std::string text = native_language().write(
      opened.library, arguments.has("only")
                          ? std::optional(opened.library.find(arguments.value("only")))
                          : std::nullopt);
  json ? write_json({{"format", name}, {"text", text}}) : write_raw(text);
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
      {{"format", std::string(native_language().name()), "the language to write"},
       {"only", "NAME", "just what this declaration needs, claims included, as it was written"}},
      run_export};
}

}  // namespace lfdb::cli
