#include "store/database.h"

#include <chrono>
#include <cstdio>
#include <ctime>
#include <thread>

#include <SQLiteCpp/Backup.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include "store/failure_cause.h"
#include "store/migrations.h"
#include "store/unlogged_reading.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSettingsOfWriters =
    "PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;"
    "PRAGMA cache_size = -262144; PRAGMA wal_autocheckpoint = 8000";

// Polls for as long as it takes: the other writer holds the lock only while it works.
int wait_for_lock(void* path, int attempts) {
  constexpr int kQuietAttempts = 150;
  if (attempts == kQuietAttempts) {
    fmt::print(stderr, "lfdb: waiting for another process that is writing {}\n",
               static_cast<const fs::path*>(path)->string());
  }
  std::this_thread::sleep_for(std::chrono::microseconds(attempts < 50 ? 200 : 5000));
  return 1;
}

// The log is beside the file itself, and not beside a link to it.
bool is_writable(const fs::path& path) {
  return access(fs::canonical(path).parent_path().c_str(), W_OK) == 0 &&
         access(path.c_str(), W_OK) == 0;
}

// The file may be anyone's.
void restrain(SQLite::Database& connection) {
  sqlite3_db_config(connection.getHandle(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(connection.getHandle(), SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
}

// No path is taken for one of SQLite's special names.
std::string uri_of(const fs::path& path) {
  std::string uri = "file:";
  for (const char c : fs::absolute(path).string()) {
    uri += c == '%' || c == '?' || c == '#' ? fmt::format("%{:02x}", c) : std::string(1, c);
  }
  return uri;
}

}  // namespace

std::string_view Rows::bytes(int column) const {
  const SQLite::Column value = statement_->getColumn(column);
  const auto* data = static_cast<const char*>(value.getBlob());
  return {data, static_cast<std::size_t>(value.getBytes())};
}

Address Rows::address(int column) const {
  if (const std::optional<Address> result = Address::from_bytes(bytes(column))) return *result;
  throw StoreError("a stored address has the wrong length");
}

Database::Database(fs::path path, Access access) : path_(std::move(path)) {
  std::error_code failed;
  if (fs::is_directory(path_, failed)) {
    throw StoreError(fmt::format("{} is a folder, not a database", path_.string()));
  }
  if (access != Access::Create && !fs::exists(path_, failed)) {
    if (failed)
      throw StoreError(fmt::format("cannot open {}: {}", path_.string(), failed.message()));
    throw StoreError(
        fmt::format("there is no database at {}; `lfdb check` makes one", path_.string()));
  }
  try {
    open(access);
    if (needs_migration(*this, access == Access::Create)) {
      if (access != Access::Read) {
        migrate(*this, migrations());
      } else if (is_writable(path_)) {
        open(Access::Modify);
        migrate(*this, migrations());
        open(access);
      } else {
        migrate_private_copy();
      }
    }
    if (access != Access::Read) connection_->exec(kSettingsOfWriters);
  } catch (const SQLite::Exception& error) {
    throw StoreError(
        error.getErrorCode() == SQLITE_NOTADB
            ? fmt::format("{} is not an lfdb database", path_.string())
            : fmt::format("cannot open {}: {}", path_.string(), cause_of(error, path_)));
  }
}

Database::~Database() = default;

void Database::open(Access access) {
  forget_statements();
  connection_.reset();
  unlogged_.reset();
  std::error_code missing;
  const bool is_read_only = fs::exists(path_, missing) && !is_writable(path_);
  if (is_read_only && access != Access::Read) {
    throw StoreError(fmt::format("cannot write {}: it or its folder is read-only", path_.string()));
  }
  // A reader opens the file for writing too, so that it can remove the log's files when it closes.
  int flags = SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_READWRITE;
  if (access == Access::Create) flags |= SQLITE_OPEN_CREATE;
  const auto connect = [&](const char* parameters) {
    auto connection = std::make_unique<SQLite::Database>(uri_of(path_) + parameters, flags);
    sqlite3_busy_handler(connection->getHandle(), wait_for_lock, &path_);
    restrain(*connection);
    if (access == Access::Read) connection->exec("PRAGMA query_only = ON");
    return connection;
  };
  if (!is_read_only && (access != Access::Read || !disk_is_full(path_))) {
    connection_ = connect("");
    return;
  }
  connection_ = connect("?immutable=1");
  unlogged_ = std::make_unique<UnloggedReading>(connection_->getHandle(), fs::canonical(path_));
  if (!unlogged_->has_log()) return;
  // The second connection takes its lock, by reading, before the first lets go.
  std::unique_ptr<SQLite::Database> logged = connect("");
  logged->exec("PRAGMA schema_version");
  connection_ = std::move(logged);
  unlogged_.reset();
}

void Database::require_steady() const {
  if (unlogged_ != nullptr && unlogged_->is_overtaken())
    throw StoreError(fmt::format("{}: {}", path_.string(), kChangedWhileRead));
}

// SQLite keeps a database without a name in a temporary file, and deletes that when it is closed.
void Database::migrate_private_copy() {
  auto copy = std::make_unique<SQLite::Database>("", SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX);
  if (SQLite::Backup(*copy, *connection_).executeStep() != SQLITE_DONE)
    throw StoreError("the database is locked");
  forget_statements();
  connection_ = std::move(copy);
  unlogged_.reset();
  restrain(*connection_);
  apply_steps(*this, migrations());
  connection_->exec("PRAGMA query_only = ON");
}

SQLite::Statement& Database::prepared(const char* sql) {
  std::unique_ptr<SQLite::Statement>& statement = statements_[sql];
  if (statement == nullptr) statement = std::make_unique<SQLite::Statement>(*connection_, sql);
  return *statement;
}

void Database::forget_statements() {
  statements_.clear();
  inserts_.clear();
}

void Database::bind(SQLite::Statement& statement, int index, std::string_view text) {
  statement.bind(index, std::string(text));
}

void Database::bind(SQLite::Statement& statement, int index, Blob blob) {
  if (blob.bytes.size() > INT32_MAX) throw StoreError("a value is too large for the database");
  statement.bind(index, blob.bytes.empty() ? "" : blob.bytes.data(),
                 static_cast<int>(blob.bytes.size()));
}

bool Database::in_transaction() const {
  return sqlite3_get_autocommit(connection_->getHandle()) == 0;
}

void Database::begin_reading() {
  if (!in_transaction()) run("BEGIN");
}

void Database::begin_writing() { run("BEGIN IMMEDIATE"); }

void Database::commit() {
  if (in_transaction()) run("COMMIT");
}

void Database::rollback() noexcept {
  if (in_transaction()) connection_->tryExec("ROLLBACK");
}

std::string timestamp() {
  // Formatting costs as much as inserting a row.
  thread_local std::time_t last = -1;
  thread_local std::string text;
  const std::time_t now = std::time(nullptr);
  if (std::exchange(last, now) == now) return text;
  std::tm parts{};
  gmtime_r(&now, &parts);
  text.resize(sizeof "2000-01-01T00:00:00Z");
  text.resize(std::strftime(text.data(), text.size(), "%FT%TZ", &parts));
  return text;
}

}  // namespace lfdb
