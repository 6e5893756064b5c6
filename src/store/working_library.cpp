#include "store/working_library.h"

namespace lfdb {
namespace {

constexpr std::size_t kMostFreshBytes = std::size_t{64} << 20;

}  // namespace

WorkingLibrary::WorkingLibrary(Database& opened, const std::string& checker, Writer::Pace pace)
    : LazyLibrary(opened), writer(opened, checker, pace), packer(environment.signature) {}

std::vector<PlacedUnit> WorkingLibrary::load_base(
    const std::string& name, absl::FunctionRef<void(RowId unit, const Summary&)> added) {
  const LibraryRow library = accepted_library(database, name);
  std::vector<PlacedUnit> units = units_of(database, library.id, *library.snapshot);
  for (PlacedUnit& placed : units) {
    placed.inherited = true;
    const std::string bytes = earlier.summary_of(placed.unit);
    const Summary summary = Summary::decode(bytes);
    summary.add_to(environment);
    added(placed.unit, summary);
  }
  return units;
}

bool WorkingLibrary::commit_kept_terms() {
  if (kept_bytes() <= kMostFreshBytes) return false;
  writer.commit();
  forget_kept_terms();
  return true;
}

}  // namespace lfdb
