// Uses all of release 1.0's API, in C++17, and must keep working unchanged.
#include <cmath>
#include <iostream>
#include <shoal/shoal.hpp>

// A program may have taken names that later releases also use.
using namespace shoal;  // NOLINT(google-build-using-namespace)
struct Context {};
struct Output {};
struct Record {};
struct Result {};
struct Table {};

namespace {

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

Config changed_config() {
  Config config("paper");
  config.set("replicates=200");
  config.set("filter.cv=[0.2, 1.25]");
  expect(config.integer("replicates") == 200 && config.number("threshold") == 0.25, "numbers");
  expect(config.numbers("filter.cv") == std::vector{0.2, 1.25}, "a range");
  expect(config.text("preset") == "paper" && config.texts("groups").empty(), "text");
  expect(!config.flag("per_stock") && !config.has("fixed.beta"), "flags");
  return config;
}

template <class Call>
bool is_refused(Call call) {
  try {
    call();
  } catch (const InputError&) {
    return true;
  }
  return false;
}

}  // namespace

int main(int /*argc*/, char** argv) {
  [[maybe_unused]] const std::tuple<Context, Output, Record, Result, Table> own;
  const Config config = changed_config();
  expect(is_refused([] { Config().set("no_such_key=1"); }), "an unknown key");
  expect(is_refused([] { Config().load("no such file"); }), "an absent file");

  ReadOptions options;
  options.attributes = {"region"};
  const Dataset data = read_stocks({argv[1]}, options);
  expect(data.stocks.at(0).biomass_kind == BiomassKind::total, "the kind of biomass");
  expect(data.stocks.at(0).attributes.count("region") == 1 && !data.sources.at(0).hash.empty(), "the source");

  const std::vector<StockFit> fits = fit_stocks(data, config);
  expect(fits.at(0).sigma > 0 && std::isnan(fits.at(0).mortality), "the fit");

  const TestResult result = run_randomization_test(data, config, Execution{"cpu", 1});
  const Statistic& first = result.statistics.at(0);
  expect(result.replicates == 200 && first.name == "median_minimum" && first.p > 0, "the test");
  expect(result.json.find("\"median_minimum\"") != std::string::npos, "the whole result");
  expect(run_randomization_test(config).statistics.size() == 9, "the embedded table");
  std::cout << "shoal " << version() << " runs a program written for 1.0\n";
}
