#include "host/core/parallel.hpp"

#include <latch>
#include <set>
#include <thread>

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Team, UsesAsManyThreadsAsTheContextGives) {
  for (const int threads : {1, 3}) {
    std::vector<std::thread::id> workers(50);
    std::latch all_started(threads);
    Team(on_threads(threads)).for_each(workers.size(), [&](std::size_t i) {
      workers[i] = std::this_thread::get_id();
      if (i < static_cast<std::size_t>(threads)) all_started.arrive_and_wait();
    });
    const std::set distinct(workers.begin(), workers.end());
    EXPECT_EQ(distinct.size(), threads);
    EXPECT_TRUE(distinct.contains(std::this_thread::get_id()));
  }
}

TEST(Team, AnExceptionOnAnyThreadReachesTheCaller) {
  const auto fail_once = [](std::size_t i) {
    if (i == 7) throw InputError("the seventh");
  };
  EXPECT_EQ(error_of([&] { Team(on_threads(3)).for_each(100, fail_once); }), "the seventh");
}

}  // namespace
}  // namespace shoal::test
