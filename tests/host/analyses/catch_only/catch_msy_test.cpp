#include "shoal/catch_msy.hpp"

#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

TEST(CatchMsy, AStockDoesNotDependOnTheOthersAndAFailureIsExplained) {
  const Dataset catches = read_stocks({example("catch")});
  const StockYield snapper = catch_msy(catches, {.draws = 30000}).stocks.at(2);
  const Dataset alone = read_stocks({example("catch")}, {.stocks = {"*snapper"}});
  EXPECT_EQ(all_fields(catch_msy(alone, {.draws = 30000}).stocks.at(0)), all_fields(snapper));
  EXPECT_THAT(snapper.msy, within(0.25, 1500));  // The true rK/4.
  EXPECT_THAT(error_of([&] {
                catch_msy(catches, {.draws = 30000, .capacity = {0.1, 0.2}});
              }),
              AllOf(HasSubstr("no viable pair"), HasSubstr("resilience")));
}

TEST(CatchMsy, MatchesRedPorgyAndTheTestStocks) {
  SHOAL_NEEDS_SHARED();
  constexpr int draws = 100'000;
  const auto yield_of = [](const std::string& stock) {
    ReadOptions options{.stocks = {stock}, .stock_table = shared_path("data/orcs/stocks.csv")};
    CatchMsySettings().add_columns(options);
    return catch_msy(read_stocks({shared_path("data/orcs/catch.csv")}, options), {.draws = draws})
        .stocks.at(0);
  };
  const StockYield red_porgy = yield_of("SEFSC-RPORGYSATLC*");
  EXPECT_NEAR(red_porgy.b_over_bmsy, 0.431, 0.06);
  EXPECT_NEAR(red_porgy.msy, 515, 25);
  EXPECT_NEAR(static_cast<double>(red_porgy.first_pass_viable) / draws, 0.0013, 0.0005);
  EXPECT_NEAR(red_porgy.first_pass_msy, 550, 25);
  std::vector<double> gaps;
  for (const Json& row : csv_rows(shared_path("reference/data-poor/catch_msy_test_stocks.csv")))
    gaps.push_back(std::abs(yield_of(text(row["assessid"])).b_over_bmsy - number(row["bbmsy_free_n2e6"])));
  EXPECT_LE(quantile(gaps, 1), 0.07);
  EXPECT_LE(mean(gaps), 0.02);
}

}  // namespace
}  // namespace shoal::test
