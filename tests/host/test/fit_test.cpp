#include "host/analyses/fit/fit.hpp"

#include "host/core/files.hpp"
#include "tests/host/input/reading.hpp"

namespace shoal::test {
namespace {

Stock made_up_stock(int years) { return read_text(synthetic_table(1, years)).stocks.at(0); }

TEST(Fit, TheFishingRateIsTheFirstThatIsUsable) {
  Stock stock = read_text("year,biomass,catch,f,er\n1990,10,1,0.5,0.3\n1991,20,4,0.5,0.4\n").stocks.at(0);
  Warnings warnings;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({0.3, 0.4}));
  stock.exploitation[1] = missing;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({0.1, 0.2}));
  EXPECT_THAT(warnings, ::testing::IsEmpty());
  stock.catches[0] = 11;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({1 - std::exp(-0.5), 1 - std::exp(-0.5)}));
  EXPECT_THAT(warnings, ::testing::ElementsAre(HasSubstr("units may differ")));
}

TEST(Fit, NeverDifferencesAcrossAGapOrAZero) {
  Stock tail = made_up_stock(60);
  std::fill_n(tail.biomass.begin(), 11, missing);
  Warnings warnings;
  const StockFit expected = fit_stock(scale_stock(tail, warnings), {}, warnings);
  for (const double hole : {missing, 0.0}) {
    Stock stock = made_up_stock(60);
    stock.biomass[10] = hole;
    const StockFit fit = fit_stock(scale_stock(stock, warnings), {}, warnings);
    EXPECT_EQ(fit.fit_years, 49);
    EXPECT_NEAR(fit.beta, expected.beta, 1e-10);
    EXPECT_THAT(warnings.back(), HasSubstr("drops 10 years"));
  }
}

TEST(Fit, SigmaIsThatOfGrowthWithTheCatchPutBack) {
  ScaledStock stock{"a", 0, {1}, {}, true, false, {}};
  std::vector<double> growth;
  for (int t = 0; t < 40; ++t) {
    growth.push_back(0.2 + 0.3 * std::sin(t * t));
    stock.f.push_back(0.1 + 0.002 * t);
    stock.b.push_back(stock.b.back() * (std::exp(growth.back()) - stock.f.back()));
  }
  stock.f.push_back(0);
  Warnings warnings;
  EXPECT_NEAR(fit_stock(stock, {}, warnings).sigma, standard_deviation(growth), 1e-12);
}

TEST(Fit, MatchesTheReferenceOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  for (const std::string preset : {"paper", "script", "production"}) {
    const auto fits =
        by_key(shoal_json(fmt::format("fit {} --preset {}", forage(), preset))["fits"], "stock");
    const Json expected = csv_rows(shared_path("reference/randomization/" + preset + "-fit.csv"));
    ASSERT_EQ(fits.size(), expected.size());
    for (const Json& row : expected) {
      for (const auto& entry : row.items()) {
        if (entry.key() == "stock") continue;
        EXPECT_NEAR(number(fits.at(text(row["stock"]))[entry.key()]), number(entry.value()), 1e-8)
            << preset << " " << row["stock"] << entry.key();
      }
    }
  }
}

TEST(Fit, TheEmbeddedTablesGiveWhatTheForageFileGives) {
  SHOAL_NEEDS_SHARED();
  for (const std::string preset : {"paper", "script", "production"}) {
    const Json from_file =
        shoal_json(fmt::format("run {} --replicates 100 --preset {}", forage(), preset))["statistics"];
    const Json embedded = shoal_json("run --replicates 100 --preset " + preset)["statistics"];
    for (const auto& entry : embedded.items()) {
      EXPECT_NEAR(number(entry.value()["null_mean"]), number(from_file[entry.key()]["null_mean"]), 1e-9);
      if (entry.key().starts_with("peak")) continue;
      EXPECT_NEAR(number(entry.value()["observed"]), number(from_file[entry.key()]["observed"]), 1e-12);
    }
  }
}

TEST(FitTable, StandsInForTheSeriesAndSaysWhatItCannotGive) {
  const Scratch scratch;
  const std::string table = scratch.write("fits.csv", shell("shoal fit " + example("series")).out);
  const Json from_series = shoal_json("run --replicates 200 " + example("series"));
  const Json from_table = shoal_json("run --replicates 200 " + table);
  EXPECT_EQ(from_table["statistics"]["median_minimum"], from_series["statistics"]["median_minimum"]);
  EXPECT_EQ(from_table["curves"], from_series["curves"]);
  EXPECT_TRUE(from_table["statistics"]["peak_share_collapsed"]["p"].is_null());
  EXPECT_THAT(text(from_table["statistics"]["peak_share_collapsed"]["not_available"]),
              HasSubstr("series themselves"));
  EXPECT_THAT(refusal("run --preset production " + table), HasSubstr("model = \"growth\""));
  const std::string whole = read_bytes(table);
  EXPECT_THAT(refusal("run " + scratch.write("cut.csv", whole.substr(0, whole.size() - 40))),
              HasSubstr("line 13"));
}

}  // namespace
}  // namespace shoal::test
