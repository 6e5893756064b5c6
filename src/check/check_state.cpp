#include "check/check_state.h"

namespace lfdb {
namespace {

Writer::Pace pace_for(const CheckOptions& options) {
  if (options.has_helpers()) return Writer::Pace::Behind;
  return options.writes_at_end ? Writer::Pace::AtCommit : Writer::Pace::InTurn;
}

}  // namespace

CheckState::CheckState(const CheckOptions& given, Database& database)
    : options(given), library(database, given.checker, pace_for(given)), memo(given, library) {}

void CheckState::count(const std::array<std::uint32_t, 3>& by_status,
                       std::span<const std::uint64_t> assumed) {
  for (std::size_t i = 0; i < by_status.size(); ++i) report.claims.at(i) += by_status.at(i);
  assumed_.insert(assumed.begin(), assumed.end());
  report.assumed = assumed_.size();
}

}  // namespace lfdb
