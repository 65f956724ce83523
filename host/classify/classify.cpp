#include "host/classify/classify.hpp"

#include "host/config/config.hpp"
#include "host/randomization/plan.hpp"

namespace shoal {
namespace {

using kernels::Flag;
using kernels::ProcessYear;
using kernels::State;

constexpr const char* not_applicable = "not_applicable";

std::string state_name(State state) {
  return std::array{"not_evaluable",     "not_collapsed", "temporary_fluctuation",
                    "gradual_depletion", "collapsed",     "potentially_recovered"}[static_cast<int>(state)];
}

/// Whether the stock ever collapsed.
Flag overall(const std::vector<Flag>& flags) {
  for (const Flag flag : {Flag::yes, Flag::no}) {
    if (std::find(flags.begin(), flags.end(), flag) != flags.end()) return flag;
  }
  return Flag::not_evaluable;
}

std::string verdict_name(const Judgement& judgement) {
  return !judgement.lacks.empty() ? not_applicable
                                  : std::array{"not_collapsed", "collapsed",
                                               "not_evaluable"}[static_cast<int>(overall(judgement.flags))];
}

class Classification {
 public:
  explicit Classification(const Config& config) : config_(config) {}

  void add(const Stock& stock) {
    const ReferencePoints points = reference_points(stock, config_);
    const std::vector<Judgement>& judgements = judgements_.emplace_back(judge(stock, points, config_));
    std::vector<Json> years(stock.biomass.size(), Json::object());
    for (int t = 0; t < std::ssize(years); ++t) {
      with_room(years[t]).update({{"stock", stock.name},
                                  {"year", stock.first_year + t},
                                  {"state", not_applicable},
                                  {"biomass", stock.biomass[t]}});
    }
    Json verdicts{{"stock", stock.name}};
    for (const Judgement& judgement : judgements) {
      verdicts[judgement.definition] = verdict_name(judgement);
      if (judgement.definition.starts_with("process")) {
        add_process(stock, judgement, points.generation_time, years);
        continue;
      }
      for (std::size_t t = 0; t < years.size(); ++t) {
        const Flag flag = judgement.flags.empty() ? Flag::not_evaluable : judgement.flags[t];
        years[t][judgement.definition] = flag == Flag::not_evaluable ? Json() : Json(static_cast<int>(flag));
      }
    }
    verdicts_.push_back(std::move(verdicts));
    for (Json& year : years) {
      year["state"] = Json(year[fmt::format("state{}", config_.numbers("classify.declines").front())]);
      states_.push_back(std::move(year));
    }
  }

  void report(Result& result) {
    result.add_table("definitions", definition_rows(result.warnings));
    result.add_table("verdicts", verdicts_);
    result.add_table("status", status_);
    result.add_table("collapses", collapses_);
    result.add_table("agreement", agreement_rows());
    result.add_table("states", std::move(states_));
  }

 private:
  void add_process(const Stock& stock, const Judgement& judgement, double generation_time,
                   std::vector<Json>& years) {
    const std::string percent = judgement.definition.substr(std::string_view("process").size());
    const auto year_of = [&](int index) { return index < 0 ? Json() : Json(stock.first_year + index); };
    Json status{{"stock", stock.name},
                {"decline", std::stoi(percent)},
                {"generation_time", generation_time},
                {"status", not_applicable}};
    if (!judgement.lacks.empty()) {
      for (Json& year : years) year["state" + percent] = not_applicable;
      status_.push_back(status);
      return;
    }
    const kernels::Definition definition = parse_definition(judgement.definition, generation_time, config_);
    const std::vector<ProcessYear> states = kernels::process_states(stock.biomass, definition);
    int last_evaluable = -1;
    for (int t = 0; t < std::ssize(states); ++t) {
      const ProcessYear& year = states[t];
      years[t].update({{"state" + percent, state_name(year.state)},
                       {"baseline_year" + percent, year_of(year.baseline)},
                       {"events" + percent, year.collapses}});
      if (year.state != State::not_evaluable) last_evaluable = t;
      if (year.onset != t) continue;
      const auto duration = std::count_if(states.begin(), states.end(), [&](auto& each) {
        return each.onset == t && each.state == State::collapsed;
      });
      collapses_.push_back({{"stock", stock.name},
                            {"decline", std::stoi(percent)},
                            {"onset", year_of(t)},
                            {"duration", duration},
                            {"baseline_year", year_of(year.baseline)},
                            {"baseline", stock.biomass[year.baseline]},
                            {"limit", definition.level * stock.biomass[year.baseline]}});
    }
    const auto collapsed = std::count(judgement.flags.begin(), judgement.flags.end(), Flag::yes);
    status.update(
        {{"status", state_name(last_evaluable < 0 ? State::not_evaluable : states[last_evaluable].state)},
         {"status_year", year_of(last_evaluable)},
         {"collapses", states.back().collapses},
         {"years_collapsed", collapsed},
         {"share_collapsed",
          static_cast<double>(collapsed) / static_cast<double>(present_values(stock.biomass).size())},
         {"years_not_evaluable",
          std::count(judgement.flags.begin(), judgement.flags.end(), Flag::not_evaluable)}});
    status_.push_back(status);
  }

  Json definition_rows(Warnings& warnings) const {
    Json rows = Json::array();
    std::map<std::string, std::vector<std::string>> lacking;
    for (std::size_t d = 0; d < judgements_.front().size(); ++d) {
      const std::string& name = judgements_.front()[d].definition;
      Json row{{"definition", name},
               {"collapsed", 0},
               {"not_collapsed", 0},
               {"not_evaluable", 0},
               {not_applicable, 0}};
      for (const std::vector<Judgement>& stock : judgements_) {
        Json& count = row[verdict_name(stock[d])];
        count = count.get<int>() + 1;
        std::vector<std::string>& names = lacking[stock[d].lacks];
        if (names.empty() || names.back() != name) names.push_back(name);
      }
      rows.push_back(std::move(row));
    }
    lacking.erase("");
    for (const auto& [input, names] : lacking) {
      const bool is_series = input == "biomass" || input == "catch";
      warnings.push_back(fmt::format(
          "{}: not applicable to stocks without {}{}", listing(names), input,
          is_series ? ""
                    : fmt::format(". Give it as a column, in --stock-table, or with --set {}=VALUE", input)));
    }
    return rows;
  }

  /// For each pair of definitions, over the stocks and the years that both can judge.
  [[nodiscard]] Json agreement_rows() const {
    Json rows = Json::array();
    for (std::size_t a = 0; a < judgements_.front().size(); ++a) {
      for (std::size_t b = a + 1; b < judgements_.front().size(); ++b) {
        std::array<int, 2> stocks{};  // judged by both, and alike
        std::array<int, 2> years{};
        const auto compare = [](Flag first, Flag second, std::array<int, 2>& counts) {
          if (first == Flag::not_evaluable || second == Flag::not_evaluable) return;
          counts = {counts[0] + 1, counts[1] + (first == second ? 1 : 0)};
        };
        for (const std::vector<Judgement>& stock : judgements_) {
          compare(overall(stock[a].flags), overall(stock[b].flags), stocks);
          for (std::size_t t = 0; t < std::min(stock[a].flags.size(), stock[b].flags.size()); ++t)
            compare(stock[a].flags[t], stock[b].flags[t], years);
        }
        if (stocks[0] == 0) continue;
        rows.push_back({{"first", judgements_.front()[a].definition},
                        {"second", judgements_.front()[b].definition},
                        {"stocks", stocks[0]},
                        {"stocks_agreeing", 1.0 * stocks[1] / stocks[0]},
                        {"years", years[0]},
                        {"years_agreeing", 1.0 * years[1] / years[0]}});
      }
    }
    return rows;
  }

  const Config& config_;
  std::vector<std::vector<Judgement>> judgements_;  ///< [stock][definition]
  Json states_ = Json::array();
  Json verdicts_ = Json::array();
  Json status_ = Json::array();
  Json collapses_ = Json::array();
};

}  // namespace

std::string classify_problem(const Stock& stock, const Config& config) {
  const int min_years = small_integer(config, "classify.min_years");
  if (stock.biomass_kind != BiomassKind::none) return biomass_problem(stock, min_years);
  return std::ssize(present_values(stock.catches)) < min_years
             ? fmt::format("no biomass, and fewer than {} years of catch", min_years)
             : "";
}

Result classify_stocks(const std::vector<Stock>& stocks, const Config& config) {
  Result result;
  note_assessments(stocks, result.warnings);
  Classification classification(config);
  LeftOut left_out;
  const std::vector<const Stock*> usable = usable_stocks(
      stocks, [&](const Stock& stock) { return classify_problem(stock, config); }, "classify.min_years",
      left_out);
  for (const Stock* stock : usable) classification.add(*stock);
  result.summary["stocks"] = usable.size();
  classification.report(result);
  left_out.report(result);
  return result;
}

}  // namespace shoal
