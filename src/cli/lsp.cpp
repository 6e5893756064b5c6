#include <csignal>

#include "cli/command.h"
#include "server/server.h"
#include "source/paths.h"

namespace lfdb::cli {
namespace {

Exit run_lsp(const Arguments& arguments) {
  std::signal(SIGPIPE, SIG_IGN);  // an editor that goes away ends the input too
  const bool names_database = arguments.has("db") || arguments.database() != "lfdb.db";
  const server::ServerOptions options{LFDB_VERSION,
                                      names_database ? real_path(arguments.database()) : ""};
  return server::serve(stdin, stdout, options) ? Exit::Success : Exit::Rejected;
}

}  // namespace

Command lsp_command() {
  return {"lsp",
          "",
          0,
          0,
          "serves an editor by the Language Server Protocol, on standard input and output",
          "lfdb lsp",
          {{"stdio", "", "changes nothing; some editors pass it"}},
          run_lsp};
}

}  // namespace lfdb::cli
