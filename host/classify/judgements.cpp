#include "host/classify/classify.hpp"
#include "host/config/config.hpp"
#include "host/randomization/plan.hpp"

namespace shoal {
namespace {

using kernels::Flag;

double one_value(const Stock& stock, std::initializer_list<const char*> columns, const std::string& key,
                 const Config& config) {
  for (const char* column : columns) {
    const auto found = stock.covariates.find(column);
    const std::vector<double> values =
        found == stock.covariates.end() ? std::vector<double>() : present_values(found->second);
    if (values.empty()) continue;
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    if (*lowest != *highest) {
      throw input_error("{}: the column {} runs from {} to {}. Give one value for each stock.", stock.name,
                        column, *lowest, *highest);
    }
    return number(
        checked_value(find_setting(key, column), *lowest, fmt::format("{}, column {}", stock.name, column)));
  }
  return number(value_of(config, key));
}

/// Catch under a share of the highest so far; or, if `after_peak`, of the highest of all, once that has
/// passed.
std::vector<Flag> catch_flags(const std::vector<double>& catches, double share, bool after_peak) {
  const double overall = quantile(present_values(catches), 1);
  double highest = 0;
  std::vector<Flag> flags;
  for (const double value : catches) {
    highest = std::fmax(highest, value);
    const bool collapsed = kernels::less_than(value, share * highest) && (!after_peak || highest == overall);
    flags.push_back(!present(value) ? Flag::not_evaluable : collapsed ? Flag::yes : Flag::no);
  }
  return flags;
}

std::vector<Flag> only_long_runs(std::vector<Flag> flags, int least) {
  for (auto start = flags.begin(); start != flags.end();) {
    start = std::find(start, flags.end(), Flag::yes);
    const auto end = std::find_if(start, flags.end(), [](Flag flag) { return flag != Flag::yes; });
    if (end - start < least) std::fill(start, end, Flag::no);
    start = end;
  }
  return flags;
}

}  // namespace

const std::vector<std::string>& reference_point_columns() {
  static const std::vector<std::string> columns{"generation_time", "generation", "bmsy", "b0"};
  return columns;
}

ReferencePoints reference_points(const Stock& stock, const Config& config) {
  return {one_value(stock, {"generation_time", "generation"}, "generation_time", config),
          one_value(stock, {"bmsy"}, "bmsy", config), one_value(stock, {"b0"}, "b0", config)};
}

std::vector<Judgement> judge(const Stock& stock, const ReferencePoints& points, const Config& config) {
  std::vector<Judgement> judgements;
  const auto add = [&](const std::string& name, const std::string& lacks, const auto& flags) {
    judgements.push_back({name, lacks.empty() ? flags() : std::vector<Flag>(), lacks});
  };
  const bool has_series = stock.biomass_kind != BiomassKind::none;
  const auto lacking = [&](double input, const char* name) {
    return !has_series ? "biomass" : present(input) ? "" : name;
  };
  const auto add_family = [&](const std::string& family, const std::vector<double>& percents,
                              double needed_time) {
    for (const double percent : percents) {
      const std::string name = present(percent) ? fmt::format("{}{}", family, percent) : family;
      add(name, lacking(needed_time, "generation_time"), [&] {
        return kernels::collapse_flags(stock.biomass, parse_definition(name, points.generation_time, config));
      });
    }
  };
  add_family("process", config.numbers("classify.declines"), points.generation_time);
  add_family("iucn", config.numbers("classify.declines"), points.generation_time);
  add_family("mean", config.numbers("classify.means"), 0);
  add_family("max", config.numbers("classify.maxima"), 0);
  add(fmt::format("bmsy{}", config.integer("classify.bmsy")), lacking(points.bmsy, "bmsy"), [&] {
    return kernels::flags_at_most(stock.biomass, points.bmsy * config.number("classify.bmsy") / 100);
  });
  add(fmt::format("b0_{}", config.integer("classify.b0")), lacking(points.b0, "b0"),
      [&] { return kernels::flags_at_most(stock.biomass, points.b0 * config.number("classify.b0") / 100); });
  add_family("logz", {missing}, 0);

  const std::string name = fmt::format("catch{}", config.integer("classify.catch"));
  const std::string lacks = present_values(stock.catches).empty() ? "catch" : "";
  const double share = config.number("classify.catch") / 100;
  const int run = small_integer(config, "classify.catch_run");
  add(name, lacks, [&] { return catch_flags(stock.catches, share, false); });
  add(name + "_after", lacks, [&] { return catch_flags(stock.catches, share, true); });
  add(fmt::format("{}_run{}", name, run), lacks,
      [&] { return only_long_runs(catch_flags(stock.catches, share, false), run); });
  return judgements;
}

}  // namespace shoal
