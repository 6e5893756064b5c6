#include "check/run.h"

namespace lfdb {
namespace {

// Few enough for the table of terms to stay in the processor's cache.
constexpr std::size_t kMostIdleTerms = 40'000;
constexpr std::size_t kMostFreshBytes = std::size_t{64} << 20;

}  // namespace

Run::Run(const CheckOptions& given, Database& opened)
    : options(given),
      database(opened),
      earlier(opened),
      writer(opened, given.checker,
             given.writes_at_end ? Writer::Pace::AtCommit
             : given.jobs > 1    ? Writer::Pace::Behind
                                 : Writer::Pace::InTurn),
      packer(environment.signature),
      bindings(given, environment, earlier),
      observer(environment,
               [this](std::string_view name, Hasher& hasher) { bindings.describe(name, hasher); }),
      memo(given, environment, bindings, observer, earlier, writer, packer) {
  environment.signature.set_loader([this](ConstantId id) { return load(id); });
}

std::vector<PlacedUnit> Run::load_library(const std::string& name) {
  const LibraryRow library = accepted_library(database, name);
  std::vector<PlacedUnit> units = units_of(database, library.id, *library.snapshot);
  for (PlacedUnit& placed : units) {
    placed.inherited = true;
    const std::string bytes = earlier.summary_of(placed.unit);
    replay(Summary::decode(bytes));
  }
  return units;
}

void Run::replay(const Summary& summary) {
  summary.add_to(environment);
  report.reused += summary.declarations.size();
  tally(summary);
}

void Run::tally(const Summary& summary) {
  for (std::size_t i = 0; i < summary.claims.size(); ++i)
    report.claims.at(i) += summary.claims.at(i);
  assumed_.insert(summary.assumed.begin(), summary.assumed.end());
  report.assumed = assumed_.size();
}

void Run::keep_terms(ConstantId id, const Pack& pack) {
  fresh_[id] = fresh_bytes_.copy(pack.bytes);
}

Meaning Run::load(ConstantId id) {
  const Constant& constant = environment.signature[id];
  const auto fresh = fresh_.find(id);
  const std::size_t before = environment.terms.size();
  const Meaning meaning =
      unpack_meaning(fresh != fresh_.end() ? fresh->second : earlier.meaning_pack(constant.address),
                     environment.signature, constant.role);
  loaded_terms_ += environment.terms.size() - before;
  return meaning;
}

void Run::tidy() {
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
