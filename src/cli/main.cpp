#include "cli/command.h"

int main(int count, char** words) {
  return static_cast<int>(lfdb::cli::run_program({words + 1, words + count}));
}
