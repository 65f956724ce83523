#include "host/analyses/sweep/points.hpp"

#include <cmath>

#include "host/core/message.hpp"
#include "host/tables/cells.hpp"
#include "host/settings/setting_checks.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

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
