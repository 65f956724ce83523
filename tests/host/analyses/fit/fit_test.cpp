#include "host/analyses/fit/variability.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

Stock made_up_stock(int years) { return read_text(synthetic_table(1, years)).stocks.at(0); }

TEST(Fit, TheFishingRateIsTheFirstThatIsUsable) {
  Stock stock = read_text("year,biomass,catch,f,er\n1990,10,1,0.5,0.3\n1991,20,4,0.5,0.4\n").stocks.at(0);
  Names warnings;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({0.3, 0.4}));
  stock.exploitation[1] = missing;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({0.1, 0.2}));
  EXPECT_THAT(warnings, IsEmpty());
  stock.catches[0] = 11;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({1 - std::exp(-0.5), 1 - std::exp(-0.5)}));
  EXPECT_THAT(warnings, ::testing::ElementsAre(HasSubstr("units may differ")));
}

TEST(Fit, NeverDifferencesAcrossAGapOrAZero) {
  Stock tail = made_up_stock(60);
  std::fill_n(tail.biomass.begin(), 11, missing);
  Names warnings;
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
  Names warnings;
  EXPECT_NEAR(fit_stock(stock, {}, warnings).sigma, standard_deviation(growth), 1e-12);
}

/// Compares only the fields that the expected `rows` have.
void expect_fits(const Json& fits, const Json& rows, double tolerance) {
  const auto by_stock = by_key(fits, "stock");
  ASSERT_EQ(by_stock.size(), rows.size());
  for (const Json& row : rows) {
    for (const auto& field : row.items()) {
      if (field.key() == "stock") continue;
      EXPECT_NEAR(number(by_stock.at(text(row["stock"])).at(field.key())), number(field.value()), tolerance)
          << row["stock"] << field.key();
    }
  }
}

TEST(Fit, BothModelsGiveSciPysAnswersForTheExamples) {
  const Json answers = json_file(source_path("tests/answers/answers.json"));
  for (const std::string model : {"growth", "production"}) {
    SCOPED_TRACE(model);
    const FitResult result = fit(example_series(), settings_with<FitSettings>({"model=" + model}));
    expect_fits(json_of(result.fits), answers["fits"][model], 1e-9);
    expect_fits(json_of(result.table), answers["biomass"], 1e-9);
  }
}

TEST(Fit, PhiIsTheCorrectedAutocorrelationAndIsCapped) {
  // Centred, these are -2, 0, -1, 1, 2, whose products sum to 1 and squares to 10.
  EXPECT_DOUBLE_EQ(lag_one_phi(std::vector<double>{1, 3, 2, 4, 5}), (5 * 0.1 + 1) / 2);
  EXPECT_EQ(lag_one_phi(std::vector<double>{1, 2, 3, 4, 5, 6, 7, 8}), 0.95);
}

TEST(Fit, MatchesTheReferenceOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  for (const std::string preset : {"paper", "script", "production"}) {
    SCOPED_TRACE(preset);
    const FitResult result = fit(read_stocks({forage()}), settings_from<FitSettings>(Config(preset)));
    expect_fits(json_of(result.fits), csv_rows(shared_path("reference/randomization/" + preset + "-fit.csv")),
                1e-8);
  }
}

}  // namespace
}  // namespace shoal::test
