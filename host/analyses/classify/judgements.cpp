#include "host/analyses/classify/classify.hpp"
#include "host/analyses/common/definitions.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {
namespace {

using kernels::Flag;

/// The stock's value in the first of `columns` that it has, checked like the setting `key`, or `fallback`.
std::optional<double> stock_constant(const Stock& stock, std::initializer_list<const char*> columns,
                                     const char* key, std::optional<double> fallback) {
  for (const char* column : columns) {
    const std::vector<double> values = covariate_values(stock, column);
    if (values.empty()) continue;
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    if (*lowest != *highest) {
      throw input_error("{}: the column {} runs from {} to {}. Give one value for each stock.", stock.name,
                        column, *lowest, *highest);
    }
    return checked_value(key, *lowest, fmt::format("{}, column {}", stock.name, column)).number();
  }
  return fallback;
}

/// Flags each year whose catch is below `share` of the highest catch so far. With `after_peak`, only the
/// years after the highest catch of the whole series can be flagged.
std::vector<Flag> catch_flags(const std::vector<double>& catches, double share, bool after_peak) {
  const double overall = quantile(present_values(catches), 1);
  double highest = 0;
  std::vector<Flag> flags;
  for (const double value : catches) {
    highest = std::fmax(highest, value);
    const bool collapsed = kernels::less_than(value, share * highest) && (!after_peak || highest == overall);
    flags.push_back(collapsed ? Flag::yes : Flag::no);
    if (!present(value)) flags.back() = Flag::not_evaluable;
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

/// If the series ends in a run of collapsed years, returns the index at which that run starts.
std::optional<int> start_of_last_run(const std::vector<Flag>& flags) {
  std::optional<int> start;
  for (int t = 0; t < std::ssize(flags); ++t) {
    if (flags[t] == Flag::no) start.reset();
    if (flags[t] == Flag::yes && !start) start = t;
  }
  return start;
}

/// The first abrupt fall in a year that the process-based definition cannot judge.
std::optional<int> first_unjudged_fall(const Judgement& process, const Judgement& abrupt) {
  for (int t = 0; t < std::ssize(process.flags); ++t) {
    if (process.flags[t] == Flag::not_evaluable && abrupt.flags[t] == Flag::yes) return t;
  }
  return std::nullopt;
}

/// Names what the stock lacks for a definition that needs biomass and `input`. It is empty if it has both.
std::string lacking(const Stock& stock, bool has_input = true, const char* input = "") {
  if (stock.biomass_kind == BiomassKind::none) return "biomass";
  return has_input ? "" : input;
}

Judgement by_definition(const Stock& stock, const std::string& name, const ClassifySettings& settings,
                        std::string lacks) {
  if (!lacks.empty()) return {.definition = name, .lacks = std::move(lacks)};
  return {.definition = name,
          .flags = kernels::collapse_flags(stock.biomass, parse_definition(name, settings.definitions))};
}

Judgement by_reference_point(const Stock& stock, const std::string& prefix, int percent,
                             std::optional<double> point, const char* input) {
  Judgement judgement{.definition = prefix + std::to_string(percent),
                      .lacks = lacking(stock, point.has_value(), input)};
  if (point && judgement.lacks.empty())
    judgement.flags = kernels::flags_at_most(stock.biomass, *point * percent / 100);
  return judgement;
}

std::array<Judgement, 3> by_catch(const Stock& stock, const ClassifySettings& settings) {
  const std::string name = fmt::format("catch{}", settings.catch_percent);
  Judgement so_far{.definition = name};
  Judgement after_peak{.definition = name + "_after"};
  Judgement in_a_row{.definition = fmt::format("{}_run{}", name, settings.catch_run)};
  if (present_values(stock.catches).empty()) {
    so_far.lacks = after_peak.lacks = in_a_row.lacks = "catch";
  } else {
    const double share = settings.catch_percent / 100.0;
    so_far.flags = catch_flags(stock.catches, share, false);
    after_peak.flags = catch_flags(stock.catches, share, true);
    in_a_row.flags = only_long_runs(so_far.flags, settings.catch_run);
    in_a_row.undecided_year = start_of_last_run(so_far.flags);
  }
  return {so_far, after_peak, in_a_row};
}

}  // namespace

ClassifySettings settings_for_stock(const Stock& stock, ClassifySettings settings) {
  std::optional<double>& generation_time = settings.definitions.generation_time;
  generation_time =
      stock_constant(stock, {"generation_time", "generation"}, "generation_time", generation_time);
  settings.bmsy = stock_constant(stock, {"bmsy"}, "bmsy", settings.bmsy);
  settings.b0 = stock_constant(stock, {"b0"}, "b0", settings.b0);
  return settings;
}

std::vector<Judgement> judge(const Stock& stock, const ClassifySettings& settings) {
  std::vector<Judgement> judgements;
  const auto add_family = [&](const std::string& family, const std::vector<int>& percents,
                              const std::string& lacks) {
    for (const int percent : percents)
      judgements.push_back(by_definition(stock, family + std::to_string(percent), settings, lacks));
  };
  const std::string lacks_time =
      lacking(stock, settings.definitions.generation_time.has_value(), "generation_time");
  add_family("process", settings.declines, lacks_time);
  add_family("iucn", settings.declines, lacks_time);
  const std::size_t declines = settings.declines.size();
  for (std::size_t d = 0; d < declines; ++d)
    judgements[d].undecided_year = first_unjudged_fall(judgements[d], judgements[declines + d]);
  add_family("mean", settings.means, lacking(stock));
  add_family("max", settings.maxima, lacking(stock));
  judgements.push_back(by_reference_point(stock, "bmsy", settings.bmsy_percent, settings.bmsy, "bmsy"));
  judgements.push_back(by_reference_point(stock, "b0_", settings.b0_percent, settings.b0, "b0"));
  judgements.push_back(by_definition(stock, "logz", settings, lacking(stock)));
  for (Judgement& judgement : by_catch(stock, settings)) judgements.push_back(std::move(judgement));
  return judgements;
}

}  // namespace shoal
