#include "cli/opened_library.h"

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fnmatch.h>

#include "check/inputs.h"
#include "query/labels.h"

namespace lfdb::cli {
namespace {

void warn_if_outdated(Database& database, const LibraryRow& row) {
  if (const bool has_ended = row.unfinished.empty(); !has_ended || !row.failed.empty()) {
    write_warning(fmt::format("the last check of `{}` {} ({}); this is its last good snapshot, {}",
                              row.name, has_ended ? "failed" : "is still running or was stopped",
                              has_ended ? row.failed : row.unfinished, *row.snapshot));
  }
  if (const std::optional<std::string> base = changed_base(database, row))
    write_warning(fmt::format("`{}` rests on an older snapshot of its base `{}`", row.name, *base));
  for (const LibraryRow& base : bases_of(database, row)) {
    if (!base.failed.empty() || !base.unfinished.empty())
      write_warning(fmt::format("`{}` rests on `{}`, whose last check {}", row.name, base.name,
                                base.unfinished.empty() ? "failed" : "has not ended"));
  }
}

}  // namespace

OpenedLibrary::OpenedLibrary(const Arguments& arguments)
    : database(arguments.database(), Database::Access::Read),
      library(database, library_to_read(database, arguments.library())) {}

LibraryRow library_to_read(Database& database, const std::string& name) {
  database.begin_reading();
  LibraryRow row = accepted_library(database, name);
  warn_if_outdated(database, row);
  return row;
}

std::vector<LibraryRow> libraries_to_read(Database& database, const std::string& only) {
  std::vector<LibraryRow> rows = accepted_libraries(database, only);
  for (const LibraryRow& row : rows) warn_if_outdated(database, row);
  return rows;
}

std::unique_ptr<Library> library_for_notation(Database& database, const Arguments& arguments) {
  const std::optional<LibraryRow> row = find_library(database, arguments.library());
  if (arguments.has("library") || (row && row->snapshot))
    return std::make_unique<Library>(database, library_to_read(database, arguments.library()));
  Rows proofs = database.query("SELECT library FROM rule_steps LIMIT 1");
  return proofs.step()
             ? std::make_unique<Library>(database, accepted_library(database, proofs.text(0)))
             : std::make_unique<Library>(database);
}

Json declaration_json(Library& library, ConstantId id) {
  const Constant& constant = library.environment().signature[id];
  const DeclarationRow row = library.declaration(id);
  return {{"name", constant.name},
          {"kind", role_name(constant.role)},
          {"implicit", library.environment().scope.display(id).implicit},
          {"hash", constant.address.hex()},
          {"file", row.file->path},
          {"line", row.line}};
}

std::vector<std::string> declaration_row(Library& library, ConstantId id) {
  const Constant& constant = library.environment().signature[id];
  const DeclarationRow row = library.declaration(id);
  return {label_of(library, id), std::string(role_name(constant.role)),
          constant.address.hex().substr(0, kShortHash), place_text(row.file->path, row.line)};
}

Json claim_json(const ClaimRow& claim) {
  return {{"directive", claim.directive},
          {"status", claim.status},
          {"text", claim.text},
          {"file", claim.file},
          {"line", claim.line}};
}

void write_declarations(Library& library, std::span<const ConstantId> ids, bool json) {
  Json list = Json::array();
  std::vector<std::vector<std::string>> table;
  for (const ConstantId id : ids) {
    if (json) {
      list.push_back(declaration_json(library, id));
    } else {
      table.push_back(declaration_row(library, id));
    }
  }
  json ? write_json(list) : write_table(table);
}

std::vector<std::string> names_of(const Library& library, std::span<const ConstantId> ids) {
  std::vector<std::string> names;
  for (const ConstantId id : ids) names.emplace_back(library.environment().signature[id].name);
  return names;
}

bool matches(const std::string& pattern, std::string_view text) {
  if (pattern.find_first_of("*?") == std::string::npos)
    return text.find(pattern) != std::string_view::npos;
  const std::string escaped = absl::StrReplaceAll(pattern, {{"[", "\\["}, {"\\", "\\\\"}});
  return fnmatch(escaped.c_str(), std::string(text).c_str(), 0) == 0;
}

void write_statement(const std::string& statement, std::string_view prefix) {
  for (const auto part : absl::StrSplit(statement, '\n', absl::SkipEmpty()))
    line("{}{}", prefix, std::string(part));
}

}  // namespace lfdb::cli
