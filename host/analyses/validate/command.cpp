#include "host/analyses/common/command_options.hpp"
#include "shoal/validate.hpp"

namespace shoal {
namespace {

int validate_command(Call& call) {
  std::vector<ValidationCase> cases{call.configured<ValidationCase>()};
  const TestData data = call.read_series_or_fits();
  const Arguments& arguments = call.arguments;
  if (data.embedded && arguments.configs.empty() && arguments.assignments.empty() &&
      !is_among(call.typed_keys, "preset")) {
    for (const char* preset : {"preset=script", "preset=production", "preset=matched"}) {
      Config config = call.config;
      config.set(preset);
      cases.push_back(settings_from<ValidationCase>(config));
    }
  }
  const auto result = call.analyse(validate, data, cases);
  call.warn_of_backends(labels_of(result->checks, &BackendCheck::backend));
  return result->agrees ? 0 : 1;
}

int bench_command(Call& call) {
  auto settings = call.configured<BenchSettings>();
  settings.seconds = call.arguments.seconds;
  const auto result = call.analyse(bench, call.read_series_or_fits(), settings);
  call.warn_of_backends(labels_of(result->backends, &BackendSpeed::backend));
  return 0;
}

}  // namespace

std::vector<Command> validate_commands() {
  return {command<TestSettings, ValidateResult>({
              .name = "validate",
              .summary = "Check each back end against the reference",
              .example = "shoal validate --preset paper",
              .takes = simulation_options,
              .options = {{"--replicates", "Replicates to compare", "replicates"}},
              .tables = {"checks"},
              .run = validate_command,
              .unstored_keys = keys_of<HarvestSettings>,
          }),
          command<TestSettings, BenchResult>({
              .name = "bench",
              .summary = "The speed of each back end",
              .example = "shoal bench --seconds 0.2",
              .takes = simulation_options,
              .options = {{.name = "--seconds",
                           .help = "Time spent on each back end; default: 1",
                           .form = Form::number,
                           .target = [](Arguments& arguments) -> Target { return &arguments.seconds; },
                           .value_name = "N",
                           .most = 600}},
              .tables = {"backends"},
              .run = bench_command,
          })};
}

}  // namespace shoal
