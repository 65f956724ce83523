#include "host/analyses/common/run_job.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

void warn_of_unjudged(const FittedData& fits, RunResult& result) {
  const Names stocks = unjudged_stocks(fits, make_scoring(result.settings).collapse);
  if (stocks.empty()) return;
  result.warnings.push_back(fmt::format(
      "definition = \"{}\" can judge no year of {}, which therefore cannot count as collapsed: {}",
      result.settings.scoring.definition, counted(stocks.size(), "stock"), listing(stocks)));
}

}  // namespace

std::vector<double> RunResult::minimum_cdf_mean() const {
  return curves.empty() ? std::vector<double>() : column_of(curves.front().points, &CurvePoint::null_mean);
}

std::unique_ptr<JobFor<RunResult>> make_run_job(const TestData& data, const RunSettings& settings,
                                                const Team& team) {
  auto initial = begun<RunResult>(settings);
  take_input(data, initial);
  FittedData fits = fit_data(data, settings.null.fit, team.silent());
  initial.stocks = fits.table.rows.size();
  initial.fitted_stocks = fits.fitted().size();
  initial.fits = fits.table;
  add_warnings(fits.warnings, initial);
  leave_out(fits.left_out, initial);
  warn_of_unused(unused_in_run(settings), initial);
  warn_of_unjudged(fits, initial);
  if (settings.per_stock) return make_per_stock_job(std::move(fits), std::move(initial));
  return make_pooled_job(std::move(fits), std::move(initial));
}

RunResult run(const TestData& data, const RunSettings& settings, const Context& context) {
  return run_job(*make_run_job(data, settings, Team(context)), context);
}

}  // namespace shoal
