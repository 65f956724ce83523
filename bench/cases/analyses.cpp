// Reading and the warming fit, each at sizes ten times apart, and the catch-only models on one thread.
#include <benchmark/benchmark.h>

#include "host/analyses/warming/fit.hpp"
#include "host/stocks/reader.hpp"
#include "shoal/catch_only.hpp"
#include "tests/support/warming_stocks.hpp"

namespace shoal {
namespace {

void read_rows(benchmark::State& state, bool is_sorted_by_year) {
  constexpr std::int64_t years = 100;
  const std::int64_t stocks = state.range(0) / years;
  std::string table = "stock,year,biomass,catch\n";
  for (std::int64_t row = 0; row < state.range(0); ++row) {
    const std::int64_t stock = is_sorted_by_year ? row % stocks : row / years;
    const std::int64_t year = 1920 + (is_sorted_by_year ? row / stocks : row % years);
    table += fmt::format("stock {},{},{}.5,{}\n", stock, year, 1000 + row % 99991, row % 997);
  }
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(read_dataset({Document("table", table, {})}, {}));
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void nested_warming_fit(benchmark::State& state) {
  std::vector<double> thetas;
  const std::vector<Observations> stocks = test::warming_stocks(state.range(0), thetas);
  for ([[maybe_unused]] auto iteration : state) {
    if (!fit_warming(stocks, {.groups = stocks.back().group + 1}).failure.empty())
      state.SkipWithError("the fit failed");
  }
}

/// Forty years of catch.
Dataset one_fishery() {
  return read_stocks({SHOAL_SOURCE_DIR "/examples/synthetic-catch.csv"}, {.stocks = {"*mullet"}});
}

void com_sir_million_draws(benchmark::State& state) {
  const Dataset data = one_fishery();
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(
        com_sir(data, {.sampling = {.draws = 1'000'000}}, {.execution = {.threads = 1}}));
}

void sscom_default_chains(benchmark::State& state) {
  const Dataset data = one_fishery();
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(sscom(data, {}, {.execution = {.threads = 1}}));
}

BENCHMARK(com_sir_million_draws)->Unit(benchmark::kMillisecond);
BENCHMARK(sscom_default_chains)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_rows, by_stock, false)->Arg(200'000)->Arg(2'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_rows, by_year, true)->Arg(2'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(nested_warming_fit)->Arg(235)->Arg(2350)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace shoal
