#include "host/analyses/catch_only/estimate.hpp"

#include <set>

namespace shoal {
namespace {

Names with_few_draws(const std::vector<StockStatus>& estimates, CatchOnlyMethod method) {
  Names stocks;
  for (const StockStatus& row : estimates) {
    if (row.method == method && row.has_few_draws())
      stocks.push_back(fmt::format("{} ({:.0f})", row.stock, std::floor(row.effective_draws)));
  }
  return stocks;
}

}  // namespace

std::string catch_only_problem(const Stock& stock, CatchOnlyMethod method) {
  if (std::string problem = catch_series_problem(stock); !problem.empty()) return problem;
  if (method == CatchOnlyMethod::catch_msy) return "";
  const CatchSeries series = modelled_catches(stock);
  if (series.values.size() < least_modelled_years) {
    return fmt::format("fewer than {} years from the first catch above zero; add years, or use {}",
                       least_modelled_years,
                       for_shell("`data-poor status`", command_line("data-poor status")));
  }
  const auto zero = std::find(series.values.begin(), series.values.end(), 0.0);
  if (zero == series.values.end() || method == CatchOnlyMethod::mprm) return "";
  return fmt::format(
      "catch is zero in {}, which has no logarithm; cut the series with {} or {}, or use mprm or catch-msy",
      series.first_year + (zero - series.values.begin()), option("--from"), option("--to"));
}

StockEstimate estimate_from(const Posterior& posterior, const Stock& stock, CatchOnlyMethod method) {
  const CatchSeries series = modelled_catches(stock);
  StockEstimate estimate;
  for (std::size_t t = 0; t < series.values.size(); ++t) {
    const Spread& ratio = posterior.b_over_bmsy[t];
    const double central = posterior.means.empty() ? ratio.median : posterior.means[t];
    if (!present(central)) continue;
    estimate.years.push_back({.stock = stock.name,
                              .year = series.first_year + static_cast<int>(t),
                              .b_over_bmsy = central,
                              .low = ratio.low,
                              .high = ratio.high,
                              .landed = series.values[t],
                              .f_over_fmsy = series.values[t] / posterior.msy.median / central});
  }
  const YearDepletion& last = estimate.years.back();
  estimate.status = {.stock = stock.name,
                     .method = method,
                     .first_year = series.first_year,
                     .last_year = last.year,
                     .b_over_bmsy = last.b_over_bmsy,
                     .b_over_bmsy_median = posterior.b_over_bmsy.back().median,
                     .b_over_bmsy_low = last.low,
                     .b_over_bmsy_high = last.high,
                     .status = class_of_ratio(last.b_over_bmsy),
                     .msy = posterior.msy.median,
                     .msy_low = posterior.msy.low,
                     .msy_high = posterior.msy.high,
                     .unit = stock.catch_unit,
                     .r = posterior.r,
                     .capacity = posterior.capacity,
                     .effective_draws = posterior.effective_draws};
  return estimate;
}

void for_each_stock(std::size_t stocks, const Team& team,
                    const std::function<void(std::size_t, const Team&)>& body) {
  constexpr std::size_t least_stocks_a_thread = 4;
  if (stocks >= least_stocks_a_thread * team.threads())
    return team.for_each(stocks, [&](std::size_t i) { body(i, team.silent(1)); });
  for (std::size_t i = 0; i < stocks; ++i) body(i, team.nth_part(i, stocks));
}

UnusedSettings unused_in_catch_only(const std::vector<Stock>& stocks) {
  return unused_beside_attributes(stocks, {"resilience", species_group_column});
}

void warn_of_sampling(const std::vector<StockStatus>& estimates, Names& warnings) {
  if (const Names stocks = with_few_draws(estimates, CatchOnlyMethod::com_sir); !stocks.empty()) {
    warnings.push_back(fmt::format(
        "COM-SIR has under {} effective draws for {}, so another seed may give another answer. Raise "
        "com_sir.draws; if that adds few, the model does not fit the catches, so use another",
        StockStatus::least_effective_draws(CatchOnlyMethod::com_sir), listing(stocks)));
  }
  if (const Names stocks = with_few_draws(estimates, CatchOnlyMethod::sscom); !stocks.empty()) {
    warnings.push_back(fmt::format(
        "SSCOM's chains have not mixed, with under {} effective draws, for {}. Raise sscom.sweeps, "
        "and compare seeds: there may be a second, depleted mode",
        StockStatus::least_effective_draws(CatchOnlyMethod::sscom), listing(stocks)));
  }
  std::set<std::string> unknown;
  for (const StockStatus& row : estimates) {
    if (row.resilience == Resilience::unknown) unknown.insert(row.stock);
  }
  warn_of_unknown_resilience(unknown.size(), warnings);
}

}  // namespace shoal
