#include "store/working_library.h"

namespace lfdb {
namespace {

// Few enough for the table of terms to stay in the processor's cache.
constexpr std::size_t kMostIdleTerms = 40'000;
constexpr std::size_t kMostFreshBytes = std::size_t{64} << 20;

}  // namespace

WorkingLibrary::WorkingLibrary(Database& opened, const std::string& checker, Writer::Pace pace)
    : database(opened),
      earlier(opened),
      writer(opened, checker, pace),
      packer(environment.signature) {
  environment.signature.set_loader([this](ConstantId id) { return load(id); });
}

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

void WorkingLibrary::keep_terms(ConstantId id, const Pack& pack) {
  fresh_[id] = fresh_bytes_.copy(pack.bytes);
}

Meaning WorkingLibrary::load(ConstantId id) {
  const Constant& constant = environment.signature[id];
  const auto fresh = fresh_.find(id);
  const std::size_t before = environment.terms.size();
  const Meaning meaning =
      unpack_meaning(fresh != fresh_.end() ? fresh->second : earlier.meaning_pack(constant.address),
                     environment.signature, constant.role);
  loaded_terms_ += environment.terms.size() - before;
  return meaning;
}

void WorkingLibrary::tidy() {
  if (fresh_bytes_.bytes_in_use() > kMostFreshBytes) {
    writer.commit();
    earlier.pause();
    fresh_.clear();
    fresh_bytes_.clear();
  }
  // What was loaded will be loaded again, so that must stay a small share of the work.
  if (environment.terms.size() < std::max(kMostIdleTerms, 4 * loaded_terms_)) return;
  environment.signature.unload();
  loaded_terms_ = 0;
}

}  // namespace lfdb
