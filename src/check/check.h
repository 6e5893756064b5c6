// `lfdb check`: reuses what still stands, checks the rest, and commits a snapshot if all is well.
//
// Each file, or each part of a long one, is first looked for among the stored units by `Reuse`.
// Failing that, its importer reads it through a `FileSession`, which reuses or checks it statement
// by statement and makes a new unit. What they share is the `CheckState`. The list of units is the
// snapshot.
#pragma once

#include "check/options.h"

namespace lfdb {

// If `options` names no files, gives it those of the library's last check, and adds what else
// that check was given.
void recall_inputs(CheckOptions& options);

// Problems in the files are in the report. Throws `InputError` and `StoreError`.
Report check(const CheckOptions& options);

// For a check that could not run to its end: the library, if there is one, counts as failed.
void note_aborted_check(const CheckOptions& options);

}  // namespace lfdb
