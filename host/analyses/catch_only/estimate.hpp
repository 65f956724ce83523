// What the catch-only models have in common.
#pragma once

#include "host/analyses/common/catch_series.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "kernels/cpu/instruction_sets.hpp"
#include "shoal/catch_only.hpp"

namespace shoal {

/// mPRM's initial slope needs this many years, and COM-SIR and SSCOM use the same minimum.
constexpr std::size_t least_modelled_years = 6;

/// The probabilities of the lower limit of a 95% interval, the median and the upper limit.
inline constexpr std::array interval_shares{0.025, 0.5, 0.975};

struct Spread {
  double low = missing;
  double median = missing;
  double high = missing;
};

/// A model's posterior estimates for one stock. MSY and K are in the unit of the catch.
struct Posterior {
  std::vector<Spread> b_over_bmsy;  ///< one for each year of the series; NaN where there is no estimate
  std::vector<double> means;        ///< the yearly means of B/Bmsy, if they replace the medians
  Spread msy;
  double r = missing;
  double capacity = missing;
  double effective_draws = missing;
};

struct StockEstimate {
  std::string problem;  ///< why there is no estimate; if it is set, the other members are empty
  StockStatus status;
  std::vector<YearDepletion> years;
};

/// The resilience in the stock's own column, or else `fallback`.
Resilience resilience_of(const Stock& stock, Resilience fallback);

/// Throws InputError for an invalid resilience, so that the run fails before any stock is fitted.
void check_resiliences(const std::vector<Stock>& stocks);

Interval prior_of_r(Resilience resilience);

/// Adds no warning if `stocks` is 0.
void warn_of_unknown_resilience(std::size_t stocks, Names& warnings);

/// Why the method cannot use the stock's catch; empty if it can.
std::string catch_only_problem(const Stock& stock, CatchOnlyMethod method);

StockEstimate estimate_from(const Posterior& posterior, const Stock& stock, CatchOnlyMethod method);

/// Adds a stock that has no catch_series_problem() to the result, or returns why it has no estimate.
std::string add_catch_msy(const Stock& stock, const kernels::cpu::InstructionSet& set, const Team& team,
                          CatchMsyResult& result);

StockEstimate com_sir_estimate(const Stock& stock, const ComSirSettings& settings,
                               const kernels::cpu::InstructionSet& set, const Team& team);
StockEstimate sscom_estimate(const Stock& stock, const SscomSettings& settings, const Team& team);

/// Throws InputError if a regression lacks a number.
void check_regressions(const MprmModel& model);
StockEstimate mprm_estimate(const Stock& stock, const MprmModel& model, const MprmSettings& settings);

/// Calls body(i, team) for each stock. If there are enough stocks, the threads divide the stocks among them.
/// Otherwise they divide the work on each stock.
void for_each_stock(std::size_t stocks, const Team& team,
                    const std::function<void(std::size_t, const Team&)>& body);

/// The settings that a stock's own resilience or species group overrides.
UnusedSettings unused_in_catch_only(const std::vector<Stock>& stocks);

/// Warns of too few effective draws, and of unknown resilience.
void warn_of_sampling(const std::vector<StockStatus>& estimates, Names& warnings);

/// Warns of absent, unknown or small species groups, and of series longer than any in mPRM's training data.
void warn_of_mprm(const std::vector<Stock>& stocks, const MprmModel& model, const MprmSettings& settings,
                  Names& warnings);

// The ensemble and the test of skill run several models on the same stocks.

/// One estimate for each of `catch_only_methods`. A method that was not run has no years and no problem.
using MemberEstimates = std::array<StockEstimate, catch_only_methods.size()>;

/// Runs each of `methods` on each stock, and adds the methods' warnings.
std::vector<MemberEstimates> estimate_members(const std::vector<Stock>& stocks,
                                              const std::vector<CatchOnlyMethod>& methods,
                                              const MprmModel& model, const EnsembleSettings& settings,
                                              const Context& context, Names& warnings);

/// The years in which two or more members have an estimate.
std::vector<EnsembleYear> ensemble_years(const MemberEstimates& members);

/// Explains why ensemble_years() is empty.
std::string ensemble_problem(const MemberEstimates& members);

}  // namespace shoal
