// `lfdb check`: reuses what still stands, checks the rest, and commits a snapshot if all is well.
#pragma once

#include "check/options.h"

namespace lfdb {

// If `options` names no files, gives it those of the library's last check.
void recall_inputs(CheckOptions& options);

// Problems in the files are in the report. Throws `InputError` and `StoreError`.
Report check(const CheckOptions& options);

}  // namespace lfdb
