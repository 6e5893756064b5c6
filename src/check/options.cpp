#include "check/options.h"

namespace lfdb {

Gravity Report::gravity() const {
  Gravity worst = Gravity::Warning;
  for (const Diagnostic& diagnostic : diagnostics) worst = std::max(worst, diagnostic.gravity);
  return worst;
}

}  // namespace lfdb
