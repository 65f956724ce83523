#include "shoal/run.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(FitTable, StandsInForTheSeriesAndSaysWhatItCannotGive) {
  const Scratch scratch;
  const FitResult fitted = fit(example_series());
  const std::string whole = file_of(output_of(fitted), "fits.csv");
  const TestData table = read_test_data({scratch.write("fits.csv", whole)});
  const auto settings = settings_with<RunSettings>({"replicates=200"});
  const RunResult from_series = run(example_series(), settings);
  const RunResult from_table = run(table, settings);
  EXPECT_EQ(all_fields(from_table.statistics[0]), all_fields(from_series.statistics[0]));
  EXPECT_EQ(all_fields(from_table.curves), all_fields(from_series.curves));
  EXPECT_EQ(all_fields(run(fitted.table, settings)), all_fields(from_table));

  const TestedStatistic& peak = from_table.statistics[statistic::peak_share_collapsed];
  EXPECT_FALSE(present(peak.p));
  EXPECT_THAT(peak.not_available, HasSubstr("series themselves"));
  EXPECT_THAT(error_of([&] { run(table, settings_with<RunSettings>({"preset=production"})); }),
              HasSubstr("model = \"growth\""));
  const std::string cut = scratch.write("cut.csv", whole.substr(0, whole.size() - 40));
  EXPECT_THAT(error_of([&] { read_test_data({cut}); }), HasSubstr("line 13"));
}

TEST(FitTable, TheEmbeddedOnesGiveWhatTheForageFileGives) {
  SHOAL_NEEDS_SHARED();
  for (const std::string preset : names_of(Preset())) {
    const auto settings = settings_with<RunSettings>({"replicates=100", "preset=" + preset});
    const RunResult from_file = run(read_stocks({forage()}), settings);
    const RunResult embedded = run(forage_fish(), settings);
    for (int i = 0; i < statistic::count; ++i) {
      EXPECT_NEAR(embedded.statistics[i].null_mean, from_file.statistics[i].null_mean, 1e-9);
      if (embedded.statistics[i].name.starts_with("peak")) continue;
      EXPECT_NEAR(embedded.statistics[i].observed, from_file.statistics[i].observed, 1e-12);
    }
  }
}

}  // namespace
}  // namespace shoal::test
