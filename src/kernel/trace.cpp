#include "kernel/trace.h"

namespace lfdb {

void Trace::conclude(std::size_t mark, Rule rule, const JudgementKey& judgement, Receipt receipt) {
  const auto [place, is_new] = known_.try_emplace({synthesizes(rule), judgement}, steps_.size());
  if (is_new) {
    const auto premises = std::span(open_).subspan(mark);
    steps_.push_back({rule, std::get<0>(judgement), std::get<1>(judgement), receipt,
                      std::vector(premises.begin(), premises.end())});
  }
  discard(mark);
  open_.push_back(place->second);
}

}  // namespace lfdb
