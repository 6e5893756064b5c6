#include "query/statements.h"

#include <SQLiteCpp/Column.h>
#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include "generated/prelude.h"
#include "generated/relations.h"
#include "query/term_functions.h"

namespace lfdb {
namespace {

int allow_only_reading(void* /*data*/, int action, const char* name, const char* /*argument*/,
                       const char* /*schema*/, const char* /*view*/) {
  if (action == SQLITE_PRAGMA) {
    constexpr std::array<std::string_view, 9> kHarmless = {
        "table_info",       "table_xinfo",       "table_list",      "index_list", "index_info",
        "foreign_key_list", "foreign_key_check", "integrity_check", "page_count"};
    return std::ranges::find(kHarmless, name) != kHarmless.end() ? SQLITE_OK : SQLITE_DENY;
  }
  return action == SQLITE_ATTACH || action == SQLITE_DETACH || action == SQLITE_TRANSACTION ||
                 action == SQLITE_SAVEPOINT
             ? SQLITE_DENY
             : SQLITE_OK;
}

// SQLiteCpp would ignore all but the first statement.
void require_one_query(sqlite3* connection, const std::string& sql) {
  int statements = 0;
  for (const char* rest = sql.c_str(); *rest != '\0';) {
    sqlite3_stmt* statement = nullptr;
    const int status = sqlite3_prepare_v2(connection, rest, -1, &statement, &rest);
    const absl::Cleanup finalize = [statement] { sqlite3_finalize(statement); };
    if (status == SQLITE_AUTH || sqlite3_stmt_readonly(statement) == 0)
      throw std::invalid_argument("`sql` is read-only: it runs only queries");
    if (status != SQLITE_OK)
      throw std::invalid_argument(fmt::format("in the SQL: {}", sqlite3_errmsg(connection)));
    if (statement != nullptr) ++statements;
  }
  if (statements != 1)
    throw std::invalid_argument(fmt::format("`sql` runs one statement, not {}", statements));
}

datalog::BaseRelations base_relations(Database& database) {
  datalog::BaseRelations relations;
  for (Rows rows = database.query("SELECT substr(v.name, 6), c.name FROM temp.sqlite_schema v, "
                                  "pragma_table_info(v.name, 'temp') c"
                                  " WHERE v.type = 'view' ORDER BY v.name, c.cid");
       rows.step();) {
    relations[rows.text(0)].push_back(rows.text(1));
  }
  return relations;
}

class Batch {
 public:
  Batch(Database& database, const std::vector<datalog::Statement>& statements) {
    for (const auto& [sql, parameters] : statements) {
      SQLite::Statement& statement = prepared_.emplace_back(database.connection(), sql);
      // A value that a rule assigns and never uses has no place in its SQL.
      const auto used = std::span(parameters).first(statement.getBindParameterCount());
      for (int index = 0; const auto& parameter : used) {
        std::visit([&](const auto& value) { statement.bind(++index, value); }, parameter);
      }
    }
  }

  // Returns whether any row changed.
  bool run() {
    bool changed = false;
    for (SQLite::Statement& statement : prepared_) {
      changed = statement.exec() > 0 || changed;
      statement.reset();
    }
    return changed;
  }

 private:
  std::deque<SQLite::Statement> prepared_;
};

}  // namespace

Table run_sql(Library& library, const std::string& sql, std::span<const std::string> parameters) {
  const TermFunctions functions(library);
  SQLite::Database& connection = library.database().connection();
  library.database().begin_reading();
  sqlite3_set_authorizer(connection.getHandle(), allow_only_reading, nullptr);
  const absl::Cleanup allow_all = [&] {
    sqlite3_set_authorizer(connection.getHandle(), nullptr, nullptr);
  };
  require_one_query(connection.getHandle(), sql);
  SQLite::Statement statement(connection, sql);
  if (statement.getBindParameterCount() != std::ssize(parameters)) {
    throw std::invalid_argument(fmt::format("the statement has {} parameters, and was given {}",
                                            statement.getBindParameterCount(), parameters.size()));
  }
  for (int index = 0; const std::string& parameter : parameters) statement.bind(++index, parameter);
  return Table::read(statement);
}

DatalogResult run_datalog(Library& library, std::string_view program, bool evaluate) {
  const TermFunctions functions(library);
  Database& database = library.database();
  // All that is written here is temporary.
  database.connection().exec("PRAGMA query_only = OFF; PRAGMA temp.cache_size = -262144");
  const absl::Cleanup restore = [&] { database.connection().tryExec("PRAGMA query_only = ON"); };
  database.connection().exec(std::string(generated::kRelations[0]));
  DatalogResult result{datalog::compile(program, generated::kPrelude[0], base_relations(database))};
  if (!evaluate) return result;
  database.run("INSERT INTO this_library VALUES (?)", library.row().name);
  database.run(
      "INSERT INTO here SELECT id, derivation, family, implicit, file, line FROM main.declarations "
      "WHERE library = ?",
      library.row().name);
  for (const std::string& definition : result.script.definitions)
    database.connection().exec(definition);
  for (const auto& [first, advance, grow] : result.script.strata) {
    Batch(database, first).run();
    Batch advancing(database, advance);
    Batch growing(database, grow);
    do {
      advancing.run();
    } while (growing.run());
  }
  SQLite::Statement answer(database.connection(), result.script.answer);
  result.answers = Table::read(answer);
  result.answers.columns = result.script.variables;
  return result;
}

}  // namespace lfdb
