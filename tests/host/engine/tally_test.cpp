#include "host/engine/tally.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Tally, SumsDoNotDependOnOrderAndSurviveStorage) {
  std::vector<double> terms;
  terms.reserve(1000);
  for (int i = 0; i < 1000; ++i) terms.push_back(std::sin(i) * std::pow(10, i % 7) - 2e4);
  ExactSum forward;
  ExactSum backward;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    forward.add(terms[i]);
    backward.add(terms[terms.size() - 1 - i]);
  }
  EXPECT_EQ(Field(forward).value(), Field(backward).value());
  ExactSum restored;
  Field(restored).read(Field(forward).value());
  EXPECT_NEAR(restored.value(), sum(terms), 1e-5);
}

TEST(Tally, AReplicateCannotBeCountedTwice) {
  ReplicateSet set;
  for (const kernels::Replicates range : {kernels::Replicates{20, 10}, {0, 5}, {10, 10}}) set.add(range);
  EXPECT_EQ(set.ranges().size(), 2);
  const auto gaps = set.missing_from({0, 40});
  ASSERT_EQ(gaps.size(), 2);
  EXPECT_EQ(gaps[0].count + gaps[1].count, 15);
  EXPECT_THROW(set.add({4, 2}), RunError);
  EXPECT_THROW(set.add({8, 3}), RunError);
}

#ifdef SHOAL_CHECKS
TEST(Tally, ATermThatWouldOverflowFailsItsDebugCheck) {
  EXPECT_THAT([] { ExactSum().add(0x1p25); },
              ::testing::ThrowsMessage<std::logic_error>(HasSubstr("precondition")));
}
#endif

}  // namespace
}  // namespace shoal::test
