// From verdicts, or from a rule, to all that relies on them.
#pragma once

#include "store/verdicts.h"

namespace lfdb {

// An empty field admits anything.
struct VerdictFilter {
  std::vector<RowId> ids;
  std::string predicate;
  std::string oracle;   // its name, its first word, or a prefix of its identity
  std::string outcome;  // or "revoked"

  bool empty() const {
    return ids.empty() && predicate.empty() && oracle.empty() && outcome.empty();
  }
};

// Throws `UnknownName` for an id that no verdict has.
std::vector<VerdictRow> select_verdicts(Database& database, const VerdictFilter& filter);

struct Affected {
  std::string library;
  std::string name;
  std::string_view kind;  // a role, or "claim"
  std::string file;
  std::uint32_t line;
  std::string label;
  std::string route;              // the rest of the path, for people
  std::vector<std::string> path;  // a shortest one, to a declaration that asked
};

// By library, then in source order. The paths of a chain grow as its square, so they are given only
// if asked for, in place of labels and routes.
std::vector<Affected> impact_of(Database& database, std::span<const VerdictRow> verdicts,
                                std::span<const LibraryRow> among, bool with_paths);
// The same for what uses a constant of this name, such as a rule that has proved unsound. Among
// several libraries, a base's declarations are listed only in that base. Throws `UnknownName`.
std::vector<Affected> impact_of_rule(Database& database, const std::string& rule,
                                     std::span<const LibraryRow> among, bool with_paths);

}  // namespace lfdb
