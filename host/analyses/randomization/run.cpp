#include "host/analyses/common/run_job.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/core/rows.hpp"

namespace shoal {

std::vector<double> RunResult::minimum_cdf_mean() const {
  return curves.empty() ? std::vector<double>() : column_of(curves.front().points, &CurvePoint::null_mean);
}

std::unique_ptr<JobFor<RunResult>> make_run_job(const TestData& data, const RunSettings& settings,
                                                const Team& team) {
  auto blank = begun<RunResult>(settings);
  take_input(data, blank);
  Study study = make_study(data, settings.null.fit, team.silent());
  blank.stocks = study.table.rows.size();
  blank.fitted_stocks = study.fitted().size();
  blank.fits = study.table;
  add_warnings(study.warnings, blank);
  leave_out(study.left_out, blank);
  if (settings.per_stock) return make_per_stock_job(std::move(study), std::move(blank));
  return make_pooled_job(std::move(study), std::move(blank));
}

RunResult run(const TestData& data, const RunSettings& settings, const Context& context) {
  return run_job(*make_run_job(data, settings, Team(context)), context);
}

}  // namespace shoal
