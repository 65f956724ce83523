// Collapse under every definition (docs/collapse-definitions.md).
#pragma once

#include "shoal/definitions.hpp"
#include "shoal/result.hpp"

namespace shoal {

/// A stock's own columns of generation_time, bmsy, bpa and b0 take the place of these.
struct ClassifySettings {
  DefinitionSettings definitions;
  std::optional<double> bmsy;
  std::optional<double> b0;
  int min_years = 5;
  std::vector<int> declines{70, 80, 90};
  std::vector<int> means{25, 15, 50};
  std::vector<int> maxima{30, 10};
  int bmsy_percent = 20;
  int b0_percent = 10;
  int catch_percent = 10;
  int catch_run = 4;
  std::optional<double> bpa;
  double bpa_ratio = 2;

  void list(SettingList& settings) {
    definitions.list(settings);
    settings(
        {"bmsy", "biomass at maximum sustainable yield, in the unit of the biomass", {0, any_finite}, "1000"},
        bmsy);
    settings(
        {"bpa",
         "precautionary reference point, in the unit of the biomass; it stands in where there is no bmsy",
         {above_zero, any_finite},
         "500"},
        bpa);
    settings({"classify.bpa_ratio", "bmsy as a multiple of bpa", {above_zero, 100}}, bpa_ratio);
    settings({"b0", "unfished biomass, in the unit of the biomass", {0, any_finite}, "2000"}, b0);
    settings(
        {"classify.min_years", "years of biomass, or else of catch, that a stock needs", {2, most_years}},
        min_years);
    settings({"classify.declines",
              "percentages of fall for the process and iucn definitions; the first gives `state`",
              {1, 99}},
             declines);
    settings({"classify.means", "percentages of mean biomass that count as collapse", {1, 99}}, means);
    settings({"classify.maxima", "percentages of the highest biomass so far that count as collapse", {1, 99}},
             maxima);
    settings({"classify.bmsy", "percentage of bmsy that counts as collapse", {1, 100}}, bmsy_percent);
    settings({"classify.b0", "percentage of b0 that counts as collapse", {1, 100}}, b0_percent);
    settings({"classify.catch", "percentage of the highest catch that counts as collapse", {1, 99}},
             catch_percent);
    settings({"classify.catch_run",
              "years in a row below classify.catch that the strictest catch definition needs",
              {1, 100}},
             catch_run);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.covariates.insert(options.covariates.end(),
                              {"generation_time", "generation", "bmsy", "b0", "bpa"});
  }
};

/// Whether a stock ever collapsed. A definition is not applicable if the stock lacks an input that it needs.
enum class Verdict : std::uint8_t { not_collapsed, collapsed, not_evaluable, not_applicable };
constexpr auto names_of(Verdict /*any*/) {
  return std::array{"not_collapsed", "collapsed", "not_evaluable", "not_applicable"};
}

/// Of the process-based definition of Yletyinen et al. (2018).
enum class ProcessState : std::uint8_t {
  not_evaluable,
  not_collapsed,
  temporary_fluctuation,
  gradual_depletion,
  collapsed,
  potentially_recovered,
  not_applicable
};
constexpr auto names_of(ProcessState /*any*/) {
  return std::array{"not_evaluable", "not_collapsed",         "temporary_fluctuation", "gradual_depletion",
                    "collapsed",     "potentially_recovered", "not_applicable"};
}

/// A value for each definition. The rows of a table share the names, which would otherwise fill the memory.
template <class Type>
struct ByDefinition {
  std::shared_ptr<const std::vector<std::string>> names;
  std::vector<Type> values;

  void list(Fields& fields) {
    if (fields.is_reading()) {
      names = std::make_shared<const std::vector<std::string>>(fields.unread_names());
      values.resize(names->size());
    }
    for (std::size_t i = 0; i < values.size(); ++i) fields((*names)[i], values[i]);
  }
};

struct DefinitionCount {
  std::string definition;
  int collapsed = 0;
  int not_collapsed = 0;
  int not_evaluable = 0;
  int not_applicable = 0;

  SHOAL_FIELDS(definition, collapsed, not_collapsed, not_evaluable, not_applicable)
};

struct StockVerdicts {
  std::string stock;
  ByDefinition<Verdict> verdicts;

  void list(Fields& fields) {
    fields("stock", stock);
    verdicts.list(fields);
  }
};

/// A stock's last state that can be judged, for one decline.
struct ProcessStatus {
  std::string stock;
  int decline = 0;  ///< percent
  double generation_time = missing;
  ProcessState status = ProcessState::not_applicable;
  std::optional<int> status_year;
  int collapses = 0;
  int years_collapsed = 0;
  double share_collapsed = missing;
  int years_not_evaluable = 0;
  std::optional<int> unjudged_fall_year;  ///< of an abrupt fall with no whole generation of data after it

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, decline, generation_time, status);
    if (status == ProcessState::not_applicable) return;
    SHOAL_LIST(fields, status_year, collapses, years_collapsed, share_collapsed, years_not_evaluable);
    fields.if_stored("unjudged_fall_year", unjudged_fall_year);
  }
};

struct Collapse {
  std::string stock;
  int decline = 0;
  int onset = 0;
  int duration = 0;
  int baseline_year = 0;
  double baseline = 0;
  double limit = 0;

  SHOAL_FIELDS(stock, decline, onset, duration, baseline_year, baseline, limit)
};

/// Two definitions, over the stocks and the years that both can judge.
struct DefinitionAgreement {
  std::string first;
  std::string second;
  int stocks = 0;
  double stocks_agreeing = missing;
  int years = 0;
  double years_agreeing = missing;

  SHOAL_FIELDS(first, second, stocks, stocks_agreeing, years, years_agreeing)
};

struct ProcessInYear {
  int decline = 0;
  ProcessState state = ProcessState::not_applicable;
  std::optional<int> baseline_year;  ///< of the latest collapse
  int events = 0;                    ///< collapses so far

  void list(Fields& fields) {
    const std::string percent = std::to_string(decline);
    fields("state" + percent, state);
    if (state == ProcessState::not_applicable) return;
    fields("baseline_year" + percent, baseline_year);
    fields("events" + percent, events);
  }
};

struct YearState {
  std::string stock;
  int year = 0;
  ProcessState state = ProcessState::not_applicable;  ///< for the first decline
  double biomass = missing;
  std::vector<ProcessInYear> processes;
  ByDefinition<std::optional<std::uint8_t>>
      collapsed;  ///< 1 or 0 under each other definition that can judge it

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, year, state, biomass);
    constexpr std::string_view prefix = "state";
    for (const std::string& name : fields.unread_names()) {
      if (name.starts_with(prefix)) processes.push_back({.decline = std::stoi(name.substr(prefix.size()))});
    }
    for (ProcessInYear& process : processes) process.list(fields);
    collapsed.list(fields);
  }
};

/// A Bmsy that was taken as a multiple of the precautionary reference point.
struct AssumedBmsy {
  std::string stock;
  double bpa = 0;
  double bmsy = 0;

  SHOAL_FIELDS(stock, bpa, bmsy)
};

struct ClassifyResult : Result {
  ClassifySettings settings;
  std::size_t stocks = 0;
  std::vector<DefinitionCount> definitions;
  std::vector<StockVerdicts> verdicts;
  std::vector<ProcessStatus> status;
  std::vector<Collapse> collapses;
  std::vector<DefinitionAgreement> agreement;
  std::vector<YearState> states;
  std::vector<AssumedBmsy> bmsy_from_bpa;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stocks, definitions, verdicts, status, collapses, agreement, states);
    fields.if_present("bmsy_from_bpa", bmsy_from_bpa);
    fields("left_out", left_out);
  }
};

/// `shoal classify`.
ClassifyResult classify(const Dataset& data, const ClassifySettings& settings = {},
                        const Context& context = {});

Output output_of(const ClassifyResult& result);

}  // namespace shoal
