// Reading, and the warming fit, each at sizes ten times apart.
#include <benchmark/benchmark.h>

#include "host/analyses/warming/fit.hpp"
#include "host/input/reader.hpp"
#include "tests/support/warming_stocks.hpp"

namespace shoal {
namespace {

void read_rows(benchmark::State& state) {
  std::string table = "stock,year,biomass,catch\n";
  for (std::int64_t row = 0; row < state.range(0); ++row) {
    table += fmt::format("stock {},{},{}.5,{}\n", row / 100, 1920 + row % 100, 1000 + row % 99991, row % 997);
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

BENCHMARK(read_rows)->Arg(200'000)->Arg(2'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(nested_warming_fit)->Arg(235)->Arg(2350)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace shoal
