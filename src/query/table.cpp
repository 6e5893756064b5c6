#include "query/table.h"

#include <set>

#include <SQLiteCpp/Column.h>
#include <SQLiteCpp/Statement.h>
#include <absl/strings/escaping.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

namespace lfdb {
namespace {

using Json = nlohmann::ordered_json;

Json value_of(const SQLite::Column& column) {
  if (column.isNull()) return nullptr;
  if (column.isInteger()) return column.getInt64();
  if (column.isFloat()) return column.getDouble();
  return column.isBlob() ? absl::BytesToHexString(column.getString()) : column.getString();
}

std::string text_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
}

std::string csv_cell(const Json& value) {
  std::string text = text_of(value);
  const std::size_t first = text.find_first_not_of(" \n");
  if (value.is_string() && first != std::string::npos &&
      std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos) {
    text = fmt::format("'{}", text);
  }
  // Some spreadsheets split at a semicolon or a tab.
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  return fmt::format("\"{}\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}));
}

}  // namespace

Table Table::read(SQLite::Statement& statement, std::size_t most_rows) {
  Table table;
  std::set<std::string> taken;
  for (int i = 0; i < statement.getColumnCount(); ++i) {
    std::string name = statement.getColumnName(i);
    for (int repeat = 2; !taken.insert(name).second; ++repeat)
      name = fmt::format("{}:{}", statement.getColumnName(i), repeat);
    table.columns.push_back(name);
  }
  while (table.rows.size() < most_rows && statement.executeStep()) {
    std::vector<Json>& row = table.rows.emplace_back();
    for (int i = 0; i < statement.getColumnCount(); ++i)
      row.push_back(value_of(statement.getColumn(i)));
  }
  return table;
}

Json Table::json() const {
  Json list = Json::array();
  for (const std::vector<Json>& row : rows) {
    Json& object = list.emplace_back(Json::object());
    for (std::size_t i = 0; i < columns.size(); ++i) object[columns[i]] = row[i];
  }
  return list;
}

std::string Table::csv(bool with_header) const {
  std::string text;
  const auto append = [&](const auto& row) {
    for (std::size_t i = 0; i < columns.size(); ++i)
      text.append(i == 0 ? "" : ",").append(csv_cell(row[i]));
    text += "\r\n";
  };
  if (with_header) append(columns);
  for (const std::vector<Json>& row : rows) append(row);
  return text;
}

std::vector<std::vector<std::string>> Table::cells() const {
  std::vector<std::vector<std::string>> result = {columns};
  for (const std::vector<Json>& row : rows) {
    std::vector<std::string>& cells = result.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) cells.push_back(text_of(row[i]));
  }
  return result;
}

}  // namespace lfdb
