#include "query/statements.h"

#include <SQLiteCpp/Column.h>
#include <absl/cleanup/cleanup.h>
#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include "generated/prelude.h"
#include "generated/relations.h"
#include "query/term_functions.h"

namespace lfdb {
namespace {

// A pragma sets something if it has an argument, except for a few; and a few act without one.
bool only_reads(const std::string& pragma, bool has_argument) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, pragma) != names.end();
  };
  return has_argument
             ? is_one_of({"table_info", "table_xinfo", "table_list", "index_list", "index_info",
                          "index_xinfo", "foreign_key_list", "foreign_key_check", "integrity_check",
                          "quick_check"})
             : !is_one_of({"optimize", "wal_checkpoint", "incremental_vacuum", "shrink_memory"});
}

int allow_only_reading(void* is_pragma, int action, const char* name, const char* argument,
                       const char* /*schema*/, const char* /*view*/) {
  if (action == SQLITE_PRAGMA) {
    *static_cast<bool*>(is_pragma) = true;
    return only_reads(absl::AsciiStrToLower(name), argument != nullptr) ? SQLITE_OK : SQLITE_DENY;
  }
  return action == SQLITE_ATTACH || action == SQLITE_DETACH || action == SQLITE_TRANSACTION ||
                 action == SQLITE_SAVEPOINT
             ? SQLITE_DENY
             : SQLITE_OK;
}

// SQLiteCpp would ignore all but the first statement.
void require_one_query(sqlite3* connection, const std::string& sql, const bool& is_pragma) {
  int statements = 0;
  for (const char* rest = sql.c_str(); *rest != '\0';) {
    sqlite3_stmt* statement = nullptr;
    const int status = sqlite3_prepare_v2(connection, rest, -1, &statement, &rest);
    const absl::Cleanup finalize = [statement] { sqlite3_finalize(statement); };
    if (status == SQLITE_AUTH || (!is_pragma && sqlite3_stmt_readonly(statement) == 0))
      throw std::invalid_argument("`sql` is read-only: it runs only queries");
    if (status != SQLITE_OK)
      throw std::invalid_argument(fmt::format("in the SQL: {}", sqlite3_errmsg(connection)));
    if (statement != nullptr) ++statements;
  }
  if (statements != 1)
    throw std::invalid_argument(fmt::format("`sql` runs one statement, not {}", statements));
}

// Digits with a leading zero or a plus sign are text, as a hash or a name may be.
void bind_parameter(SQLite::Statement& statement, int index, const std::string& text) {
  std::int64_t integer = 0;
  double real = 0;
  if (absl::SimpleAtoi(text, &integer) && std::to_string(integer) == text) {
    statement.bind(index, integer);
  } else if (text.find('.') != std::string::npos &&
             text.find_first_not_of("-.0123456789") == std::string::npos &&
             absl::SimpleAtod(text, &real)) {
    statement.bind(index, real);
  } else {
    statement.bind(index, text);
  }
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

void run_sql(Library& library, const std::string& sql, std::span<const std::string> parameters,
             const TakeRows& take) {
  const TermFunctions functions(library);
  SQLite::Database& connection = library.database().connection();
  library.database().begin_reading();
  bool is_pragma = false;
  sqlite3_set_authorizer(connection.getHandle(), allow_only_reading, &is_pragma);
  const absl::Cleanup allow_all = [&] {
    sqlite3_set_authorizer(connection.getHandle(), nullptr, nullptr);
  };
  require_one_query(connection.getHandle(), sql, is_pragma);
  SQLite::Statement statement(connection, sql);
  if (statement.getBindParameterCount() != std::ssize(parameters)) {
    throw std::invalid_argument(fmt::format("the statement has {} parameters, and was given {}",
                                            statement.getBindParameterCount(), parameters.size()));
  }
  for (int index = 0; const std::string& parameter : parameters)
    bind_parameter(statement, ++index, parameter);
  constexpr std::size_t kRowsAtOnce = 1000;
  for (bool is_first = true; is_first || !statement.isDone(); is_first = false) {
    const Table rows = Table::read(statement, kRowsAtOnce);
    take(rows, is_first, statement.isDone());
  }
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
