// A library as a static site that opens from disk. The pages are in site/; this writes their data.
#pragma once

#include <filesystem>

#include <nlohmann/json.hpp>

#include "audit/audit.h"

namespace lfdb {

// The rows of the home page's table of solvers' proofs, each with what its audit found.
class ProofTable {
 public:
  // A row for each solver's proof that the library has and does not inherit.
  void add(Library& library, Currency& currency);
  // For a library that has never been accepted.
  void add_refused(const LibraryRow& library);

  const nlohmann::json& rows() const { return rows_; }

 private:
  nlohmann::json rows_ = nlohmann::json::array();
};

// `proofs` are those of other libraries. Both throw std::invalid_argument if the folder holds
// anything but an earlier report.
void write_report(Library& library, Currency& currency, ProofTable proofs,
                  const std::filesystem::path& folder);
void write_report(const ProofTable& proofs, const std::filesystem::path& folder);

}  // namespace lfdb
