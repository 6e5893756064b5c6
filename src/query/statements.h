// Runs users' SQL and Datalog. Neither can change the database, or touch any other file.
#pragma once

#include "datalog/script.h"
#include "query/table.h"
#include "store/library.h"

namespace lfdb {

// Gets an answer in batches, as it is computed.
using TakeRows = std::function<void(const Table& rows, bool is_first, bool is_last)>;

// One statement. A parameter that is written as a number is bound as one. Throws
// std::invalid_argument if it is not a query.
void run_sql(Library& library, const std::string& sql, std::span<const std::string> parameters,
             const TakeRows& take);

struct DatalogResult {
  datalog::Script script;
  Table answers;  // sorted
};

// Once for each connection. Unless `evaluate`, only compiles. Throws `datalog::Error`.
DatalogResult run_datalog(Library& library, std::string_view program, bool evaluate = true);

}  // namespace lfdb
