#include "cli/opened_library.h"
#include "source/source.h"

namespace lfdb::cli {
namespace {

Exit run_list(const Arguments& arguments) {
  std::vector<Role> roles;
  for (const std::string& kind : arguments.values("kind")) {
    const std::optional<Role> role = role_named(kind);
    if (!role) {
      throw InputError(
          fmt::format("unknown kind `{}`; there are family, object, family-definition, "
                      "family-abbreviation, definition, "
                      "theorem and predicate",
                      kind));
    }
    roles.push_back(*role);
  }
  OpenedLibrary opened(arguments);
  Library& library = opened.library;
  const Environment& environment = library.environment();
  const std::span<const ConstantId> clauses = environment.scope.clauses(
      arguments.has("family") ? library.find(arguments.value("family")) : ConstantId::None);
  const std::string name = arguments.value("name");
  const std::string file = arguments.value("file");
  std::vector<ConstantId> chosen;
  for (const DeclarationRow& row : library.declarations()) {
    const ConstantId id = Library::constant_of(row);
    const Constant& constant = environment.signature[id];
    if ((roles.empty() || std::ranges::find(roles, constant.role) != roles.end()) &&
        matches(name, constant.name) && matches(file, row.file->path) &&
        (!arguments.has("family") || std::ranges::binary_search(clauses, id)) &&
        !(arguments.has("own") && row.file->inherited)) {
      chosen.push_back(id);
    }
  }
  write_declarations(library, chosen, arguments.json());
  return Exit::Success;
}

}  // namespace

Command list_command() {
  return {"list",
          "",
          0,
          0,
          "lists the declarations in source order, shadowed ones too",
          "lfdb list --kind family --name 'plus*'",
          {{"kind", "KIND", "only of this kind; may be repeated"},
           {"name", "PATTERN", "only with such a name: a part of it, or all of it with * and ?"},
           {"file", "PATTERN", "only from such a file"},
           {"family", "NAME", "only the clauses of this family"},
           {"own", "", "not those of the base library"}},
          run_list};
}

}  // namespace lfdb::cli
