#include "host/analyses/randomization/trial.hpp"

#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/statistics.hpp"

namespace shoal {
namespace {

kernels::Experiment own_test(const StockFit& stock, const NullModel& null) {
  if (stock.fit_years == 0) throw InputError("not fitted: " + stock.not_fitted);
  check_window(stock.years, stock.stock, null);
  kernels::Experiment experiment = own_model(stock, null);
  experiment.pool = {stock.years};
  return experiment;
}

}  // namespace

Judging judging_of(const TestSettings& settings) {
  return {.scoring = make_scoring(settings), .peak_coverage = settings.scoring.peak_coverage};
}

TaskSize Trial::size() const { return test_size(null, study->table.rows.size(), judgings.size()); }

kernels::Experiment Trial::experiment() const {
  kernels::Experiment made =
      uses_own_fit ? own_test(study->table.rows.at(0), null) : pooled_test(*study, null);
  made.null.first_slot = first_slot;
  for (const Judging& judging : judgings) made.scorings.push_back(judging.scoring);
  return made;
}

Task Trial::task() const {
  kernels::Experiment made = experiment();
  std::vector<std::vector<Observed>> observed;
  for (const Judging& judging : judgings)
    observed.push_back(observe(*study, judging.scoring, judging.peak_coverage));
  return statistics_task(std::move(made), *study, std::move(observed));
}

Trial whole_test(Study study, const TestSettings& settings) {
  return {.study = std::make_shared<const Study>(std::move(study)),
          .null = settings.null,
          .judgings = {judging_of(settings)}};
}

Trial lone_test(const Study& study, std::size_t row, const TestSettings& settings) {
  Trial trial = whole_test(study.part({row}), settings);
  trial.uses_own_fit = true;
  trial.first_slot = static_cast<int>(row);
  return trial;
}

}  // namespace shoal
