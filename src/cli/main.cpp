#include <malloc.h>
#include <sqlite3.h>

#ifdef LFDB_MIMALLOC
#include <mimalloc.h>
#endif

#include "cli/command.h"

int main(int count, char** words) {
  // Counting SQLite's memory takes a lock at each allocation.
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
#ifdef LFDB_MIMALLOC
  // Under some hypervisors, faults on small pages are half of a check. A thread gets huge ones only
  // in memory that is committed at once.
  mi_option_set_default(mi_option_large_os_pages, 1);
  mi_option_set_default(mi_option_eager_commit_delay, 0);
#else
  // Fewer system calls: the heap grows in large steps, and keeps what is freed.
  mallopt(M_TOP_PAD, 16 << 20);
#endif
  return static_cast<int>(lfdb::cli::run_program({words + 1, words + count}));
}
