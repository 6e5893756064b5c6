#include "store/database.h"

#include <chrono>
#include <cstdio>
#include <ctime>
#include <thread>

#include <SQLiteCpp/Backup.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include "source/paths.h"
#include "store/failure_cause.h"
#include "store/migrations.h"
#include "store/unlogged_reading.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSettingsOfWriters =
    "PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -262144";

// The "WAL-reset bug": a checkpoint that overlaps a write may lose a commit or corrupt the file.
bool has_wal_reset_bug() {
  const int version = sqlite3_libversion_number();
  return version < 3'051'003 && !(version >= 3'050'007 && version < 3'051'000) &&
         !(version >= 3'044'006 && version < 3'045'000);
}

// Takes the place of SQLite's automatic checkpoints.
int after_commit(void* database, sqlite3* /*connection*/, const char* /*schema*/, int logged) {
  constexpr int kMostPagesLogged = 8000;
  if (logged >= kMostPagesLogged) static_cast<Database*>(database)->checkpoint();
  return SQLITE_OK;
}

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
  return access(real_folder_of(path).c_str(), W_OK) == 0 && access(path.c_str(), W_OK) == 0;
}

// The file may be anyone's.
void restrain(SQLite::Database& connection) {
  sqlite3_db_config(connection.getHandle(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(connection.getHandle(), SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
}

void copy_pages(SQLite::Database& source, SQLite::Database& copy) {
  if (SQLite::Backup(copy, source).executeStep() != SQLITE_DONE)
    throw StoreError("the database is locked");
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
  for (int attempts_left = 10;; --attempts_left) {
    try {
      open_current(access);
      return;
    } catch (const SQLite::Exception& error) {
      if (attempts_left > 0 && unlogged_ != nullptr && unlogged_->is_overtaken()) continue;
      throw StoreError(
          error.getErrorCode() == SQLITE_NOTADB
              ? fmt::format("{} is not an lfdb database", path_.string())
              : fmt::format("cannot open {}: {}", path_.string(), cause_of(error, path_)));
    }
  }
}

Database::~Database() = default;

void Database::open_current(Access access) {
  open(access);
  const bool is_old = needs_migration(*this, access == Access::Create);
  if (access != Access::Read) {
    // There is nothing to lose yet, so creation need not wait for the disk.
    if (fs::file_size(path_) == 0) connection_->exec("PRAGMA synchronous = OFF");
    // Changing the journal mode does not always call the busy handler.
    int status = SQLITE_OK;
    for (int attempts = 0;
         (status = connection_->tryExec("PRAGMA journal_mode = WAL")) == SQLITE_BUSY;)
      wait_for_lock(&path_, attempts++);
    connection_->check(status);
    if (is_old) migrate(*this, migrations());
    connection_->exec(kSettingsOfWriters);
    return;
  }
  if (is_old && is_writable(path_)) {
    open_current(Access::Modify);
    open(access);
  } else if (is_old) {
    use_private_copy(*connection_);
    migrate(*this, migrations(), /*keeps_backup=*/false);
  }
  connection_->exec("PRAGMA query_only = ON");
}

std::unique_ptr<SQLite::Database> Database::connect(const char* parameters, int flags) {
  auto connection = std::make_unique<SQLite::Database>(
      uri_of(path_) + parameters, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX);
  sqlite3_busy_handler(connection->getHandle(), wait_for_lock, &path_);
  sqlite3_wal_hook(connection->getHandle(), after_commit, this);
  restrain(*connection);
  return connection;
}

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
  const int flags = SQLITE_OPEN_READWRITE | (access == Access::Create ? SQLITE_OPEN_CREATE : 0);
  if (!is_read_only && (access != Access::Read || !disk_is_full(path_))) {
    connection_ = connect("", flags);
    return;
  }
  // SQLite notes the size of an immutable file as it opens it, which is before the lock is taken.
  for (std::uintmax_t size = 0; size != fs::file_size(path_) || connection_ == nullptr;) {
    size = fs::file_size(path_);
    connection_ = connect("?immutable=1", flags);
    unlogged_ = std::make_unique<UnloggedReading>(connection_->getHandle(), fs::canonical(path_));
  }
  if (!unlogged_->has_log()) return;
  // The second connection takes its lock, by reading, before the first lets go.
  auto logged = connect(is_read_only ? "?readonly_shm=1" : "", flags);
  if (logged->tryExec("PRAGMA schema_version") == SQLITE_OK) {
    connection_ = std::move(logged);
    unlogged_.reset();
  } else if (unlogged_->log_has_pages()) {
    // The log lacks its index. SQLite keeps one in memory only if it believes that it is alone.
    logged = connect("?vfs=unix-none", SQLITE_OPEN_READONLY);
    sqlite3_db_config(logged->getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    logged->exec("PRAGMA locking_mode = EXCLUSIVE");
    use_private_copy(*logged);
  }
}

void Database::require_steady() const {
  if (unlogged_ != nullptr && unlogged_->is_overtaken())
    throw StoreError(fmt::format("{}: {}", path_.string(), kChangedWhileRead));
}

// SQLite keeps a database without a name in a temporary file, and deletes that when it is closed.
void Database::use_private_copy(SQLite::Database& source) {
  auto copy = std::make_unique<SQLite::Database>("", SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX);
  copy_pages(source, *copy);
  if (unlogged_ != nullptr && unlogged_->is_overtaken())
    throw SQLite::Exception(kChangedWhileRead, UnloggedReading::kOvertaken);
  forget_statements();
  connection_ = std::move(copy);
  unlogged_.reset();
  restrain(*connection_);
}

// SQLite does not copy from a connection that has the write lock.
void Database::copy_to(SQLite::Database& copy) {
  const bool is_writing = sqlite3_txn_state(connection_->getHandle(), "main") == SQLITE_TXN_WRITE;
  copy_pages(is_writing ? *connect("", SQLITE_OPEN_READWRITE) : *connection_, copy);
}

// The only other checkpoint is SQLite's own when a connection closes. That one needs an exclusive
// lock on the file, which it cannot get while any other connection has the log open.
void Database::checkpoint() noexcept {
  try {
    const auto lock = has_wal_reset_bug() ? connect("", SQLITE_OPEN_READWRITE) : nullptr;
    if (lock != nullptr) {
      lock->setBusyTimeout(0);
      lock->exec("BEGIN IMMEDIATE");
    }
    sqlite3_wal_checkpoint(connection_->getHandle(), "main");
  } catch (const std::exception&) {
    return;  // the log keeps the pages, for the next checkpoint
  }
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
