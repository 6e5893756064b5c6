// `Database::insert_all`.
#include <absl/strings/str_join.h>
#include <sqlite3.h>

#include "store/database.h"

namespace lfdb {
namespace {

constexpr std::size_t kRowsInStatement = 16;

int bind_cell(sqlite3_stmt* statement, int index, const RowBatch::Cell& cell) {
  // SQLite takes a null pointer for NULL.
  const auto start = [](std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); };
  if (const auto* number = std::get_if<std::int64_t>(&cell))
    return sqlite3_bind_int64(statement, index, *number);
  if (const auto* text = std::get_if<std::string_view>(&cell))
    return sqlite3_bind_text64(statement, index, start(*text), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  if (const auto* blob = std::get_if<Blob>(&cell))
    return sqlite3_bind_blob64(statement, index, start(blob->bytes), blob->bytes.size(),
                               SQLITE_STATIC);
  return sqlite3_bind_null(statement, index);
}

void run_with(sqlite3_stmt* statement, std::span<const RowBatch::Cell> cells) {
  int index = 0;
  for (const RowBatch::Cell& cell : cells) {
    if (const int status = bind_cell(statement, ++index, cell); status != SQLITE_OK)
      throw SQLite::Exception(sqlite3_db_handle(statement), status);
  }
  sqlite3_step(statement);
  if (const int status = sqlite3_reset(statement); status != SQLITE_OK)
    throw SQLite::Exception(sqlite3_db_handle(statement), status);
}

}  // namespace

sqlite3_stmt* Database::prepared_insert(const char* head, std::size_t width, std::size_t rows) {
  std::shared_ptr<sqlite3_stmt>& known = inserts_[{head, rows}];
  if (known != nullptr) return known.get();
  const std::string row = "(" + absl::StrJoin(std::vector<std::string>(width, "?"), ",") + ")";
  const std::string sql =
      std::string(head) + " VALUES " + absl::StrJoin(std::vector(rows, row), ",");
  sqlite3_stmt* statement = nullptr;
  if (const int status =
          sqlite3_prepare_v2(connection_->getHandle(), sql.c_str(), -1, &statement, nullptr);
      status != SQLITE_OK)
    throw SQLite::Exception(connection_->getHandle(), status);
  known.reset(statement, sqlite3_finalize);
  return statement;
}

Database::Inserted Database::insert_all(const char* head, const RowBatch& rows) {
  std::size_t count = 0;
  for (std::span<const RowBatch::Cell> rest = rows.cells(); !rest.empty();) {
    const std::size_t taken = rest.size() >= kRowsInStatement * rows.width() ? kRowsInStatement : 1;
    run_with(prepared_insert(head, rows.width(), taken), rest.first(taken * rows.width()));
    count += static_cast<std::size_t>(connection_->getChanges());
    rest = rest.subspan(taken * rows.width());
  }
  return {connection_->getLastInsertRowid() + 1 - static_cast<RowId>(count), count};
}

}  // namespace lfdb
