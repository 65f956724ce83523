#include "host/analyses/sweep/unused_axes.hpp"

#include "host/settings/config.hpp"

namespace shoal {
namespace {

bool is_covered(const UnusedSettings& unused, const std::string& key) {
  return std::any_of(unused.begin(), unused.end(),
                     [&](const UnusedKeys& reason) { return reason.covers(key); });
}

bool presets_differ_in(const Value::List& presets, const std::string& key) {
  Value first;
  for (const char* name : names_of(Preset())) {
    if (std::find(presets.begin(), presets.end(), Value(name)) == presets.end()) continue;
    const Value own = value_of(Config(name), key);
    if (first.is_none()) first = own;
    if (own != first) return true;
  }
  return false;
}

}  // namespace

UnusedAtEveryPoint::UnusedAtEveryPoint(const SweepPlan& plan, const SweepSettings& settings)
    : candidates_(plan.varied()), of_sweep_(unused_in_calibration(settings.calibration)) {
  if (plan.ranges.empty()) of_sweep_.push_back({{"samples"}, "on a plan without [ranges]"});
  for (const std::string& key : changed_keys(settings))
    (is_among(plan.varied(), key) ? overridden_ : candidates_).push_back(key);
}

void UnusedAtEveryPoint::add_point(const TestSettings& point) {
  of_last_point_ = unused_in_test(point);
  std::erase_if(candidates_, [&](const std::string& key) {
    return !is_covered(of_sweep_, key) && !is_covered(of_last_point_, key);
  });
}

void UnusedAtEveryPoint::warn(Names& warnings) const {
  for (const std::string& key : overridden_) warnings.push_back(unused_warning({key}, because_of_axis));
  warn_of_unused_keys(of_sweep_, candidates_, warnings);
  warn_of_unused_keys(of_last_point_, candidates_, warnings);
}

void warn_of_held_settings(const SweepPlan& plan, const Config& base, Names& warnings) {
  if (!plan.axes.contains("preset")) return;
  Names held = keys_of<TestSettings>();
  std::erase_if(held, [&](const std::string& key) {
    return !base.is_given(key) || is_among(plan.varied(), key) ||
           !presets_differ_in(plan.axes["preset"].list(), key);
  });
  if (held.empty()) return;
  warnings.push_back(
      fmt::format("the axis of presets does not vary {}, as the settings hold {} fixed; the points differ "
                  "less than the presets do",
                  joined(held, ", "), held.size() == 1 ? "it" : "them"));
}

}  // namespace shoal
