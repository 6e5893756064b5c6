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

void write_answer(const Table& table, const std::string& format) {
  if (format == "json") return write_json(table.json());
  if (format == "csv") return write_raw(table.csv());
  table.columns.empty() ? line("{}", table.rows.empty() ? "no" : "yes")
                        : write_table(table.cells());
}

Exit run_query(const Arguments& arguments) {
  const std::string format = arguments.format({"table", "json", "csv"});
  const Source program = source_from(arguments, "<query>");
  OpenedLibrary opened(arguments);
  try {
    const DatalogResult result = run_datalog(opened.library, program.text(), !arguments.has("sql"));
    if (!arguments.has("sql")) {
      write_answer(result.answers, format);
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
  write_answer(run_sql(*library_for_notation(database, arguments), statement.text(),
                       arguments.values("parameter")),
               format);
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
