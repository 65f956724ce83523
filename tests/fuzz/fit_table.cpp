// Fuzzes fit tables, from reading to the job that `run` would make of one.
#include "host/stocks/fit_table.hpp"

#include "host/analyses/randomization/jobs.hpp"
#include "host/stocks/test_data.hpp"
#include "tests/fuzz/fuzz.hpp"

void try_input(const std::string& bytes) {
  shoal::Document document("input", bytes, {});
  const std::optional<shoal::FitTable> table = shoal::read_fit_table(document, {});
  if (!table) return;
  const shoal::TestData data(*table);
  // A checkpoint stores the table, and must give the same one back.
  if (shoal::input_hash(shoal::restored_test_data(shoal::stored_test_data(data))) != shoal::input_hash(data))
    throw std::logic_error("the stored table differs");
  shoal::RunSettings settings;
  settings.null.fit = table->settings;
  const auto job = shoal::make_run_job(data, settings, shoal::Team());
  if (!job->prepare(0, shoal::Team()).experiment.is_well_formed())
    throw std::logic_error("the experiment is not well formed");
}
