#include "host/analyses/sweep/plan.hpp"

#include <cmath>

#include "host/settings/config.hpp"
#include "host/settings/setting_checks.hpp"
#include "host/tables/cells.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

constexpr std::size_t max_sweep_points = 100'000;

bool is_pair(const Value& value) { return value.is_list() && value.list().size() == 2; }

bool is_span(const Value& value) {
  if (!is_pair(value)) return false;
  const double low = value.list()[0].number();
  const double high = value.list()[1].number();
  return std::isfinite(low + high) && low <= high;
}

/// The type of the setting that `entry` varies, which must be one of the test's and not yet in the plan.
SettingType varied_type(const SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = find_setting(entry.key, entry.origin).form.type;
  if (!is_among(keys_of<TestSettings>(), entry.key)) {
    throw input_error("{}: {} does not change the test's statistics, so it cannot be an axis. Remove it.",
                      entry.origin, entry.key);
  }
  if (plan.axes.contains(entry.key) || plan.ranges.contains(entry.key))
    throw input_error("{}: {} is an axis twice. Keep one.", entry.origin, entry.key);
  return type;
}

/// One value from each of `samples` equal strata, in random order.
std::vector<double> stratified(Interval span, bool whole, std::size_t samples,
                               kernels::RandomStream& random) {
  const double low = whole ? std::ceil(span.low) : span.low;
  const double width = whole ? std::floor(span.high) + 1 - low : span.high - low;
  std::vector<double> values;
  for (std::size_t i = 0; i < samples; ++i) {
    const double value =
        low + width * (static_cast<double>(i) + random.uniform()) / static_cast<double>(samples);
    // Seven digits are enough to type the point into --set and get the same run.
    values.push_back(whole ? std::floor(value) : *parse_number(fmt::format("{:.7g}", value), Decimal::point));
  }
  random.shuffle(values);
  return values;
}

std::vector<Record> latin_hypercube(const Record& ranges, std::size_t samples, std::uint64_t seed) {
  std::vector<Record> points(samples);
  kernels::RandomStream random(seed, kernels::Purpose::hypercube);
  for (const auto& [key, range] : ranges) {
    const SettingType type = find_setting(key, "the plan").form.type;
    const auto sample = [&](const Value& span) {
      return stratified({span.list()[0].number(), span.list()[1].number()}, type == SettingType::whole,
                        samples, random);
    };
    if (type == SettingType::range) {
      const std::vector<double> lows = sample(range.list()[0]);
      const std::vector<double> highs = sample(range.list()[1]);
      for (std::size_t i = 0; i < samples; ++i) points[i].set(key, Value::List{lows[i], highs[i]});
      continue;
    }
    const std::vector<double> values = sample(range);
    for (std::size_t i = 0; i < samples; ++i)
      points[i].set(key, type == SettingType::whole ? Value(std::lround(values[i])) : Value(values[i]));
  }
  return points;
}

}  // namespace

void add_range(SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = varied_type(plan, entry);
  const Value& value = entry.value;
  const bool spans_number = (type == SettingType::number || type == SettingType::whole) && is_span(value);
  const bool spans_ends =
      type == SettingType::range && is_pair(value) && is_span(value.list()[0]) && is_span(value.list()[1]);
  if (!spans_number && !spans_ends) {
    throw input_error(
        "{}: {} = {} is not a range to sample. Give a number's [low, high], or one such pair for each end of "
        "a setting like filter.cv. Put other settings under [axes].",
        entry.origin, entry.key, written(value));
  }
  plan.ranges.set(entry.key, value);
}

void add_axis(SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = varied_type(plan, entry);
  const Value& value = entry.value;
  const bool is_empty = value.is_none() || (value.is_list() && value.list().empty());
  const bool needs_lists = type == SettingType::range || type == SettingType::wholes;
  if (is_empty || !value.is_list() || (needs_lists && !value.list()[0].is_list())) {
    throw input_error("{}: the axis {} is not a list of that setting's values. Write {} = [{}].",
                      entry.origin, entry.key, entry.key, is_empty ? "VALUE, VALUE" : written(value));
  }
  plan.axes.set(entry.key, value);
}

void require_axes(const SweepPlan& plan, const std::string& source) {
  if (!plan.axes.empty() || !plan.ranges.empty()) return;
  throw input_error(
      "{}: the plan varies nothing. Add an [axes] table with a line such as threshold = [0.15, 0.25].",
      source);
}

Names SweepPlan::varied() const {
  Names keys = axes.names();
  for (const std::string& key : ranges.names()) keys.push_back(key);
  return keys;
}

void check_plan(const SweepPlan& plan) {
  SweepPlan checked;
  for (const auto& [key, values] : plan.axes) add_axis(checked, {key, values, "the plan"});
  for (const auto& [key, span] : plan.ranges) add_range(checked, {key, span, "the plan"});
  require_axes(checked, "the sweep");
}

void SweepSettings::note_given(const Config& config) {
  for (const std::string& key : keys_of<TestSettings>()) {
    if (is_in_presets(key) && config.is_given(key)) held.push_back(key);
  }
}

std::vector<Record> plan_points(const SweepPlan& plan, const SweepSettings& settings) {
  const std::size_t samples = plan.ranges.empty() ? 1 : settings.samples;
  auto count = static_cast<double>(samples);
  for (const auto& [key, values] : plan.axes) count *= static_cast<double>(values.list().size());
  if (count > max_sweep_points) {
    throw input_error(
        "the plan has {:.0f} points, over the limit of {}. Shorten its axes, or sample them under [ranges].",
        count, with_commas(max_sweep_points));
  }
  std::vector<Record> points = latin_hypercube(plan.ranges, samples, settings.null.seed);
  for (const auto& [key, values] : plan.axes) {
    std::vector<Record> crossed;
    for (const Record& point : points) {
      for (const Value& value : values.list()) crossed.emplace_back(point).set(key, value);
    }
    points = std::move(crossed);
  }
  return points;
}

}  // namespace shoal
