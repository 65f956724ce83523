#include "kernels/series/definitions.hpp"

#include "kernels/series/scores.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using kernels::State;

std::vector<State> states_of(const std::vector<double>& biomass, int generation, int lookback = 10) {
  std::vector<State> states;
  for (const auto& year :
       kernels::process_states(biomass, {kernels::Family::process, 0.3, generation, lookback}))
    states.push_back(year.state);
  return states;
}

TEST(ProcessDefinition, AFallOfExactlySeventyPercentThatLastsIsACollapse) {
  using enum State;
  EXPECT_THAT(states_of({100, 30, 30, 30, 90, 90, 20, 20}, 2),
              ::testing::ElementsAre(not_collapsed, collapsed, collapsed, potentially_recovered,
                                     potentially_recovered, potentially_recovered, collapsed, not_evaluable));
}

TEST(ProcessDefinition, TellsShortAndSlowFallsFromCollapses) {
  EXPECT_EQ(states_of({100, 20, 100, 100}, 2)[1], State::temporary_fluctuation);
  EXPECT_EQ(states_of({100, 70, 50, 35, 25}, 1, 2)[4], State::gradual_depletion);
  EXPECT_EQ(states_of({100, 20, missing, 20}, 2)[1], State::not_evaluable);
}

TEST(Window, RecoveryCountsFromTheFirstMinimumAndAcrossGaps) {
  EXPECT_EQ(kernels::years_to_recover(std::vector<double>{2, 0.1, missing, 0.1, 1, 3}, 1), 3);
  EXPECT_FALSE(present(kernels::years_to_recover(std::vector<double>{2, 0.1, 0.9}, 1)));
}

}  // namespace
}  // namespace shoal::test
