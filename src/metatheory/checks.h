// The parts of the metatheory. Tests switch each off, to show that they would notice.
#pragma once

#include <cstdint>

namespace lfdb::metatheory {

enum class Check : std::uint8_t {
  None,
  Mode,
  World,
  Termination,
  Reduction,
  InputCoverage,
  OutputCoverage,
  Uniqueness,
  Freezing
};

}  // namespace lfdb::metatheory
