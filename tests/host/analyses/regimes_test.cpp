#include "host/analyses/regimes/simulation.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Classify, MatchesEveryReferenceState) {
  SHOAL_NEEDS_SHARED();
  std::map<std::string, Json> states;
  const Json result = shoal_json("classify " + shared_path("reference/definitions/inputs.csv"));
  for (const Json& row : result["states"])
    states[fmt::format("{} {}", text(row["stock"]), number(row["year"]))] = row;
  const Json expected = csv_rows(shared_path("reference/definitions/states.csv"));
  ASSERT_EQ(states.size(), expected.size());
  for (const Json& row : expected) {
    const Json& got = states.at(fmt::format("{} {}", text(row["stock"]), number(row["year"])));
    for (const auto& entry : row.items())
      ASSERT_EQ(got[entry.key()], entry.value()) << row << " " << entry.key();
    ASSERT_EQ(got["state"], row["state70"]);
  }
}

TEST(Classify, TakesInputsFromATableAndNeverCallsTheUnknownNotCollapsed) {
  const Scratch scratch;
  std::string table = "stock,year,biomass\nshort,1990,1\n";
  for (int t = 0; t < 12; ++t)
    table += fmt::format("a,{0},{1}\nb,{0},{1}\nflat,{0},3\n", 1990 + t, t >= 4 && t < 9 ? 10 : 100);
  const Json result = shoal_json(fmt::format("classify {} --stock-table {}", scratch.write("a.csv", table),
                                             scratch.write("b.csv", "stock,generation_time,bmsy\na,2,60\n")));
  const auto verdicts = by_key(result["verdicts"], "stock");
  for (const char* name : {"process70", "iucn90", "bmsy20"}) {
    EXPECT_EQ(verdicts.at("a")[name], "collapsed");
    EXPECT_EQ(verdicts.at("b")[name], "not_applicable");
  }
  EXPECT_EQ(verdicts.at("a")["catch10"], "not_applicable");
  EXPECT_EQ(result["collapses"][0],
            joined(result["collapses"][0], {{"onset", 1994}, {"baseline_year", 1993}, {"duration", 4}}));
  EXPECT_EQ(result["status"][0]["status"], "potentially_recovered");
  EXPECT_EQ(result["left_out"].size(), 2);
}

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
  EXPECT_EQ(stepped.best, Model::regimes);
  ASSERT_EQ(stepped.breakpoints.size(), 1);
  EXPECT_EQ(stepped.breakpoints[0].index, 22);
  const ModelFit fox =
      classifier.classify(series_with([](int, double b) { return 0.6 * b * std::log(1000 / b); }))
          .models[Model::abundance];
  EXPECT_NEAR(fox.capacity, 1000, 5);
  EXPECT_NEAR(fox.levels[0], 0.6, 0.01);
  EXPECT_FALSE(fox.on_bound);
}

// The matrix is Table 2 of Vert-pre et al. (2013).
TEST(Regimes, BiasCorrectionGivesKnownAnswers) {
  const std::array<ModelShares, 4> matrix{{{0.54, 0.14, 0.08, 0.24},
                                           {0.04, 0.81, 0.11, 0.04},
                                           {0.05, 0.33, 0.57, 0.04},
                                           {0.12, 0.13, 0.04, 0.71}}};
  EXPECT_THAT(corrected_shares(matrix, {0.183, 0.386, 0.305, 0.126}),
              ::testing::Pointwise(::testing::DoubleNear(1e-4), {0.2674, 0.2397, 0.4460, 0.0469}));
  EXPECT_THAT(corrected_shares(matrix, {0, 1, 0, 0}),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), {0, 1, 0, 0}));
}

TEST(Regimes, LeavesOutWhatItCannotUseAndIsTheSameOnAnyThreads) {
  const Scratch scratch;
  std::string table = "stock,year,biomass,catch\nshort,1990,1,1\nshort,1991,2,1\n";
  for (int t = 0; t < 30; ++t)
    table +=
        fmt::format("flat,{0},5,1\ngapped,{0},{1},1\n", 1980 + t, t == 15 ? "" : std::to_string(9 + t % 4));
  const std::string job = fmt::format("regimes {} {} --replicates 10 --threads ", example("series"),
                                      scratch.write("odd.csv", table));
  const Json result = shoal_json(job + "1");
  EXPECT_EQ(result["stocks"].size(), 12);
  EXPECT_THAT(result["left_out"].dump(),
              AllOf(HasSubstr("constant"), HasSubstr("gapped"), HasSubstr("short")));
  EXPECT_EQ(shoal_json(job + "3"), result);
}

std::vector<double> listed_numbers(const Json& value) {
  if (value.is_array()) return numbers(value);
  if (!value.is_string())
    return value.is_null() ? std::vector<double>() : std::vector<double>{value.get<double>()};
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
  const Json result = shoal_json("regimes --replicates 100 " + forage());
  const auto stocks = by_key(result["stocks"], "stock");
  const Json expected = csv_rows(shared_path("reference/regimes/forage.csv"));
  ASSERT_EQ(stocks.size(), expected.size());
  for (const Json& row : expected) {
    const Json& got = stocks.at(text(row["stock"]));
    EXPECT_EQ(got["best"], row["best"]);
    for (const auto& entry : row.items()) {
      if (entry.key() == "stock" || entry.key() == "best") continue;
      const Json& value = got[entry.key()];
      const std::vector<double> actual =
          listed_numbers(value.is_boolean() ? Json(value == true ? 1 : 0) : value);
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
