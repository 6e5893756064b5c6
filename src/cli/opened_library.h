// What the commands that read a library share.
#pragma once

#include "cli/command.h"
#include "cli/output.h"
#include "source/source.h"
#include "store/graph.h"

namespace lfdb::cli {

// The library that the arguments name. If its last check failed, says so on standard error.
struct OpenedLibrary {
  explicit OpenedLibrary(const Arguments& arguments);

  Database database;
  Library library;
};

LibraryRow library_to_read(Database& database, const std::string& name);
// The same for the one named, or if that is empty, for all that have a snapshot.
std::vector<LibraryRow> libraries_to_read(Database& database, const std::string& only);

// For names and notation: the library named, or `main`, or that of a solver's proof, or else none.
std::unique_ptr<Library> library_for_notation(Database& database, const Arguments& arguments);

// The fields that `list` has.
Json declaration_json(Library& library, ConstantId id);
std::vector<std::string> declaration_row(Library& library, ConstantId id);
Json claim_json(const ClaimRow& claim);
// Either as JSON or as a table.
void write_declarations(Library& library, std::span<const ConstantId> ids, bool json);
std::vector<std::string> names_of(const Library& library, std::span<const ConstantId> ids);
// `*` and `?` are wildcards; a pattern without one matches anywhere in the text.
bool matches(const std::string& pattern, std::string_view text);

constexpr std::size_t kShortHash = 12;

// A metatheorem's lines, if it has any, each after the prefix.
void write_statement(const std::string& statement, std::string_view prefix);

}  // namespace lfdb::cli
