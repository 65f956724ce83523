#include "host/analyses/randomization/test_setup.hpp"

#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/statistics.hpp"

namespace shoal {
namespace {

kernels::Experiment single_stock_test(const StockFit& stock, const NullModel& null) {
  if (stock.fit_years == 0) throw InputError("not fitted: " + stock.not_fitted);
  check_window(stock.years, stock.stock, null);
  kernels::Experiment experiment = single_stock_model(stock, null);
  experiment.pool = {stock.years};
  return experiment;
}

}  // namespace

CollapseCriteria criteria_of(const TestSettings& settings) {
  return {.scoring = make_scoring(settings), .peak_coverage = settings.scoring.peak_coverage};
}

TaskSize TestSetup::size() const { return test_size(null, fits->table.rows.size(), criteria.size()); }

kernels::Experiment TestSetup::experiment() const {
  kernels::Experiment made =
      uses_own_fit ? single_stock_test(fits->table.rows.at(0), null) : pooled_test(*fits, null);
  made.null.first_slot = first_slot;
  for (const CollapseCriteria& each : criteria) made.scorings.push_back(each.scoring);
  return made;
}

Task TestSetup::task() const {
  kernels::Experiment made = experiment();
  std::vector<std::vector<Observed>> observed;
  observed.reserve(criteria.size());
  for (const CollapseCriteria& each : criteria)
    observed.push_back(observe(*fits, each.scoring, each.peak_coverage));
  return statistics_task(std::move(made), *fits, std::move(observed));
}

TestSetup pooled_setup(FittedData fits, const TestSettings& settings) {
  return {.fits = std::make_shared<const FittedData>(std::move(fits)),
          .null = settings.null,
          .criteria = {criteria_of(settings)}};
}

TestSetup single_stock_setup(const FittedData& fits, std::size_t row, const TestSettings& settings) {
  TestSetup setup = pooled_setup(fits.subset({row}), settings);
  setup.uses_own_fit = true;
  setup.first_slot = static_cast<int>(row);
  return setup;
}

}  // namespace shoal
