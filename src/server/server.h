// `lfdb lsp`: the Language Server Protocol, version 3.17.
//
// This thread reads messages, keeps the `Workspace`, and at once answers what needs only the names
// in the text: navigation.h, completion.h, folding.h, rename.h, tokens.h. Each edit goes to the
// `Worker`, which checks the `Project` as a `Draft`, and answers from its `Findings`: hover.h,
// lenses.h, code_actions.h. Each save goes to the `Saver`.
#pragma once

#include <cstdio>
#include <string>

namespace lfdb::server {

struct ServerOptions {
  std::string version;
  std::string database;  // empty for each project's lfdb.db
};

// Until `exit` or the end of the input. Returns whether `shutdown` came first. If the input is the
// standard one, it forks a process for saves, and handles the signals that ask it to stop.
bool serve(std::FILE* input, std::FILE* output, const ServerOptions& options);

}  // namespace lfdb::server
