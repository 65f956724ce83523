// What the catch-only models have in common.
#pragma once

#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/common/catch_series.hpp"
#include "kernels/cpu/instruction_sets.hpp"
#include "shoal/catch_only.hpp"

namespace shoal {

/// mPRM's initial slope takes this many, and the other models are held to the same.
constexpr std::size_t least_modelled_years = 6;

/// Of a 95% interval, with the median between them.
inline constexpr std::array interval_shares{0.025, 0.5, 0.975};

struct Spread {
  double low = missing;
  double median = missing;
  double high = missing;
};

/// What a model makes of one stock. MSY and K are in the unit of the catch.
struct Posterior {
  std::vector<Spread> b_over_bmsy;  ///< in each year of the series; NaN where there is none
  std::vector<double> means;        ///< likewise, if they are the estimates in place of the medians
  Spread msy;
  double r = missing;
  double capacity = missing;
  double effective_draws = missing;
};

struct StockEstimate {
  std::string problem;  ///< if not empty, there is nothing else
  StockStatus status;
  std::vector<YearDepletion> years;
};

/// Why the method cannot use the stock's catch; empty if it can.
std::string catch_only_problem(const Stock& stock, CatchOnlyMethod method);

StockEstimate estimate_from(const Posterior& posterior, const Stock& stock, CatchOnlyMethod method);

StockEstimate com_sir_estimate(const Stock& stock, const ComSirSettings& settings,
                               const kernels::cpu::InstructionSet& set, const Team& team);
StockEstimate sscom_estimate(const Stock& stock, const SscomSettings& settings, const Team& team);
StockEstimate mprm_estimate(const Stock& stock, const MprmModel& model, const MprmSettings& settings);

/// Calls body(i, team) for each stock. The threads share out the stocks if there are enough to go round, and
/// otherwise the work on each.
void for_each_stock(std::size_t stocks, const Team& team,
                    const std::function<void(std::size_t, const Team&)>& body);

/// The settings that give way to a stock's own resilience or species group.
UnusedSettings unused_in_catch_only(const std::vector<Stock>& stocks);

/// Of too few effective draws, and of resilience that was not known.
void warn_of_sampling(const std::vector<StockStatus>& estimates, Names& warnings);

/// Of species groups that are absent, unknown or poorly known, and of series that are longer than the model
/// knows.
void warn_of_mprm(const std::vector<Stock>& stocks, const MprmModel& model, const MprmSettings& settings,
                  Names& warnings);

}  // namespace shoal
