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

void CheckState::count_claims(const std::array<std::uint32_t, 3>& by_status) {
  for (std::size_t i = 0; i < by_status.size(); ++i) report.claims.at(i) += by_status.at(i);
}

void CheckState::count(const Summary& summary) {
  count_claims(summary.claims);
  assumed_.insert(summary.assumed.begin(), summary.assumed.end());
  report.assumed = assumed_.size();
}

void CheckState::count_reused(const Summary& summary) {
  report.reused += summary.declarations.size();
  count(summary);
}

}  // namespace lfdb
