#include "host/analyses/common/command_options.hpp"
#include "host/analyses/sweep/read_plan.hpp"
#include "host/analyses/sweep/sweep.hpp"
#include "host/analyses/sweep/unused_axes.hpp"

namespace shoal {
namespace {

SweepPlan configured_plan(Call& call) {
  const Arguments& arguments = call.arguments;
  SweepPlan plan;
  call.configure([&](Config& config) {
    plan = arguments.has("PLAN") ? read_plan(arguments.text("PLAN"), config)
                                 : plan_from(arguments.own_toml, "plan", config);
  });
  for (const std::string& key : plan.varied()) {
    if (is_among(call.typed_keys, key)) call.warn_early(unused_warning({key}, because_of_axis));
  }
  if (call.config.flag("per_stock"))
    throw input_error("a sweep tests the stocks together. Remove per_stock, or narrow the input with {}.",
                      option("--stock"));
  refuse_groups(call);
  return plan;
}

int sweep_command(Call& call) {
  if (!call.arguments.dry_run) return run_job_command(call);
  const SweepPlan plan = configured_plan(call);
  const auto settings = settings_from<SweepSettings>(call.config);
  call.note_backend(call.analyse(preview_sweep, call.read_series_or_fits(), plan, settings)->ran_on);
  return 0;
}

AnyJob sweep_job(const JobSpec& spec, const TestData& data, const Team& team) {
  SweepPlan plan;
  Field(plan).read(spec.plan);
  return any_job(make_sweep_job(data, plan, job_settings<SweepSettings>(spec), team));
}

Presentation restored_sweep(const StoredResult& stored) {
  return stored.summary.contains("dry_run") ? restored<SweepPreview>(stored) : restored<SweepResult>(stored);
}

}  // namespace

std::vector<Command> sweep_commands() {
  return {command<SweepSettings, SweepResult>({
      .name = "sweep",
      .summary = "The test over a grid or a sample of settings",
      .example = "shoal sweep choices --dry-run",
      .takes = job_options | Takes::dry_run,
      .options = {{.name = "PLAN",
                   .help =
                       "A TOML plan, or one that ships with shoal: nulls, choices, collapse-map, hypercube",
                   .form = Form::toml,
                   .advice = plan_advice()},
                  replicates_option(),
                  calibrate_option(),
                  studies_option()},
      .tables = {"points", "influence", "left_out"},
      .figures = {"specification-median_minimum", "specification-share_collapsed", "heat-median_minimum",
                  "heat-share_collapsed"},
      .run = sweep_command,
      .make_job = sweep_job,
      .configure_job = [](Call& call) { return Field(configured_plan(call)).value(); },
      .restore = restored_sweep,
  })};
}

}  // namespace shoal
