// The answer to a query.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace SQLite {
class Statement;
}

namespace lfdb {

struct Table {
  std::vector<std::string> columns;  // distinct
  std::vector<std::vector<nlohmann::ordered_json>>
      rows;  // null, numbers and text; a blob is hexadecimal

  static Table read(SQLite::Statement& statement, std::size_t most_rows = SIZE_MAX);

  // An object for each row.
  nlohmann::ordered_json json() const;
  // RFC 4180, but text that a spreadsheet would run as a formula starts with an apostrophe.
  std::string csv(bool with_header) const;
  // The header, then the rows.
  std::vector<std::vector<std::string>> cells() const;
};

}  // namespace lfdb
