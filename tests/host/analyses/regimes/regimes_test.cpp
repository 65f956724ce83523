#include <numbers>

#include "host/analyses/regimes/regimes.hpp"
#include "host/analyses/regimes/simulation.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Stars, FindsThePublishedShiftsInThePdo) {
  SHOAL_NEEDS_SHARED();
  const Json pdo = csv_rows(shared_path("reference/regimes/pdo.csv"));
  for (const auto& [column, p] : {std::pair("rsi_p05", 0.05), std::pair("rsi_p10", 0.1)}) {
    for (const bool early : {true, false}) {
      std::vector<double> indices(pdo.size());
      for (const Breakpoint& breakpoint : Stars(10, p, early).find(numbers(pdo, "pdo"))) {
        indices[breakpoint.index] = breakpoint.rsi;
        EXPECT_EQ(breakpoint.provisional, breakpoint.index == 103);
      }
      EXPECT_THAT(indices, ::testing::Pointwise(::testing::DoubleNear(1e-5), numbers(pdo, column)));
    }
  }
}

ProductionSeries series_with(const std::function<double(int, double)>& production) {
  ProductionSeries series{{400}, {}};
  for (int t = 0; t < 40; ++t) {
    const double biomass = series.biomass.back();
    series.catches.push_back(biomass * (0.3 + 0.2 * std::sin(t * 1.1)));
    series.biomass.push_back(biomass + production(t, biomass) + std::sin(t * t) - series.catches.back());
  }
  return series;
}

TEST(Regimes, RecoversKnownModels) {
  const RegimeClassifier classifier{Stars(10, 0.1, true), 5, {0.1, 100}};
  const RegimeFit stepped =
      classifier.classify(series_with([](int t, double) { return t < 22 ? 100 : 250; }));
  EXPECT_EQ(stepped.best, ProductionModel::regimes);
  ASSERT_EQ(stepped.breakpoints.size(), 1);
  EXPECT_EQ(stepped.breakpoints[0].index, 22);
  const ModelFit fox =
      classifier.classify(series_with([](int, double b) { return 0.6 * b * std::log(1000 / b); }))
          .models[ProductionModel::abundance];
  EXPECT_NEAR(fox.capacity, 1000, 5);
  EXPECT_NEAR(fox.levels[0], 0.6, 0.01);
  EXPECT_FALSE(fox.on_bound);
}

// The matrix is Table 2 of Vert-pre et al. (2013).
TEST(Regimes, BiasCorrectionGivesKnownAnswers) {
  ByModel<ModelShares> matrix{};
  matrix[ProductionModel::abundance] = {0.54, 0.14, 0.08, 0.24};
  matrix[ProductionModel::regimes] = {0.04, 0.81, 0.11, 0.04};
  matrix[ProductionModel::mixed] = {0.05, 0.33, 0.57, 0.04};
  matrix[ProductionModel::random] = {0.12, 0.13, 0.04, 0.71};
  EXPECT_THAT(corrected_shares(matrix, {0.183, 0.386, 0.305, 0.126}),
              ::testing::Pointwise(::testing::DoubleNear(1e-4), {0.2674, 0.2397, 0.4460, 0.0469}));
  EXPECT_THAT(corrected_shares(matrix, {0, 1, 0, 0}),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), {0, 1, 0, 0}));
}

TEST(Regimes, LeavesOutWhatItCannotUse) {
  std::string table = synthetic_table(2, 40) + "short,1990,1,1\nshort,1991,2,1\n";
  for (int t = 0; t < 30; ++t)
    table +=
        fmt::format("flat,{0},5,1\ngapped,{0},{1},1\n", 1980 + t, t == 15 ? "" : std::to_string(9 + t % 4));
  const RegimesResult result = regimes(read_text(table));
  EXPECT_EQ(result.stocks.size(), 2);
  EXPECT_THAT(all_fields(result.left_out),
              AllOf(HasSubstr("constant"), HasSubstr("gapped"), HasSubstr("short")));
}

std::vector<double> listed_numbers(const Json& value) {
  if (value.is_array()) return numbers(value);
  if (value.is_null()) return {};
  if (value.is_boolean()) return {value == true ? 1.0 : 0.0};
  if (value.is_number()) return {number(value)};
  std::vector<double> values;
  std::istringstream parts(text(value));
  for (std::string part; std::getline(parts, part, ';');) values.push_back(std::stod(part));
  return values;
}

double regime_tolerance(const std::string& key, double value, double largest) {
  if (key.starts_with("K_") || key.starts_with("m_")) return 1e-3 * largest;
  if (key.starts_with("sigma") || contains(key, "mean")) return 1e-6 * std::abs(value);
  if (key == "rsi" || key == "shift_sizes") return 1e-5 * std::max(1.0, std::abs(value));
  return key.starts_with("weight") || key == "margin" || key.ends_with("abundance") || key.ends_with("mixed")
             ? 1e-3
             : 1e-5;
}

TEST(Regimes, MatchesTheReferenceOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  const Json result = json_of(regimes(read_stocks({forage()}), {.replicates = 100}));
  const auto stocks = by_key(result["stocks"], "stock");
  const Json expected = csv_rows(shared_path("reference/regimes/forage.csv"));
  ASSERT_EQ(stocks.size(), expected.size());
  for (const Json& row : expected) {
    const Json& got = stocks.at(text(row["stock"]));
    EXPECT_EQ(got["best"], row["best"]);
    for (const auto& entry : row.items()) {
      if (entry.key() == "stock" || entry.key() == "best") continue;
      const Json& value = got[entry.key()];
      const std::vector<double> actual = listed_numbers(value);
      const std::vector<double> wanted = listed_numbers(entry.value());
      ASSERT_EQ(actual.size(), wanted.size()) << row["stock"] << entry.key();
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        EXPECT_NEAR(actual[i], wanted[i], regime_tolerance(entry.key(), wanted[i], quantile(wanted, 1)))
            << row["stock"] << entry.key();
      }
    }
  }
  const auto matrix = by_key(result["classification"], "true");
  for (const Json& row : csv_rows(shared_path("reference/regimes/forage-classification.csv"))) {
    for (const char* key : {"abundance", "regimes", "mixed", "random", "floored"})
      EXPECT_NEAR(number(matrix.at(text(row["true"]))[key]), number(row[key]), 0.07);
  }
}

TEST(Regimes, SplitsTheMixedModelsVarianceOverBothOrders) {
  const auto share_from_shifts = [](double abundance, double regimes, double mixed) {
    StockRegimes row{.best = ProductionModel::mixed};
    const std::array unexplained{abundance, regimes, mixed, 1.0};
    for (std::size_t i = 0; i < unexplained.size(); ++i)
      row.models.at(i).sigma = 3 * std::sqrt(unexplained[i]);
    describe_stock({}, {1, 2}, row);
    EXPECT_NEAR(row.mixed_explained, 1 - mixed, 1e-12);
    return row.mixed_from_shifts;
  };
  EXPECT_NEAR(share_from_shifts(0.8, 0.4, 0.2), 0.75, 1e-12);  // The parts add up.
  EXPECT_NEAR(share_from_shifts(0.5, 0.5, 0.2), 0.5, 1e-12);   // They overlap.
  EXPECT_NEAR(share_from_shifts(1.7, 0.4, 0.2), 0.875, 1e-12);
}

TEST(Regimes, CountsTheBestModelsByStatusAndByVariability) {
  Dataset data;
  for (int i = 0; i < 6; ++i) {
    const ProductionSeries series = series_with(
        [i](int t, double b) { return i < 3 ? 0.6 * b * std::log(1000 / b) : (t < 22 ? 100 : 600); });
    Stock& stock = data.stocks.emplace_back(Stock{.name = std::to_string(i),
                                                  .first_year = 1980,
                                                  .biomass_kind = BiomassKind::total,
                                                  .biomass = series.biomass,
                                                  .catches = series.catches});
    stock.catches.push_back(0);
    stock.exploitation = stock.fishing_mortality = std::vector<double>(41, missing);
    if (i > 2)
      stock.covariates[i == 3 ? "bbmsy" : "bmsy"].assign(41, i == 3 ? 0.1 : 10 * stock.biomass.back());
  }
  const RegimesResult result = regimes(data);
  EXPECT_EQ(result.stocks[0].status_source, StatusSource::fitted);
  EXPECT_THAT(result.stocks[0].b_over_bmsy,
              within(0.01, data.stocks[0].biomass.back() * std::numbers::e / 1000));
  const BestModels& collapsed = result.by_status.at(0);
  EXPECT_EQ(collapsed.category, "collapsed");
  EXPECT_EQ(collapsed.stocks, 3);
  EXPECT_EQ(collapsed.shares[ProductionModel::regimes], 1);
  EXPECT_EQ(result.by_status.at(1).shares[ProductionModel::abundance], 1);
  EXPECT_EQ(result.by_variability.back().shares[ProductionModel::regimes], 1);
  EXPECT_LT(result.variability_p, 0.05);
  EXPECT_THAT(error_of([&] { regimes(data, {.status_limits = {1}}); }), HasSubstr("three rising"));
}

}  // namespace
}  // namespace shoal::test
