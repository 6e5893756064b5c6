#include "query/subterm_table.h"

#include <sqlite3.h>

#include "analysis/subterms.h"
#include "print/term_printer.h"
#include "term/content_address.h"

namespace lfdb {
namespace {

enum class Column : std::uint8_t { Hash, Parent, Position, Form, Head, Name, Text, Declaration };

constexpr std::array<std::string_view, 13> kFormNames = {
    "type",          "pi",           "lambda",  "constant",       "variable",
    "lock",          "witness-lock", "unlock",  "witness-unlock", "integer-type",
    "rational-type", "integer",      "rational"};

struct VirtualTable : sqlite3_vtab {
  explicit VirtualTable(Library& source)
      : sqlite3_vtab{},
        library(source),
        subterms(source.environment().terms),
        addresses(source.environment().signature) {}

  Library& library;
  Subterms subterms;
  TermAddresses addresses;
};

class Cursor : public sqlite3_vtab_cursor {
 public:
  std::size_t row = 0;

  bool at_end() const { return row >= edges_.size(); }

  void start(RowId declaration) {
    row = 0;
    if (std::exchange(declaration_, declaration) == declaration) return;
    edges_.clear();
    const ConstantId id = table().library.any_constant_with_row(declaration);
    if (id == ConstantId::None) return;
    stored_ = table().library.terms_of(id);
    edges_.push_back({stored_.meaning.classifier, Term::None, 0});
    if (stored_.body != Term::None) edges_.push_back({stored_.body, Term::None, 1});
    for (const Term parent : table().subterms.list({stored_.meaning.classifier, stored_.body})) {
      const Node node = environment().terms[parent];
      for (std::uint32_t i = 0; i < node.arity; ++i) edges_.push_back({node.first[i], parent, i});
    }
  }

  void read(Column column, sqlite3_context* context) {
    const Edge& edge = edges_[row];
    const Node node = environment().terms[edge.term];
    const auto text = [&](std::string_view value) {
      sqlite3_result_text64(context, value.data(), value.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
    };
    switch (column) {
      case Column::Hash:
        return text(table().addresses.of(edge.term).hex());
      case Column::Parent:
        return edge.parent == Term::None ? void() : text(table().addresses.of(edge.parent).hex());
      case Column::Position:
        return sqlite3_result_int64(context, edge.position);
      case Column::Form:
        return text(kFormNames.at(static_cast<std::size_t>(node.form)));
      case Column::Head:
        if (names_constant(node.form))
          sqlite3_result_int64(context, table().library.row_of(node.constant()));
        if (node.form == Form::Variable) sqlite3_result_int64(context, node.head);
        return is_literal(node.form) ? text(environment().terms.numeral(edge.term)) : void();
      case Column::Name:
        return names_constant(node.form) ? text(environment().signature[node.constant()].name)
                                         : void();
      case Column::Text:
        return text(print(edge.term));
      case Column::Declaration:
        return sqlite3_result_int64(context, declaration_);
    }
  }

 private:
  struct Edge {
    Term term;
    Term parent;
    std::uint32_t position;
  };

  VirtualTable& table() const { return *static_cast<VirtualTable*>(pVtab); }
  const Environment& environment() const { return table().library.environment(); }

  // A shared subterm has no one context, so its free variables get names of their own.
  std::string print(Term term) const {
    TermPrinter printer(environment(), {.most_nodes = 200}, &stored_.binder_names);
    for (std::uint32_t i = 0; i < environment().terms[term].loose; ++i) printer.bind("");
    return is_unlock(environment().terms[term].form) ? "%unlock" : printer.print(term);
  }

  RowId declaration_ = 0;
  StoredTerms stored_;
  std::vector<Edge> edges_;
};

// No exception may pass through SQLite.
int guarded(sqlite3_vtab* table, auto work) {
  try {
    work();
    return SQLITE_OK;
  } catch (const std::exception& error) {
    table->zErrMsg = sqlite3_mprintf("%s", error.what());
    return SQLITE_ERROR;
  }
}

int connect(sqlite3* connection, void* library, int /*count*/, const char* const* /*words*/,
            sqlite3_vtab** table, char** /*error*/) {
  *table = new (std::nothrow) VirtualTable(*static_cast<Library*>(library));
  if (*table == nullptr) return SQLITE_NOMEM;
  return sqlite3_declare_vtab(
      connection,
      "CREATE TABLE x(hash, parent, position, form, head, name, text, declaration HIDDEN)");
}

int plan(sqlite3_vtab* table, sqlite3_index_info* info) {
  for (int i = 0; i < info->nConstraint; ++i) {
    const auto& constraint = info->aConstraint[i];
    if (constraint.iColumn != static_cast<int>(Column::Declaration) ||
        constraint.op != SQLITE_INDEX_CONSTRAINT_EQ)
      continue;
    if (constraint.usable == 0) return SQLITE_CONSTRAINT;
    info->aConstraintUsage[i] = {1, 1};
    info->estimatedCost = 100;
    info->estimatedRows = 100;
    return SQLITE_OK;
  }
  table->zErrMsg = sqlite3_mprintf("subterms takes the id of a declaration");
  return SQLITE_ERROR;
}

Cursor& cursor_of(sqlite3_vtab_cursor* cursor) { return *static_cast<Cursor*>(cursor); }

constexpr sqlite3_module kModule = {
    .xConnect = connect,
    .xBestIndex = plan,
    .xDisconnect =
        [](sqlite3_vtab* table) {
          delete static_cast<VirtualTable*>(table);
          return SQLITE_OK;
        },
    .xOpen =
        [](sqlite3_vtab* table, sqlite3_vtab_cursor** cursor) {
          return guarded(table, [&] { *cursor = new Cursor(); });
        },
    .xClose =
        [](sqlite3_vtab_cursor* cursor) {
          delete &cursor_of(cursor);
          return SQLITE_OK;
        },
    .xFilter =
        [](sqlite3_vtab_cursor* cursor, int, const char*, int, sqlite3_value** values) {
          return guarded(cursor->pVtab,
                         [&] { cursor_of(cursor).start(sqlite3_value_int64(values[0])); });
        },
    .xNext =
        [](sqlite3_vtab_cursor* cursor) {
          ++cursor_of(cursor).row;
          return SQLITE_OK;
        },
    .xEof = [](sqlite3_vtab_cursor* cursor) { return cursor_of(cursor).at_end() ? 1 : 0; },
    .xColumn =
        [](sqlite3_vtab_cursor* cursor, sqlite3_context* context, int column) {
          return guarded(cursor->pVtab,
                         [&] { cursor_of(cursor).read(static_cast<Column>(column), context); });
        },
    .xRowid =
        [](sqlite3_vtab_cursor* cursor, sqlite3_int64* id) {
          *id = static_cast<sqlite3_int64>(cursor_of(cursor).row);
          return SQLITE_OK;
        }};

}  // namespace

void define_subterm_table(Database& database, Library* library) {
  sqlite3_create_module(database.connection().getHandle(), "subterms",
                        library != nullptr ? &kModule : nullptr, library);
}

}  // namespace lfdb
