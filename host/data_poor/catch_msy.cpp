#include "host/data_poor/catch_msy.hpp"

#include "host/config/config.hpp"
#include "host/data_poor/catch_series.hpp"
#include "host/engine/parallel.hpp"
#include "host/io/text.hpp"
#include "kernels/cpu/catch_msy.hpp"

namespace shoal {
namespace {

using kernels::cpu::SchaeferSearch;
using kernels::cpu::ViableDraw;

constexpr std::uint32_t block_draws = 2048;  ///< their paths stay in the first-level cache
constexpr std::size_t least_viable = 10;
constexpr std::size_t most_paths = 50'000;  ///< behind the yearly quantiles
constexpr std::size_t pairs_in_report = 400;

Interval prior(const Config& config, const std::string& key, Interval usual) {
  return config.has(key) ? interval(config, key) : usual;
}

std::string resilience_of(const Stock& stock, const Config& config) {
  const auto column = stock.attributes.find("resilience");
  if (column == stock.attributes.end()) return config.text("resilience");
  return text(
      checked_value(find_setting("resilience", ""), column->second, stock.name + ", column resilience"));
}

/// The first pass, with catch and K in units of the highest catch.
SchaeferSearch first_pass(const std::vector<double>& catches, double highest, const std::string& resilience,
                          const Config& config) {
  const std::map<std::string, Interval> rates{
      {"very low", {0.015, 0.1}}, {"low", {0.05, 0.5}}, {"high", {0.6, 1.5}}};
  const Interval r =
      prior(config, "catch_msy.r", rates.contains(resilience) ? rates.at(resilience) : Interval{0.2, 1});
  const Interval k = interval(config, "catch_msy.capacity");
  const Interval start = prior(config, "catch_msy.start",
                               catches.front() / highest < 0.2 ? Interval{0.5, 0.9} : Interval{0.2, 0.6});
  const Interval last = prior(config, "catch_msy.final",
                              catches.back() / highest > 0.5 ? Interval{0.3, 0.7} : Interval{0.01, 0.4});
  const auto single = [](double value) { return static_cast<float>(value); };
  SchaeferSearch search{static_cast<std::uint64_t>(config.integer("seed")),
                        0,
                        {},
                        {},
                        single(r.low),
                        single(r.high),
                        single(k.low),
                        single(k.high),
                        single(last.low),
                        single(last.high),
                        single(config.number("catch_msy.noise"))};
  for (const double value : catches) search.catches.push_back(single(value / highest));
  for (int step = 0; start.low + 0.05 * step <= start.high + 1e-9; ++step)
    search.starts.push_back(single(start.low + 0.05 * step));
  return search;
}

std::vector<ViableDraw> run_pass(const SchaeferSearch& search, std::uint32_t draws, int threads) {
  std::vector<std::vector<ViableDraw>> blocks((draws + block_draws - 1) / block_draws);
  parallel_for(blocks.size(), threads, [&](std::size_t block) {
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
  float highest_modest_k = 0;
  std::vector<float> slow_capacities;
  for (const ViableDraw& draw : viable) {
    highest_r = std::max(highest_r, draw.r);
    lowest_k = std::min(lowest_k, draw.k);
    if (yield_of(draw) < typical_yield) highest_modest_k = std::max(highest_modest_k, draw.k);
    if (draw.r < 1.1F * search.r_low) slow_capacities.push_back(draw.k);
  }
  search.stream = 1;
  search.r_high = 1.2F * highest_r;
  search.k_low = 0.9F * lowest_k;
  search.k_high = highest_modest_k;
  if (slow_capacities.size() >= 2)
    search.k_high =
        std::min(search.k_high, *std::min_element(slow_capacities.begin(), slow_capacities.end()));
  return search;
}

Json yearly_status(const std::string& stock, int first_year, const SchaeferSearch& search,
                   const std::vector<ViableDraw>& viable, int threads) {
  const std::size_t paths = std::min(viable.size(), most_paths);
  const std::vector<float> depletions = kernels::cpu::depletion_paths(search, std::span(viable).first(paths));
  std::vector<Json> rows(search.catches.size());
  parallel_for(rows.size(), threads, [&](std::size_t t) {
    const std::vector<double> values(&depletions[t * paths], &depletions[t * paths] + paths);
    rows[t] = {{"stock", stock},
               {"year", first_year + t},
               {"b_over_bmsy", 2 * median(values)},
               {"low", 2 * quantile(values, 0.025)},
               {"high", 2 * quantile(values, 0.975)}};
  });
  return rows;
}

/// Adds the stock to the tables, or returns why it has no result.
std::string assess(const Stock& stock, const Config& config, int threads, Json& stocks, Json& years,
                   Json& pairs) {
  CatchSeries series = catch_series(stock);
  const auto first_catch =
      std::find_if(series.values.begin(), series.values.end(), [](double value) { return value > 0; });
  series = {series.first_year + static_cast<int>(first_catch - series.values.begin()),
            {first_catch, series.values.end()}};
  const double highest = quantile(series.values, 1);
  const auto draws = static_cast<std::uint32_t>(config.integer("catch_msy.draws"));
  const std::string resilience = resilience_of(stock, config);
  const char* remedy = "try another resilience, more draws, or wider catch_msy.start and catch_msy.final";

  const SchaeferSearch first = first_pass(series.values, highest, resilience, config);
  const std::vector<ViableDraw> scouted = run_pass(first, draws, threads);
  if (scouted.size() < least_viable) {
    return fmt::format("{} viable pair{} of r and K in the first pass, which needs {}; {}",
                       scouted.empty() ? "no" : "only " + std::to_string(scouted.size()),
                       scouted.size() > 1 ? "s" : "", least_viable, remedy);
  }
  const SchaeferSearch second = second_pass(first, scouted);
  const std::vector<ViableDraw> viable =
      second.k_high > second.k_low ? run_pass(second, draws, threads) : std::vector<ViableDraw>();
  if (viable.empty()) return fmt::format("no viable pair of r and K in the second pass; {}", remedy);

  std::vector<double> rates;
  std::vector<double> capacities;
  std::vector<double> yields;
  for (const ViableDraw& draw : viable) {
    rates.push_back(draw.r);
    capacities.push_back(draw.k * highest);
    yields.push_back(yield_of(draw) * highest);
    if (rates.size() <= pairs_in_report)
      pairs.push_back({{"stock", stock.name}, {"r", rates.back()}, {"K", capacities.back()}});
  }
  for (const Json& year : yearly_status(stock.name, series.first_year, second, viable, threads))
    years.push_back(year);
  const Json& last = years.back();
  const double ratio = number(last["b_over_bmsy"]);
  stocks.push_back({{"stock", stock.name},
                    {"resilience", resilience},
                    {"first_year", series.first_year},
                    {"last_year", last["year"]},
                    {"msy", geometric_mean_yield(viable) * highest},
                    {"msy_low", quantile(yields, 0.025)},
                    {"msy_high", quantile(yields, 0.975)},
                    {"unit", stock.catch_unit},
                    {"b_over_bmsy", ratio},
                    {"b_over_bmsy_low", last["low"]},
                    {"b_over_bmsy_high", last["high"]},
                    {"status", ratio > 1.5   ? "under"
                               : ratio < 0.5 ? "over"
                                             : "fully"},
                    {"r", median(rates)},
                    {"K", median(capacities)},
                    {"viable", viable.size()},
                    {"first_pass_viable", scouted.size()},
                    {"first_pass_msy", geometric_mean_yield(scouted) * highest}});
  return "";
}

}  // namespace

Result catch_msy(const std::vector<Stock>& stocks, const Config& config, const Workers& workers) {
  Result result;
  LeftOut left_out;
  note_assessments(stocks, result.warnings);
  Json rows = Json::array();
  Json years = Json::array();
  Json pairs = Json::array();
  const std::vector<const Stock*> usable = usable_stocks(stocks, catch_series_problem, "", left_out);
  for (std::size_t i = 0; i < usable.size(); ++i) {
    const std::string problem = assess(*usable[i], config, workers.threads, rows, years, pairs);
    if (!problem.empty()) left_out.add(usable[i]->name, problem);
    workers.on_progress(static_cast<double>(i + 1) / static_cast<double>(usable.size()));
  }
  if (rows.empty()) throw input_error("no stock has a result: {}.", left_out.sentence());
  const auto unknown =
      std::count_if(rows.begin(), rows.end(), [](const Json& row) { return row["resilience"] == "unknown"; });
  if (unknown > 0 && !config.has("catch_msy.r")) {
    result.warnings.push_back(
        fmt::format("resilience is unknown for {}, so the range of r for medium was used; give it with "
                    "--resilience or a column of that name",
                    counted(unknown, "stock")));
  }
  result.add_table("stocks", rows);
  result.add_table("years", years);
  result.files.push_back(csv_file("viable_pairs.csv", pairs));
  result.figure_data["pairs"] = std::move(pairs);
  left_out.report(result);
  return result;
}

}  // namespace shoal
