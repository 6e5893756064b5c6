// subterms(ID): a row for each root and each edge of the DAG of a declaration's terms.
#pragma once

#include "store/library.h"

namespace lfdb {

// Null removes it.
void define_subterm_table(Database& database, Library* library);

}  // namespace lfdb
