#include "parallel/backlog.h"

#include <numeric>
#include <vector>

#include <gtest/gtest.h>

namespace lfdb::test {
namespace {

TEST(Backlog, RunsTasksInOrderAndNoneAfterAFailure) {
  std::vector<int> done;
  Backlog backlog(2);
  for (int i = 0; i < 100; ++i) backlog.add([&done, i] { done.push_back(i); });
  backlog.wait_until_idle();
  std::vector<int> expected(100);
  std::iota(expected.begin(), expected.end(), 0);
  EXPECT_EQ(done, expected);

  backlog.add([] { throw std::out_of_range("first"); });
  EXPECT_THROW(backlog.wait_until_idle(), std::out_of_range);
  EXPECT_THROW(backlog.add([&done] { done.clear(); }), std::out_of_range);
  EXPECT_EQ(done, expected);
}

}  // namespace
}  // namespace lfdb::test
