#include "kernels/cpu/catch_msy.hpp"
#include "host/analyses/catch_only/estimate.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

using kernels::cpu::SchaeferSearch;
using kernels::cpu::ViableDraw;

constexpr std::uint32_t block_draws = 2048;  ///< few enough for their paths to stay in the L1 cache
constexpr std::size_t least_viable = 10;
constexpr std::size_t most_paths = 50'000;  ///< the most paths that the yearly quantiles use
constexpr std::size_t pairs_in_report = 400;

constexpr double start_step = 0.05;  ///< the step between the starting depletions that are tried

// These are the default priors of depletion (docs/catch-only.md). A share is a fraction of the highest catch.

Interval default_start(double first_share) {
  return first_share < 0.2 ? Interval{0.5, 0.9} : Interval{0.2, 0.6};
}
Interval default_final(double last_share) {
  return last_share > 0.5 ? Interval{0.3, 0.7} : Interval{0.01, 0.4};
}

/// The first pass, with catch and K in units of the highest catch.
SchaeferSearch first_pass(const std::vector<double>& catches, double highest, Resilience resilience,
                          const CatchMsySettings& settings) {
  const Interval r = settings.r.value_or(prior_of_r(resilience));
  const Interval start = settings.start_depletion.value_or(default_start(catches.front() / highest));
  const Interval last = settings.final_depletion.value_or(default_final(catches.back() / highest));
  const auto single = [](double value) { return static_cast<float>(value); };
  SchaeferSearch search{.seed = settings.seed,
                        .r_low = single(r.low),
                        .r_high = single(r.high),
                        .k_low = single(settings.capacity.low),
                        .k_high = single(settings.capacity.high),
                        .final_low = single(last.low),
                        .final_high = single(last.high),
                        .noise_sd = single(settings.noise)};
  for (const double value : catches) search.catches.push_back(single(value / highest));
  for (int step = 0; start.low + start_step * step <= start.high + 1e-9; ++step)
    search.starts.push_back(single(start.low + start_step * step));
  return search;
}

std::vector<ViableDraw> run_pass(const SchaeferSearch& search, std::uint32_t draws, const Team& team) {
  std::vector<std::vector<ViableDraw>> blocks((draws + block_draws - 1) / block_draws);
  team.for_each(blocks.size(), [&](std::size_t block) {
    const auto first = static_cast<std::uint32_t>(block * block_draws);
    blocks[block] = kernels::cpu::viable_draws(search, first, std::min(block_draws, draws - first));
  });
  std::vector<ViableDraw> viable;
  for (const auto& block : blocks) viable.insert(viable.end(), block.begin(), block.end());
  return viable;
}

double yield_of(const ViableDraw& draw) { return static_cast<double>(draw.r) * draw.k / 4; }

double geometric_mean_yield(const std::vector<ViableDraw>& viable) {
  double logs = 0;
  for (const ViableDraw& draw : viable) logs += std::log(yield_of(draw));
  return std::exp(logs / static_cast<double>(viable.size()));
}

/// Narrows the priors to where the first pass found viable pairs.
SchaeferSearch second_pass(SchaeferSearch search, const std::vector<ViableDraw>& viable) {
  const double typical_yield = geometric_mean_yield(viable);
  float highest_r = 0;
  float lowest_k = search.k_high;
  float highest_low_yield_k = 0;
  std::vector<float> low_r_capacities;
  for (const ViableDraw& draw : viable) {
    highest_r = std::max(highest_r, draw.r);
    lowest_k = std::min(lowest_k, draw.k);
    if (yield_of(draw) < typical_yield) highest_low_yield_k = std::max(highest_low_yield_k, draw.k);
    if (draw.r < 1.1F * search.r_low) low_r_capacities.push_back(draw.k);
  }
  search.stream = 1;
  search.r_high = 1.2F * highest_r;
  search.k_low = 0.9F * lowest_k;
  search.k_high = highest_low_yield_k;
  if (low_r_capacities.size() >= 2)
    search.k_high =
        std::min(search.k_high, *std::min_element(low_r_capacities.begin(), low_r_capacities.end()));
  return search;
}

std::vector<YearDepletion> yearly_status(const std::string& stock, int first_year,
                                         const SchaeferSearch& search, const std::vector<ViableDraw>& viable,
                                         const Team& team) {
  const std::size_t paths = std::min(viable.size(), most_paths);
  const std::vector<float> depletions = kernels::cpu::depletion_paths(search, std::span(viable).first(paths));
  std::vector<YearDepletion> rows(search.catches.size());
  team.for_each(rows.size(), [&](std::size_t t) {
    const std::vector<double> values(&depletions[t * paths], &depletions[t * paths] + paths);
    // A Schaefer curve peaks at K / 2.
    rows[t] = {.stock = stock,
               .year = first_year + static_cast<int>(t),
               .b_over_bmsy = 2 * median(values),
               .low = 2 * quantile(values, 0.025),
               .high = 2 * quantile(values, 0.975)};
  });
  return rows;
}

UnusedSettings unused_resilience(const std::vector<Stock>& stocks, const CatchMsySettings& settings) {
  if (settings.r) return {{{"resilience"}, "beside catch_msy.r"}};
  return unused_beside_attributes(stocks, {"resilience"});
}

}  // namespace

std::string add_catch_msy(const Stock& stock, const kernels::cpu::InstructionSet& set, const Team& team,
                          CatchMsyResult& result) {
  const CatchSeries series = modelled_catches(stock);
  const double highest = quantile(series.values, 1);
  const auto draws = static_cast<std::uint32_t>(result.settings.draws);
  const Resilience resilience = resilience_of(stock, result.settings.resilience);
  const char* remedy = "try another resilience, more draws, or wider catch_msy.start and catch_msy.final";

  SchaeferSearch first = first_pass(series.values, highest, resilience, result.settings);
  first.instruction_set = set;
  const std::vector<ViableDraw> first_viable = run_pass(first, draws, team.part(0, 0.5));
  if (first_viable.size() < least_viable) {
    const std::string found =
        first_viable.empty() ? "no viable pair" : "only " + counted(first_viable.size(), "viable pair");
    return fmt::format("{} of r and K in the first pass, which needs {}; {}", found, least_viable, remedy);
  }
  const SchaeferSearch second = second_pass(first, first_viable);
  std::vector<ViableDraw> viable;
  if (second.k_high > second.k_low) viable = run_pass(second, draws, team.part(0.5, 1));
  if (viable.empty()) return fmt::format("no viable pair of r and K in the second pass; {}", remedy);

  const std::vector<double> rates = column_of(viable, &ViableDraw::r);
  const std::vector<double> capacities =
      column_of(viable, [&](const ViableDraw& draw) { return draw.k * highest; });
  const std::vector<double> yields =
      column_of(viable, [&](const ViableDraw& draw) { return yield_of(draw) * highest; });
  for (std::size_t i = 0; i < std::min(viable.size(), pairs_in_report); ++i)
    result.pairs.push_back({stock.name, rates[i], capacities[i]});
  const double msy = geometric_mean_yield(viable) * highest;
  for (YearDepletion year : yearly_status(stock.name, series.first_year, second, viable, team.silent())) {
    year.landed = series.values[year.year - series.first_year];
    // C = F B, and MSY = Fmsy Bmsy.
    year.f_over_fmsy = year.landed / msy / year.b_over_bmsy;
    result.years.push_back(year);
  }
  const YearDepletion& last = result.years.back();
  result.stocks.push_back({.stock = stock.name,
                           .resilience = resilience,
                           .first_year = series.first_year,
                           .last_year = last.year,
                           .msy = msy,
                           .msy_low = quantile(yields, 0.025),
                           .msy_high = quantile(yields, 0.975),
                           .unit = stock.catch_unit,
                           .b_over_bmsy = last.b_over_bmsy,
                           .b_over_bmsy_low = last.low,
                           .b_over_bmsy_high = last.high,
                           .status = class_of_ratio(last.b_over_bmsy),
                           .r = median(rates),
                           .capacity = median(capacities),
                           .viable = viable.size(),
                           .first_pass_viable = first_viable.size(),
                           .first_pass_msy = geometric_mean_yield(first_viable) * highest});
  return "";
}

CatchMsyResult catch_msy(const Dataset& data, const CatchMsySettings& settings, const Context& context) {
  auto result = begun<CatchMsyResult>(settings);
  take_input(data, result);
  warn_of_unused(unused_resilience(data.stocks, settings), result);
  const Team team(context);
  const kernels::cpu::InstructionSet set = kernels::cpu::find_instruction_set(context.instruction_set);
  note_assessments(data.stocks, result.warnings);
  std::vector<LeftOut> left_out;
  const std::vector<const Stock*> usable = usable_stocks(data.stocks, catch_series_problem, "", left_out);
  for (std::size_t i = 0; i < usable.size(); ++i) {
    const std::string problem = add_catch_msy(*usable[i], set, team.nth_part(i, usable.size()), result);
    if (!problem.empty()) left_out.push_back({usable[i]->name, problem});
  }
  if (result.stocks.empty()) throw input_error("no stock has a result: {}.", reasons_for(left_out));
  const int unknown =
      count_where(result.stocks, [](const StockYield& row) { return row.resilience == Resilience::unknown; });
  if (!settings.r) warn_of_unknown_resilience(unknown, result.warnings);
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
