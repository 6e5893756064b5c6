#include <malloc.h>
#include <sqlite3.h>

#include "cli/command.h"

int main(int count, char** words) {
  // Counting SQLite's memory takes a lock at each allocation.
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  // Fewer system calls: the heap grows in large steps, and keeps what is freed.
  mallopt(M_TOP_PAD, 16 << 20);
  return static_cast<int>(lfdb::cli::run_program({words + 1, words + count}));
}
