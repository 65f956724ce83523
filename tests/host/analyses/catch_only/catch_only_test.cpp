#include "kernels/cpu/com_sir.hpp"
#include "tests/support/assessed_stocks.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

/// The catches start in 1981.
std::string catch_rows(const std::string& stock, const std::vector<double>& catches) {
  std::string rows;
  for (std::size_t t = 0; t < catches.size(); ++t)
    rows +=
        fmt::format("{},{},{}\n", stock, 1981 + t, present(catches[t]) ? fmt::format("{}", catches[t]) : "");
  return rows;
}

Dataset awkward_catches() {
  return read_text("stock,year,catch\n" + catch_rows("sound", {0, 0, 10, 20, 35, 50, 60, 55, 50, 45}) +
                   catch_rows("zero", {10, 20, 35, 0, 60, 55, 50, 45}) +
                   catch_rows("gap", {10, 20, missing, 50, 60, 55, 50, 45}) +
                   catch_rows("short", {0, 0, 0, 10, 20, 35, 50, 60}));
}

EnsembleSettings quick_ensemble() {
  return settings_with<EnsembleSettings>({"catch_msy.draws=2e4", "com_sir.draws=2e4", "sscom.sweeps=100"});
}

TEST(CatchOnly, EachAwkwardStockIsToldWhatToDoAndTheOthersRun) {
  const Dataset data = awkward_catches();
  const ComSirResult sampled = com_sir(data, {.sampling = {.draws = 200}});
  const SscomResult chained = sscom(data, {.sampling = {.sweeps = 100}});
  for (const CatchOnlyEstimates& result : std::array<CatchOnlyEstimates, 2>{sampled, chained}) {
    ASSERT_EQ(result.stocks.size(), 1);
    EXPECT_EQ(result.stocks[0].first_year, 1983);
    EXPECT_THAT(of_stock(result.left_out, "zero").reason,
                AllOf(HasSubstr("zero in 1984"), HasSubstr("use mprm")));
    EXPECT_THAT(of_stock(result.left_out, "gap").reason,
                AllOf(HasSubstr("missing in 1983"), HasSubstr("fill it in")));
    EXPECT_THAT(of_stock(result.left_out, "short").reason,
                AllOf(HasSubstr("fewer than 6"), HasSubstr("add years")));
    EXPECT_THAT(result.warnings, has_text("--resilience"));
  }
  EXPECT_THAT(sampled.warnings, has_text("Raise com_sir.draws"));
  EXPECT_THAT(chained.warnings, Contains(AllOf(HasSubstr("not mixed"), HasSubstr("Raise sscom.sweeps"))));
  EXPECT_THAT(conclusion_of(output_of(chained)),
              AllOf(HasSubstr("too few to rely on"), HasSubstr("half of stocks at best")));
  EXPECT_EQ(mprm(data).stocks.size(), 2);
}

TEST(CatchOnly, AStockDependsOnNeitherTheOtherStocksNorTheUnit) {
  const Dataset all = read_example<EnsembleSettings>("assessed");
  Dataset one{.stocks = {all.stocks.at(4)}};
  const EnsembleYear among = ensemble(all, read_mprm_model(), quick_ensemble()).stocks.at(4);
  for (double& value : one.stocks[0].catches) value *= 1 << 30;
  const EnsembleYear alone = ensemble(one, read_mprm_model(), quick_ensemble()).stocks.at(0);
  EXPECT_THAT(alone.members, Pointwise(DoubleNear(1e-9), among.members));
}

// The catches determine MSY well, but many levels of depletion fit them equally.
TEST(ComSir, RecoversAFisheryThatFollowsItsModel) {
  std::vector<double> catches;
  double depletion = 1;
  double harvest = 0.02;
  for (int t = 0; t < 40; ++t) {
    if (t > 0)
      std::tie(depletion, harvest) = std::pair(depletion * (1 + 0.5 * (1 - depletion) - harvest),
                                               harvest * (1 + 0.2 * (depletion / 0.4 - 1)));
    catches.push_back(1000 * depletion * harvest);
  }
  const StockStatus fitted = com_sir(read_text("stock,year,catch\n" + catch_rows("a", catches)),
                                     {.sampling = {.draws = 12'000'000, .catch_sd = 0.1}})
                                 .stocks.at(0);
  EXPECT_FALSE(fitted.has_few_draws());
  EXPECT_THAT(2 * depletion,
              AllOf(::testing::Gt(fitted.b_over_bmsy_low), ::testing::Lt(fitted.b_over_bmsy_high)));
  EXPECT_THAT(fitted.msy, within(0.05, 125));
}

TEST(ComSir, ItsShortcutsMoveAQuantileByUnderTheirBound) {
  constexpr int count = 100'000;
  const Dataset data = read_stocks({example("catch")}, {.stocks = {"*grunt"}});
  const std::vector<double>& catches = data.stocks[0].catches;
  const auto set = kernels::cpu::find_instruction_set();
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  const auto draws = kernels::cpu::effort_draws({1, {0.2, 1}, quantile(catches, 1)}, numbers, set);
  const std::vector<double> weights = column_of(kernels::cpu::squared_catch_errors(catches, draws, set),
                                                [](double squares) { return std::exp(-squares / 0.32); });
  const std::vector<double> last = kernels::cpu::scored_depletions(catches, draws, set).back();

  const StockStatus fitted = com_sir(data, {.sampling = {.draws = count}}).stocks.at(0);
  const double squares = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  EXPECT_THAT(fitted.effective_draws, within(1e-6, std::pow(sum(weights), 2) / squares));
  for (const auto& [ratio, share] : {std::pair(fitted.b_over_bmsy_low, 0.025),
                                     {fitted.b_over_bmsy, 0.5},
                                     {fitted.b_over_bmsy_high, 0.975}}) {
    double below = 0;
    double up_to = 0;
    for (int i = 0; i < count; ++i) {
      below += 2 * last[i] < ratio ? weights[i] : 0;
      up_to += 2 * last[i] <= ratio ? weights[i] : 0;
    }
    EXPECT_LT(below / sum(weights), share + 1e-4);
    EXPECT_GT(up_to / sum(weights), share - 1e-4);
  }
}

TEST(ComSir, MatchesTheReferenceRunsAndTheStoredEstimates) {
  SHOAL_NEEDS_SHARED();
  const ComSirResult result = com_sir(three_reference_stocks(), {.sampling = {.draws = 2'000'000}});
  EXPECT_NEAR(result.stocks[0].b_over_bmsy, 1.281, 0.01);
  EXPECT_NEAR(result.stocks[1].b_over_bmsy, 0.12, 0.04);
  EXPECT_NEAR(result.stocks[2].b_over_bmsy, 1.621, 0.015);
  EXPECT_THAT(column_of(result.stocks, &StockStatus::has_few_draws), ElementsAre(0, 1, 0));
  EXPECT_LE(median_gap_to_stored(
                com_sir(stocks_with_stored_estimates(), {.sampling = {.draws = 200'000}}).stocks, "comsir"),
            0.04);
}

TEST(Ensemble, IsTheGeometricMeanOfTheMembersThatRanAndNamesThem) {
  const EnsembleResult result = ensemble(awkward_catches(), read_mprm_model(), quick_ensemble());
  const EnsembleYear& sound = of_stock(result.stocks, "sound");
  const auto& [by_msy, by_sir, by_sscom, by_mprm] = sound.members;
  EXPECT_THAT(sound.b_over_bmsy, within(1e-12, std::pow(by_msy * by_sir * by_sscom * by_mprm, 0.25)));
  EXPECT_EQ(by_sscom, sscom(awkward_catches(), {.sampling = {.sweeps = 100}}).stocks.at(0).b_over_bmsy);
  EXPECT_THAT(result.years.at(0).methods, ElementsAre("catch-msy", "com-sir", "sscom"));
  EXPECT_THAT(of_stock(result.stocks, "zero").methods, ElementsAre("catch-msy", "mprm"));
  EXPECT_THAT(result.warnings, has_text("the ensemble lacks sscom for zero (catch is zero"));
  EXPECT_EQ(result.left_out.size(), 2);
  EXPECT_THAT(of_stock(result.left_out, "short").reason, HasSubstr("fewer than 6"));
}

TEST(Ensemble, MatchesThatOfTheStoredEstimates) {
  SHOAL_NEEDS_SHARED();
  const EnsembleResult result = ensemble(three_reference_stocks());
  EXPECT_NEAR(result.stocks[0].b_over_bmsy, 0.84, 0.05);
  EXPECT_NEAR(result.stocks[1].b_over_bmsy, 0.47, 0.08);
  EXPECT_NEAR(result.stocks[2].b_over_bmsy, 1.34, 0.05);
}

}  // namespace
}  // namespace shoal::test
