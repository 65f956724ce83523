#include "kernels/stream.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using kernels::Block;
using kernels::Purpose;

// The known answers of Salmon et al. (2011).
TEST(Philox, GivesThePublishedAnswers) {
  EXPECT_EQ(kernels::random_block(0, {}, Purpose::window_length, 0),
            (Block{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}));
  EXPECT_EQ(kernels::random_block(0x299f31d0a4093822, {0x03707344, 0x13198a2e, 0x85a308d3},
                                  static_cast<Purpose>(0x24), 0x3f6a88),
            (Block{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

TEST(RandomStream, NormalsHaveTheRightMomentsAndTails) {
  kernels::RandomStream random(3, Purpose::observation);
  std::vector<double> draws(200000);
  for (double& draw : draws) draw = random.normal();
  EXPECT_NEAR(mean(draws), 0, 0.009);
  EXPECT_NEAR(standard_deviation(draws), 1, 0.007);
  EXPECT_NEAR(quantile(draws, 0.975), 1.96, 0.025);
}

TEST(RandomStream, TheExtremeWordsStayInsideTheirRanges) {
  EXPECT_GT(kernels::unit_interval(0), 0);
  EXPECT_LT(static_cast<float>(kernels::unit_interval(UINT32_MAX)), 1);
  EXPECT_EQ(kernels::index_below(UINT32_MAX, 55), 54);
}

}  // namespace
}  // namespace shoal::test
