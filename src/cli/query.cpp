// `query` and `sql`.
#include "cli/check_output.h"
#include "cli/opened_library.h"
#include "query/statements.h"

namespace lfdb::cli {
namespace {

Source source_from(const Arguments& arguments, const char* name) {
  if (arguments.has("file") == !arguments.operands.empty())
    throw InputError("give the text or -f FILE, one of the two");
  if (arguments.has("file")) return {arguments.value("file"), read_text(arguments.value("file"))};
  return {name, repair_utf8(arguments.operands[0])};
}

void write_rows(const Table& table, const std::string& format, bool is_first, bool is_last) {
  if (format == "json") {
    std::string text = table.json().dump(-1, ' ', false, Json::error_handler_t::replace);
    if (!is_first) text.replace(0, 1, table.rows.empty() ? "" : ",");
    text.replace(text.size() - 1, 1, is_last ? "]\n" : "");
    write_raw(text);
  } else if (format == "csv") {
    write_raw(table.csv(is_first));
  } else if (table.columns.empty()) {
    line("{}", table.rows.empty() ? "no" : "yes");
  } else {
    std::vector<std::vector<std::string>> cells = table.cells();
    if (!is_first) cells.erase(cells.begin());
    write_table(cells);
  }
  if (std::fflush(stdout) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write standard output");
}

Exit run_query(const Arguments& arguments) {
  const std::string format = arguments.format({"table", "json", "csv"});
  const Source program = source_from(arguments, "<query>");
  OpenedLibrary opened(arguments);
  try {
    const DatalogResult result = run_datalog(opened.library, program.text(), !arguments.has("sql"));
    if (!arguments.has("sql")) {
      write_rows(result.answers, format, true, true);
    } else {
      format == "json" ? write_json({{"sql", result.script.text()}})
                       : write_text(result.script.text());
    }
  } catch (const datalog::Error& error) {
    return write_problem({{error.place.begin, error.place.end}, error.what()}, program,
                         opened.library.environment(), arguments.json());
  }
  return Exit::Success;
}

Exit run_statement(const Arguments& arguments) {
  const std::string format = arguments.format({"table", "json", "csv"});
  const Source statement = source_from(arguments, "<sql>");
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  run_sql(*library_for_notation(database, arguments), statement.text(),
          arguments.values("parameter"), [&](const Table& rows, bool is_first, bool is_last) {
            write_rows(rows, format, is_first, is_last);
          });
  return Exit::Success;
}

std::vector<Option> options_with(Option own) {
  return {{"file,f", "FILE", "read it from a file; `-` is standard input"},
          {"format", "table|json|csv", "how to write the rows"},
          std::move(own)};
}

}  // namespace

Command query_command() {
  return {"query",
          "[PROGRAM]",
          0,
          1,
          "runs Datalog over the library: rules, then `?- goal.`",
          R"(lfdb query '?- name(D, "plus"), depends(U, D), name(U, User).')",
          options_with({"sql", "", "show the SQL instead of running it"}),
          run_query};
}

Command sql_command() {
  return {"sql",
          "[STATEMENT]",
          0,
          1,
          "runs a read-only SQL query over the database",
          "lfdb sql 'SELECT name, term(id) FROM declarations WHERE kind = ?' -p family",
          options_with({"parameter,p", "TEXT", "the value of the next `?`; may be repeated"}),
          run_statement};
}

}  // namespace lfdb::cli
