#include "query/term_functions.h"

#include <sqlite3.h>

#include "print/declaration_printer.h"
#include "query/subterm_table.h"

namespace lfdb {
namespace {

constexpr PrintOptions kForCells{.most_nodes = 5000};

// No exception may pass through SQLite.
void reply(sqlite3_context* context, sqlite3_value* id, auto compute) {
  if (sqlite3_value_numeric_type(id) != SQLITE_INTEGER) return;
  try {
    const std::optional<std::string> text =
        compute(*static_cast<TermFunctions*>(sqlite3_user_data(context)), sqlite3_value_int64(id));
    if (text)
      sqlite3_result_text64(context, text->data(), text->size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  } catch (const std::exception& error) {
    sqlite3_result_error(context, error.what(), -1);
  }
}

void call_term(sqlite3_context* context, int count, sqlite3_value** values) {
  const char* part =
      count == 1 ? "type" : reinterpret_cast<const char*>(sqlite3_value_text(values[1]));
  if (part != nullptr)
    reply(context, values[0],
          [&](TermFunctions& functions, RowId id) { return functions.term(id, part); });
}

void call_judgement(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  reply(context, values[0],
        [](TermFunctions& functions, RowId id) { return functions.judgement(id); });
}

// Null removes them.
void define_functions(sqlite3* connection, TermFunctions* functions) {
  for (const auto& [name, arity, call] :
       {std::tuple("term", 1, &call_term), std::tuple("term", 2, &call_term),
        std::tuple("judgement", 1, &call_judgement)}) {
    sqlite3_create_function(connection, name, arity, SQLITE_UTF8 | SQLITE_DETERMINISTIC, functions,
                            functions != nullptr ? call : nullptr, nullptr, nullptr);
  }
}

}  // namespace

TermFunctions::TermFunctions(Library& library) : library_(library), judgements_(library) {
  define_functions(library.database().connection().getHandle(), this);
  define_subterm_table(library.database(), &library);
}

TermFunctions::~TermFunctions() {
  define_functions(library_.database().connection().getHandle(), nullptr);
  define_subterm_table(library_.database(), nullptr);
}

std::optional<std::string> TermFunctions::term(RowId declaration, std::string_view part) {
  if (part != "type" && part != "body")
    throw std::invalid_argument("the second argument of term() is 'type' or 'body'");
  const ConstantId id = library_.any_constant_with_row(declaration);
  if (id == ConstantId::None) return std::nullopt;
  const StoredTerms stored = library_.terms_of(id);
  if (part == "body" && stored.body == Term::None) return std::nullopt;
  const PrintedDeclaration printed =
      print_declaration(library_.environment(), id, Style::Plain,
                        part == "body" ? stored.body : Term::None, stored.binder_names, kForCells);
  return part == "body" ? printed.body : printed.classifier;
}

std::optional<std::string> TermFunctions::judgement(RowId verdict) {
  const std::optional<VerdictRow> row = find_verdict(library_.database(), verdict);
  if (!row) return std::nullopt;
  return judgements_.print(*row, kForCells).text();
}

}  // namespace lfdb
