#include "host/sweep/plan.hpp"

#include "host/config/toml.hpp"
#include "host/io/files.hpp"
#include "host/io/text.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

bool is_span(const Json& value) {
  return value.is_array() && value.size() == 2 && std::isfinite(number(value[0]) + number(value[1])) &&
         value[0] <= value[1];
}

void check_range(const Setting& setting, const TomlEntry& entry) {
  const Json& value = entry.value;
  const bool is_scalar = setting.type == Type::number || setting.type == Type::integer;
  if (is_scalar ? is_span(value)
                : setting.type == Type::range && value.is_array() && value.size() == 2 && is_span(value[0]) &&
                      is_span(value[1])) {
    return;
  }
  throw input_error(
      "{}: {} = {} is not a range to sample. Give a number's [low, high], or one such pair for each end of a "
      "setting like filter.cv. Put other settings under [axes].",
      entry.origin, setting.key, toml_text(value));
}

/// One value from each of `samples` equal strata, in random order.
std::vector<double> stratified(const Json& span, bool whole, std::size_t samples,
                               kernels::RandomStream& random) {
  const double low = whole ? std::ceil(number(span[0])) : number(span[0]);
  const double width = whole ? std::floor(number(span[1])) + 1 - low : number(span[1]) - low;
  std::vector<double> values;
  for (std::size_t i = 0; i < samples; ++i) {
    const double value =
        low + width * (static_cast<double>(i) + random.uniform()) / static_cast<double>(samples);
    // Seven digits are enough to type the point into --set and get the same run.
    values.push_back(whole ? std::floor(value) : std::stod(fmt::format("{:.7g}", value)));
  }
  random.shuffle(values);
  return values;
}

std::vector<Json> latin_hypercube(const Json& ranges, std::size_t samples, std::uint64_t seed) {
  std::vector<Json> points(samples, Json::object());
  kernels::RandomStream random(seed, kernels::Purpose::hypercube);
  for (const auto& range : ranges.items()) {
    const Type type = find_setting(range.key(), "the plan").type;
    for (const Json& span : type == Type::range ? range.value() : Json::array({range.value()})) {
      const std::vector<double> values = stratified(span, type == Type::integer, samples, random);
      for (std::size_t i = 0; i < samples; ++i) {
        if (type == Type::range) {
          points[i][range.key()].push_back(values[i]);
        } else {
          points[i][range.key()] = type == Type::integer ? Json(std::llround(values[i])) : Json(values[i]);
        }
      }
    }
  }
  return points;
}

}  // namespace

Json read_plan(const std::string& path, Config& config) {
  const bool is_shipped = (path == "choices" || path == "collapse-map" || path == "hypercube") &&
                          !std::filesystem::is_regular_file(path);
  Json plan{{"axes", Json::object()}, {"ranges", Json::object()}};
  for (const TomlEntry& entry :
       is_shipped ? parse_toml(embedded_file("plans/" + path + ".toml"), path) : read_toml(path)) {
    const std::string table = entry.key.substr(0, entry.key.find('.'));
    if (!plan.contains(table) || table == entry.key) {
      assign(config, entry.key, entry.value, entry.origin);
      continue;
    }
    const Setting& setting = find_setting(entry.key.substr(table.size() + 1), entry.origin);
    if ((setting.scope & Scope::test) == 0) {
      throw input_error("{}: {} does not change the test's statistics, so it cannot be an axis. Remove it.",
                        entry.origin, setting.key);
    }
    if (plan["axes"].contains(setting.key) || plan["ranges"].contains(setting.key)) {
      throw input_error("{}: {} is an axis twice. Keep one.", entry.origin, setting.key);
    }
    const bool is_list = entry.value.is_array() && !entry.value.empty();
    if (table == "ranges") {
      check_range(setting, entry);
    } else if (!is_list || ((setting.type == Type::range || setting.type == Type::integers) &&
                            !entry.value[0].is_array())) {
      throw input_error("{}: the axis {} is not a list of that setting's values. Write {} = [{}].",
                        entry.origin, setting.key, setting.key,
                        entry.value.empty() ? "VALUE, VALUE" : toml_text(entry.value));
    }
    plan[table][setting.key] = entry.value;
  }
  if (plan["axes"].empty() && plan["ranges"].empty()) {
    throw input_error(
        "{}: the plan varies nothing. Add an [axes] table with a line such as threshold = [0.15, 0.25].",
        path);
  }
  return plan;
}

std::string plan_toml(const Json& plan) {
  std::string result;
  for (const auto& table : plan.items()) {
    if (!table.value().empty()) result += fmt::format("\n[{}]\n", table.key());
    for (const auto& axis : table.value().items())
      result += fmt::format("\"{}\" = {}\n", axis.key(), toml_text(axis.value()));
  }
  return result;
}

std::vector<Json> plan_points(const Json& plan, const Config& config) {
  const std::size_t samples = plan.at("ranges").empty() ? 1 : config.integer("samples");
  auto count = static_cast<double>(samples);
  for (const Json& values : plan.at("axes")) count *= static_cast<double>(values.size());
  if (count > max_sweep_points) {
    throw input_error(
        "the plan has {:.0f} points, over the limit of {}. Shorten its axes, or sample them under [ranges].",
        count, with_commas(max_sweep_points));
  }
  std::vector<Json> points = latin_hypercube(plan.at("ranges"), samples, config.integer("seed"));
  for (const auto& axis : plan.at("axes").items()) {
    std::vector<Json> crossed;
    for (const Json& point : points) {
      for (const Json& value : axis.value())
        crossed.push_back(joined(point, Json::object({{axis.key(), value}})));
    }
    points = std::move(crossed);
  }
  return points;
}

}  // namespace shoal
