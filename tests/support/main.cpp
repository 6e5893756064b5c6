#include <cstdlib>

#include <gtest/gtest.h>

#include "term/limits.h"

int main(int count, char** words) {
  setenv("RC_PARAMS", "seed=1 max_success=300", 0);
  testing::InitGoogleTest(&count, words);
  int status = 1;
  lfdb::run_on_deep_stack([&] { status = RUN_ALL_TESTS(); });
  return status;
}
