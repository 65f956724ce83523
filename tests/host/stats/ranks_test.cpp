#include "host/stats/ranks.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Ranks, AgreeWithRsCorTestAndKruskalTest) {
  EXPECT_NEAR(
      kendall_p(std::vector<double>{1, 2, 3, 4, 5, 6, 7, 8}, std::vector<double>{2, 1, 4, 3, 8, 5, 7, 6}),
      0.06101190476, 1e-10);
  const std::vector<double> x{1, 1, 2, 3, 3, 3, 4, 5};
  const std::vector<double> y{2, 1, 4, 4, 8, 5, 4, 6};
  EXPECT_NEAR(kendall_p(x, y), 0.04779730848, 1e-10);
  EXPECT_NEAR(rank_correlation(x, y), 0.7169953127, 1e-10);
  EXPECT_NEAR(kruskal_wallis_p({{1, 2, 2, 5}, {}, {2, 6, 7}, {7, 8, 9, 3}}), 0.06768914461, 1e-10);
}

TEST(Ranks, GiveNoNumberWithoutVariation) {
  const std::vector<double> same{1, 1, 1};
  const std::vector<double> rising{1, 2, 3};
  EXPECT_FALSE(present(rank_correlation(same, rising)));
  EXPECT_FALSE(present(kendall_p(same, rising)));
  EXPECT_FALSE(present(kruskal_wallis_p({rising, {}})));
}

}  // namespace
}  // namespace shoal::test
