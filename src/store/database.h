// A connection to an lfdb database. docs/storage.md describes the tables.
//
// A check writes records (records.h) through the `Writer` and its `Inserter`, and reads what it may
// reuse through `EarlierWork`; a `WorkingLibrary` holds both ends. Queries read a snapshot through
// a `Library` and its `Graph`. Terms go in and out as packs (pack.h).
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <absl/container/flat_hash_map.h>

#include "store/row_batch.h"
#include "term/address.h"

namespace lfdb {

using RowId = std::int64_t;

class StoreError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The result of a query. Text and blobs are valid until the next step.
class Rows {
 public:
  explicit Rows(SQLite::Statement& statement) : statement_(&statement) {}
  Rows(Rows&& other) noexcept : statement_(std::exchange(other.statement_, nullptr)) {}
  Rows& operator=(Rows&&) = delete;
  ~Rows() {
    if (statement_ != nullptr) statement_->tryReset();
  }

  bool step() { return statement_->executeStep(); }
  bool is_null(int column) const { return statement_->isColumnNull(column); }
  std::int64_t integer(int column) const { return statement_->getColumn(column).getInt64(); }
  std::uint32_t count(int column) const { return static_cast<std::uint32_t>(integer(column)); }
  std::string_view bytes(int column) const;
  std::string text(int column) const { return std::string(bytes(column)); }
  Address address(int column) const;

 private:
  SQLite::Statement* statement_;
};

class UnloggedReading;

class Database {
 public:
  enum class Access : std::uint8_t {
    Read,    // the file must exist
    Modify,  // the file must exist
    Create,
  };

  // Refuses, without touching it, a file that is not an lfdb database or is from a newer version.
  // Migrates an older one; a reader who may not write to it gets a migrated copy. A writer puts the
  // file in WAL mode, since in any other its connections would wait for each other.
  Database(std::filesystem::path path, Access access);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  const std::filesystem::path& path() const { return path_; }
  SQLite::Database& connection() { return *connection_; }

  // Statements are prepared once, so `sql` must be a literal, and must not be run inside itself.
  template <typename... Arguments>
  Rows query(const char* sql, const Arguments&... arguments) {
    SQLite::Statement& statement = prepared(sql);
    [[maybe_unused]] int index = 0;
    (bind(statement, ++index, arguments), ...);
    return Rows(statement);
  }
  // Returns how many rows changed.
  template <typename... Arguments>
  int run(const char* sql, const Arguments&... arguments) {
    query(sql, arguments...).step();
    return connection_->getChanges();
  }
  template <typename... Arguments>
  RowId insert(const char* sql, const Arguments&... arguments) {
    run(sql, arguments...);
    return connection_->getLastInsertRowid();
  }
  // The rows that an INSERT added. If their table has ids, theirs are consecutive.
  struct Inserted {
    RowId first = 0;
    std::size_t count = 0;
  };
  // `head` is a literal INSERT without its VALUES. It must say OR FAIL or OR IGNORE: otherwise
  // SQLite copies each page that it changes, to be able to undo the statement.
  Inserted insert_all(const char* head, const RowBatch& rows);

  // The first column of the first row, if there is one and it is not null.
  template <typename... Arguments>
  std::optional<std::int64_t> integer(const char* sql, const Arguments&... arguments) {
    Rows rows = query(sql, arguments...);
    if (!rows.step() || rows.is_null(0)) return std::nullopt;
    return rows.integer(0);
  }

  // For a connection that only an `Inserter` writes to. Its rows refer to rows that it has just
  // seen, and SQLite's testing of that, and of CHECK clauses, would double their cost. `verify`
  // tests both. Call it outside a transaction.
  void skip_constraints() {
    connection_->exec("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON");
  }

  // For a connection that reads most pages once: it is quicker to reuse memory than to get more.
  void keep_few_pages() { connection_->exec("PRAGMA cache_size = -4096"); }

  bool in_transaction() const;
  // Queries between this and `commit` see one state of the database, and take no lock each.
  void begin_reading();
  // Waits for another writer, and says so on standard error.
  void begin_writing();
  void commit();
  void rollback() noexcept;
  // Call it before taking a failed read for damage. Throws `StoreError` if a write is the cause.
  void require_steady() const;
  // Replaces the content of `copy` with one committed state.
  void copy_to(SQLite::Database& copy);
  // Moves what is committed from the log to the file, unless another connection is writing.
  void checkpoint() noexcept;

 private:
  void open_current(Access access);
  void open(Access access);
  std::unique_ptr<SQLite::Database> connect(const char* parameters, int flags);
  void use_private_copy(SQLite::Database& source);
  SQLite::Statement& prepared(const char* sql);
  sqlite3_stmt* prepared_insert(const char* head, std::size_t width, std::size_t rows);
  void forget_statements();

  static void bind(SQLite::Statement& statement, int index, std::integral auto value) {
    statement.bind(index, static_cast<std::int64_t>(value));
  }
  static void bind(SQLite::Statement& statement, int index, std::string_view text);
  static void bind(SQLite::Statement& statement, int index, Blob blob);
  static void bind(SQLite::Statement& statement, int index, const Address& address) {
    bind(statement, index, Blob{address.view()});
  }
  template <typename T>
  static void bind(SQLite::Statement& statement, int index, const std::optional<T>& value) {
    if (value) return bind(statement, index, *value);
    statement.bind(index);
  }

  std::filesystem::path path_;
  std::unique_ptr<UnloggedReading> unlogged_;  // if there is one, it outlives the connection
  std::unique_ptr<SQLite::Database> connection_;
  absl::flat_hash_map<const char*, std::unique_ptr<SQLite::Statement>> statements_;
  // SQLiteCpp's statements cannot bind a view without copying it.
  absl::flat_hash_map<std::pair<const char*, std::size_t>, std::shared_ptr<sqlite3_stmt>> inserts_;
};

// Rolls back unless committed.
class Transaction {
 public:
  explicit Transaction(Database& database) : database_(database) { database.begin_writing(); }
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction() { database_.rollback(); }
  void commit() { database_.commit(); }

 private:
  Database& database_;
};

// Now, as the tables write it.
std::string timestamp();

}  // namespace lfdb
