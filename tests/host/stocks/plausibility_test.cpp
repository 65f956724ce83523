#include "host/stocks/plausibility.hpp"

#include "shoal/analyses.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

Names warnings_of(const std::string& table, int this_year = 2020) {
  return plausibility_warnings(read_stock(table), this_year);
}

TEST(Plausibility, UnitsThatDisagreeAreSeenInEveryMass) {
  const auto smart = [](const std::string& description, double caught) {
    return fmt::format(
        "stock,year,metric,description,units,value\na,1990,Abundance,{},mt,1000\na,1990,Catch,,mt,{}\n",
        description, caught);
  };
  for (const char* mass : {"Total Biomass", "Mature Biomass", "Exploitable Biomass"}) {
    EXPECT_THAT(warnings_of(smart(mass, 200)), IsEmpty()) << mass;
    EXPECT_THAT(warnings_of(smart(mass, 200'000)), ElementsAre(HasSubstr("over 100 times the biomass")))
        << mass;
    EXPECT_THAT(warnings_of(smart(mass, 0.2)), ElementsAre(HasSubstr("under 0.2% of biomass"))) << mass;
  }
  EXPECT_THAT(warnings_of(smart("Mature Biomass", 2000)), IsEmpty());
  EXPECT_THAT(warnings_of(smart("Survey Index", 200'000)), IsEmpty());
  EXPECT_THAT(warnings_of("year,biomass,catch,er\n1990,10,11,0.2\n"),
              ElementsAre(HasSubstr("catch exceeds biomass")));
}

TEST(Plausibility, SizesRatesAndStepsThatNoStockHasAreSeen) {
  EXPECT_THAT(warnings_of("year,biomass (kt)\n1990,90000\n"),
              ElementsAre(HasSubstr("passes 50 million tonnes")));
  EXPECT_THAT(warnings_of("year,catch (kt)\n1990,25000\n"),
              ElementsAre(HasSubstr("passes 20 million tonnes")));
  EXPECT_THAT(warnings_of("year,ssb,er\n1990,5,12\n"), ElementsAre(HasSubstr("percentage")));
  EXPECT_THAT(warnings_of("year,ssb,f\n1990,5,35\n"), ElementsAre(HasSubstr("F passes 10")));
  EXPECT_THAT(warnings_of("year,ssb\n1990,52000\n1991,48000\n1992,47\n1993,51\n"),
              ElementsAre(HasSubstr("in 1992 and stays so")));
  EXPECT_THAT(warnings_of("year,ssb\n1990,52000\n1991,48000\n1992,47\n1993,9000\n"),
              ElementsAre(HasSubstr("in 1992 differs")));
}

TEST(Plausibility, YearsToComeAreAProjection) {
  const std::string table = "year,ssb,catch\n2019,50,5\n2020,50,5\n2021,,5\n2022,,\n";
  EXPECT_THAT(warnings_of(table, 2020), ElementsAre(AllOf(HasSubstr("to 2021"), HasSubstr("--to"))));
  EXPECT_THAT(warnings_of(table, 2021), IsEmpty());
  const std::string case_09 = source_path("tests/field-cases/09a_projection_years.csv");
  EXPECT_THAT(plausibility_warnings(read_stocks({case_09}).stocks.at(0), 2026),
              ElementsAre(HasSubstr("to 2034")));
}

TEST(Plausibility, EveryAnalysisGivesTheWarningsAndNamesTheUnreadStocks) {
  Dataset data = example_series();
  Stock& mislabelled = data.stocks.at(0);
  mislabelled.catch_scale = 1e-4;
  mislabelled.first_year = current_year();
  data.left_out = {{"unread", "a bad value"}};
  const auto expect_warnings = [&](const Result& result, const char* analysis) {
    EXPECT_THAT(result.warnings, has_text(mislabelled.name + ": catch is always under 0.2%")) << analysis;
    EXPECT_THAT(result.warnings, has_text("runs into the future")) << analysis;
    EXPECT_EQ(of_stock(result.left_out, "unread").reason, "a bad value") << analysis;
  };
  expect_warnings(inventory(data), "stocks");
  expect_warnings(fit(data), "fit");
  expect_warnings(run(data, settings_with<RunSettings>({"replicates=20"})), "run");
  expect_warnings(run(data, settings_with<RunSettings>({"replicates=20", "per_stock=true"})), "per stock");
  expect_warnings(risk(data, settings_with<RiskSettings>({"preset=production", "replicates=20"})), "risk");
  expect_warnings(history(data), "history");
  expect_warnings(classify(data), "classify");
  expect_warnings(regimes(data), "regimes");
  expect_warnings(warming(data), "warming");
  expect_warnings(status_plots(data), "status");
}

}  // namespace
}  // namespace shoal::test
