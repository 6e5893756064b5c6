// What a draft's check found, by place in the text. It may be of a library with errors.
#pragma once

#include "audit/audit.h"
#include "audit/statement.h"
#include "audit/written_verdicts.h"
#include "check/options.h"
#include "import/outline.h"
#include "memo/currency.h"

namespace lfdb::server {

class Findings {
 public:
  // The units have real paths.
  Findings(Database& database, const CheckOptions& options, std::vector<PlacedUnit> units,
           bool is_accepted);

  Library& library() { return library_; }
  Graph& graph();
  Auditor& auditor();
  Metatheorems& metatheorems() { return metatheorems_; }
  WrittenVerdicts& verdicts() { return verdicts_; }

  // How many constants are declared before the statement.
  std::uint32_t constants_before(const OutlinedFile& file, const Outline::Statement& statement);
  // What a name means after so many constants.
  Binding lookup(std::string_view name, Namespace space, std::uint32_t constants) const;
  // Those that the statement declares.
  std::vector<ConstantId> declared_by(const OutlinedFile& file,
                                      const Outline::Statement& statement);
  // Null if the statement is no claim, or could not be read.
  const ClaimRow* claim_of(const OutlinedFile& file, const Outline::Statement& statement);
  bool has_total(ConstantId family);
  // "proved", or what it rests on.
  std::string standing_of(ConstantId theorem);

 private:
  // The statement's unit, and its offset there.
  std::pair<const LibraryUnit*, std::uint32_t> place_of(const OutlinedFile& file,
                                                        const Outline::Statement& statement) const;

  Library library_;
  LibraryCurrency currency_;
  bool is_accepted_;
  std::optional<Graph> graph_;
  std::optional<Auditor> auditor_;
  Metatheorems metatheorems_;
  WrittenVerdicts verdicts_;
  absl::flat_hash_map<ConstantId, std::string> standings_;
};

}  // namespace lfdb::server
