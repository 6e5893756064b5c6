// A program that answers in JSON Lines. docs/oracles.md gives the protocol.
#pragma once

#include "oracle/oracle.h"

namespace lfdb {

std::unique_ptr<Oracle> make_exec_oracle(std::vector<std::string> command,
                                         const OracleSettings& settings, const OracleHost& host);

struct ExecReply {
  Outcome outcome;
  std::string evidence;
  std::optional<std::string> witness;
};

// Throws `OracleFault` unless `line` is a reply to question `id`.
ExecReply parse_exec_reply(std::string_view line, std::uint64_t id);

}  // namespace lfdb
