#include "host/core/values.hpp"
#include "host/engine/checkpoint.hpp"

namespace shoal {
namespace {

/// Whether version 2 of the numerics gives this job exactly the numbers that version 1 did.
bool is_untouched_by_version_2(const JobSpec& spec) {
  const Record& given = spec.given_settings;
  const bool uses_log_z = given["definition"] == "logz" || contains(written(spec.plan), "logz");
  const bool has_lone_mortality = !given["fixed.mortality"].is_none() && given["fixed.sigma"].is_none();
  return !uses_log_z && !has_lone_mortality;
}

/// Whether version 3 gives this job exactly the numbers that version 2 did. Only the reference back end is
/// unchanged, and it no longer makes the simulated studies.
bool is_untouched_by_version_3(const JobSpec& spec) {
  const bool has_studies =
      spec.command == "calibrate" || spec.command == "power" || spec.given_settings["calibrate"] == true;
  return spec.arithmetic == "reference" && !has_studies;
}

}  // namespace

void bring_up_to_date(JobSpec& spec, int format) {
  if (format < 4 && spec.arithmetic == "cuda")
    spec.gpu_parts = {{.path = "cufft", .hardware = "a GPU that was not recorded"}};
  if (spec.command == "risk" && !spec.given_settings.contains("risk.steepness"))
    spec.given_settings.set("risk.steepness", Value::List{1.0});
  if (is_untouched_by_version_2(spec) && std::erase(spec.numerics, 1) > 0) spec.add_numerics(2);
  if (is_untouched_by_version_3(spec) && std::erase(spec.numerics, 2) > 0) spec.add_numerics(3);
}

}  // namespace shoal
