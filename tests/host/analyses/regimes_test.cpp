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

}  // namespace
}  // namespace shoal::test
