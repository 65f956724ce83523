#include "host/command/simulations.hpp"

#include "host/analyses/sweep/unused_axes.hpp"
#include "host/analyses/sweep/read_plan.hpp"
#include "shoal/run.hpp"

namespace shoal {
namespace {

/// Settings of `run` that would otherwise be passed over in silence.
void check_ways_to_test(const Call& call) {
  const std::string& command = call.command.name;
  if (command == "risk") return;
  const auto asked = settings_from<RunSettings>(call.config);
  if (command == "sweep" && asked.per_stock)
    throw InputError(
        "a sweep tests the stocks together. Remove per_stock, or narrow the input with --stock.");
  if (command != "run" && asked.group) {
    throw input_error(
        "group does not go with `shoal {}`. Remove it, or take one group with --where {}=VALUE.", command,
        *asked.group);
  }
}

}  // namespace

SweepPlan configure_job(Call& call) {
  const Arguments& arguments = call.arguments;
  SweepPlan plan;
  call.configure([&](Config& config) {
    if (call.command.name != "sweep") return;
    plan = arguments.has("PLAN") ? read_plan(arguments.text("PLAN"), config)
                                 : plan_from(arguments.plan, "plan", config);
  });
  for (const std::string& key : plan.varied()) {
    if (is_among(call.typed_keys, key)) call.warn_early(unused_warning({key}, because_of_axis));
  }
  check_ways_to_test(call);
  return plan;
}

TestData read_job_data(Call& call) {
  ReadOptions read = call.arguments.read;
  if (call.command.name == "run") settings_from<RunSettings>(call.config).add_columns(read);
  return call.read_series_or_fits(read);
}

void note_backend(const Call& call, const BackendFacts& ran_on) {
  call.note_gpu_choice(ran_on.devices, ran_on.gpu_problems);
  call.warn_of_backend(ran_on.backend);
}

int sweep_command(Call& call) {
  const SweepPlan plan = configure_job(call);
  const auto settings = settings_from<SweepSettings>(call.config);
  const TestData data = read_job_data(call);
  const auto preview = [&](const Context& context) { return preview_sweep(data, plan, settings, context); };
  const auto whole = [&](const Context& context) { return sweep(data, plan, settings, context); };
  note_backend(call, call.arguments.dry_run ? call.analyse(preview)->ran_on : call.analyse(whole)->ran_on);
  return 0;
}

}  // namespace shoal
