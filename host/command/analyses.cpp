#include "host/command/analyses.hpp"

#include "host/analyses/warming/warming.hpp"
#include "shoal/analyses.hpp"

namespace shoal {
namespace {

/// For a command that runs several, the fastest last. An option is in use if any of them has a use for it.
void warn_of_backends(const Call& call, const Names& backends) {
  if (!is_among(backends, "cpu") || !is_among(backends, "cuda")) call.warn_of_backend(backends.back());
}

}  // namespace

int fit_command(Call& call) {
  const auto settings = call.configured<FitSettings>();
  const TestData data = call.read_series_or_fits();
  call.analyse([&](const Context& context) { return fit(data, settings, context); });
  return 0;
}

int validate_command(Call& call) {
  std::vector<ValidationCase> cases{call.configured<ValidationCase>()};
  const TestData data = call.read_series_or_fits();
  const Arguments& arguments = call.arguments;
  if (data.embedded && arguments.configs.empty() && arguments.assignments.empty()) {
    for (const char* preset : {"preset=script", "preset=production", "preset=matched"}) {
      Config config = call.config;
      config.set(preset);
      cases.push_back(settings_from<ValidationCase>(config));
    }
  }
  const auto result = call.analyse([&](const Context& context) { return validate(data, cases, context); });
  warn_of_backends(call, labels_of(result->checks, &BackendCheck::backend));
  return result->agrees ? 0 : 1;
}

int bench_command(Call& call) {
  auto settings = call.configured<BenchSettings>();
  settings.seconds = call.arguments.bench_seconds;
  const TestData data = call.read_series_or_fits();
  const auto result = call.analyse([&](const Context& context) { return bench(data, settings, context); });
  warn_of_backends(call, labels_of(result->backends, &BackendSpeed::backend));
  return 0;
}

int warming_command(Call& call) {
  const auto settings = call.configured<WarmingSettings>();
  const Dataset data = read_data(call, settings);
  Dataset climate;
  if (call.arguments.has("--hindcast")) {
    const ReadOptions read{.missing = call.arguments.read.missing, .covariates = {settings.covariate}};
    climate = call.read_series({call.arguments.own.at("--hindcast")}, read);
  }
  call.input_hashes.push_back(order_hash(data.stocks, settings));
  call.analyse(
      [&](const Context& context) { return warming_with_hindcast(data, climate, settings, context); });
  return 0;
}

}  // namespace shoal
