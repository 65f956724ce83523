#include "shoal/table.hpp"

#include "host/stocks/stocks.hpp"
#include "shoal/classify.hpp"
#include "shoal/history.hpp"
#include "shoal/randomization.hpp"
#include "shoal/run.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

using Numbers = std::vector<double>;

Table two_stocks() {
  return {.columns = {{"Stock", Names{"b", "a", "a", "a"}},
                      {"year", Numbers{1990, 1992, 1990, 1991}},
                      {"Total biomass (1000 t)", Numbers{1.234, 0.1 + 0.2, 5e-7, missing}},
                      {"catch (t)", Names{"7", "", "8.5", "NA"}}},
          .name = "frame"};
}

TEST(Table, GivesWhatAFileOfTheSameCellsGives) {
  const Dataset data = make_dataset(two_stocks());
  EXPECT_THAT(data.stocks.at(0).biomass, ElementsAre(5e-7, ::testing::IsNan(), 0.1 + 0.2));
  EXPECT_THAT(data.stocks.at(1).biomass, ElementsAre(1.234));
  EXPECT_EQ(data.stocks[0].catch_scale, 1e-3);
  const Dataset from_file = read_text(
      "Stock,year,Total biomass (1000 t),catch (t)\nb,1990,1.234,7\n"
      "a,1992,0.30000000000000004,\na,1990,5e-7,8.5\na,1991,,NA\n");
  EXPECT_EQ(content_hash(data.stocks), content_hash(from_file.stocks));
}

TEST(Table, TakesOtherLayoutsAndTheOptions) {
  const Table ram{.columns = {{"assessid", Names(2, "X-A-1990-1991-Y")},
                              {"stockid", Names(2, "A")},
                              {"tsid", Names{"TB-MT", "TC-MT"}},
                              {"tsyear", Numbers{1990, 1990}},
                              {"tsvalue", Numbers{70, 3}}}};
  EXPECT_THAT(make_dataset(ram).stocks.at(0).catches, ElementsAre(3));
  EXPECT_THAT(make_dataset(two_stocks(), {.stocks = {"a"}, .from_year = 1992}).stocks.at(0).biomass,
              ElementsAre(0.1 + 0.2));
}

TEST(Table, MeetsTheChecksOfAFile) {
  Table table = two_stocks();
  auto& biomass = std::get<Numbers>(table.columns[2].values);
  const auto error = [&] { return error_of([&] { make_dataset(table); }); };
  biomass[1] = -999;
  EXPECT_THAT(error(), AllOf(HasSubstr("frame, line 2"), HasSubstr("-999"), HasSubstr("missing")));
  EXPECT_THAT(make_dataset(table, {.missing = {"-999"}}).stocks[0].biomass,
              values_are({5e-7, missing, missing}));
  biomass[1] = infinity;
  EXPECT_THAT(error(), AllOf(HasSubstr("line 2"), HasSubstr("inf")));
  biomass.pop_back();
  EXPECT_THAT(error(), HasSubstr("Total biomass"));
  EXPECT_THAT(error_of([] { make_dataset({}); }), HasSubstr("table"));
}

TEST(Stocks, ThoseThatACallerFilledInAreCheckedToo) {
  const auto expect_refused = [](const std::function<void(Stock&)>& change, const std::string& part) {
    Dataset data = example_series();
    change(data.stocks.at(3));
    const auto names_it = AllOf(HasSubstr("synthetic 04"), HasSubstr(part));
    EXPECT_THAT(error_of([&] { fit_stocks(data); }), names_it);
    EXPECT_THAT(error_of([&] { run(data); }), names_it);
    EXPECT_THAT(error_of([&] { history(data); }), names_it);
    EXPECT_THAT(error_of([&] { classify(data); }), names_it);
  };
  expect_refused([](Stock& stock) { stock.biomass[5] = -999; }, "-999");
  expect_refused([](Stock& stock) { stock.catches[5] = infinity; }, "inf");
  expect_refused([](Stock& stock) { stock.catches.pop_back(); }, "catch");
}

}  // namespace
}  // namespace shoal::test
