#include "host/analyses/history/page.hpp"
#include "host/analyses/common/page_words.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

constexpr std::array groupings{std::pair("decade", &CollapseFrequency::decade),
                               std::pair("region", &CollapseFrequency::region),
                               std::pair("subregion", &CollapseFrequency::subregion)};

const CollapseFrequency& at_threshold(const HistoryResult& result) {
  return row_named(result.frequency, &CollapseFrequency::name, fmt::format("{}", result.settings.threshold));
}

TextCell group_p_cell(const char* heading, const std::optional<GroupTest>& test) {
  return TextCell(heading, test ? test->p : missing, shown_p).only_if(test.has_value());
}

std::string level_words(const std::string& level, const HistorySettings& settings) {
  if (level == "log_z") return definition_words("logz", {.log_z = settings.log_z});
  return fmt::format("biomass below {} of its mean", level);
}

std::vector<TextTable> history_tables(const HistoryResult& result) {
  TextTable levels{"Collapses, and P for a difference between groups"};
  for (const CollapseFrequency& row : result.frequency) {
    levels.add({{"collapse is", level_words(row.name, result.settings)},
                {"stocks collapsed", row.collapsed},
                group_p_cell("P for decades", row.decade),
                group_p_cell("P for regions", row.region),
                group_p_cell("P for subregions", row.subregion)});
  }
  TextTable closure{"History replayed with the fishery closed at low biomass"};
  for (const Replay& row : result.closure) {
    if (row.stocks.empty()) continue;
    closure.add({{"model", row.name},
                 {"stocks", row.stocks.size()},
                 {"replayed minimum over actual", row.mean_minimum_ratio},
                 {"actual collapses", row.collapsed.actual},
                 {"replayed collapses", row.collapsed.replayed},
                 {"mean change in catch", row.mean_catch_change, shown_percent}});
  }
  const CollapseFrequency& level = at_threshold(result);
  TextTable groups{"Collapses below " + level.name, TextTable::only_in_report};
  for (const auto& [grouping, member] : groupings) {
    for (const GroupCount& row : (level.*member).value_or(GroupTest()).counts)
      groups.add({{"by", Value(grouping)},
                  {"group", row.name},
                  {"collapsed", row.collapsed},
                  {"stocks", row.stocks}});
  }
  TextTable anatomy{"The years before each collapse or minimum", TextTable::only_in_report};
  for (const LeadUp& row : result.anatomy.stocks) {
    anatomy.add({{"stock", row.stock},
                 {"collapsed", row.collapsed},
                 {"year", row.year},
                 {"fishing rate", row.f},
                 {"production", row.sp},
                 {"biomass", row.actual},
                 {"without fishing", row.unfished}});
  }
  return {levels, closure, groups, anatomy};
}

/// Says which groupings differ in their frequency of collapse. It is empty if none could be tested.
std::string groups_sentence(const CollapseFrequency& level, double significance) {
  Names differing;
  Names others;
  for (const auto& [grouping, member] : groupings) {
    const double p = (level.*member).value_or(GroupTest()).p;
    if (present(p))
      (p <= significance ? differing : others).push_back(fmt::format("{}s (P = {})", grouping, shown_p(p)));
  }
  Names sentences;
  if (!differing.empty())
    sentences.push_back(
        fmt::format("At that level, collapses differ in frequency between {}.", in_words(differing)));
  if (!others.empty())
    sentences.push_back(fmt::format("At that level, no difference is shown between {}.", in_words(others)));
  return joined(sentences, " ");
}

std::string replay_sentence(const HistoryResult& result) {
  Names outcomes;
  for (const Replay& replay : result.closure) {
    outcomes.push_back(fmt::format("the {} model gives {}, and a change in total catch that averages {}",
                                   replay.name, replay.collapsed.replayed,
                                   shown_percent(replay.mean_catch_change)));
  }
  const Replay& first = result.closure.at(0);
  return fmt::format("{} replayed with the fishery closed at {} of mean biomass. Against {} in fact, {}.",
                     counted(first.stocks.size(), "stock") + agreeing(first.stocks.size(), " was", " were"),
                     result.settings.closure_limit, counted(first.collapsed.actual, "collapse"),
                     joined(outcomes, "; "));
}

Names history_conclusion(const HistoryResult& result) {
  const CollapseFrequency& level = at_threshold(result);
  Names conclusion{clean_text(fmt::format(
      "{} had {} at some time. {}", capitalised(share_in_words(level.collapsed, result.stocks, "stock")),
      level_words(level.name, result.settings), groups_sentence(level, result.settings.significance)))};
  const Anatomy& anatomy = result.anatomy;
  const std::string lead = counted(result.settings.lead, "year");
  if (anatomy.n.collapsed > 0 && anatomy.n.spared > 0) {
    const Contrast& fishing = anatomy.fishing_rate;
    const Contrast& production = anatomy.production;
    conclusion.push_back(
        fmt::format("In the {} before a collapse the fishing rate averaged {}, against {} before the minimum "
                    "of a stock that did not collapse (P = {}); production averaged {} against {} (P = {}). "
                    "These are associations.",
                    lead, shown(fishing.collapsed), shown(fishing.spared), shown_p(fishing.p),
                    shown(production.collapsed), shown(production.spared), shown_p(production.p)));
  }
  if (anatomy.n.collapsed > 0) {
    conclusion.push_back(fmt::format(
        "With no catch in the {} before, and production as it was, {} of {} would still have happened.", lead,
        anatomy.still_collapse_unfished, counted(anatomy.n.collapsed, "collapse")));
  }
  if (!result.closure.at(0).stocks.empty()) conclusion.push_back(replay_sentence(result));
  return conclusion;
}

Page history_page(const HistoryResult& result) {
  return {.title = fmt::format("Collapse history: {}", counted(result.stocks, "stock")),
          .conclusion = history_conclusion(result),
          .tables = history_tables(result),
          .method = {fmt::format("The analyses follow Essington et al. (2015). Groups were compared by a "
                                 "binomial deviance test. Fishing rate and surplus production in the {} "
                                 "before each collapse were compared by Welch's test with those before the "
                                 "minimum of each stock that stayed above {} of its mean. From the first "
                                 "year at or below {} of the mean, {} years were replayed with the fishery "
                                 "closed whenever biomass was that low: the production model keeps each "
                                 "year's actual production, and the growth model scales it with biomass.",
                                 counted(result.settings.lead, "year"), result.settings.spared,
                                 result.settings.closure_limit, result.settings.closure_years)}};
}

OutputFile frequency_file(const std::vector<CollapseFrequency>& frequency) {
  const auto is_grouped = [](const CollapseFrequency& level) {
    return level.decade || level.region || level.subregion;
  };
  return csv_file("frequency.csv", count_where(frequency, is_grouped) > 0, [&frequency](const TakeRow& take) {
    for (const CollapseFrequency& level : frequency) {
      for (const auto& [grouping, member] : groupings) {
        const GroupTest test = (level.*member).value_or(GroupTest());
        for (const GroupCount& group : test.counts) {
          take(Record{{{"level", level.name},
                       {"grouping", grouping},
                       {"group", group.name},
                       {"collapsed", group.collapsed},
                       {"stocks", group.stocks},
                       {"p", test.p},
                       {"p_as_published", test.p_as_published}}});
        }
      }
    }
  });
}

OutputFile replay_file(const std::vector<Replay>& closure) {
  const auto has_stocks = [](const Replay& replay) { return !replay.stocks.empty(); };
  return csv_file("replay.csv", count_where(closure, has_stocks) > 0, [&closure](const TakeRow& take) {
    for (const Replay& replay : closure) {
      for (const ReplayedStock& stock : replay.stocks) take(row_of({cell("model", replay.name), stock}));
    }
  });
}

OutputFile scaled_series_file(const std::vector<StockCourse>& series) {
  return csv_file("scaled_series.csv", !series.empty(), [&series](const TakeRow& take) {
    for (const StockCourse& stock : series) {
      for (int t = 0; t < std::ssize(stock.biomass); ++t) {
        if (!present(stock.biomass[t])) continue;
        take(Record{{{"stock", stock.stock},
                     {"year", stock.first_year + t},
                     {"b", stock.biomass[t]},
                     {"f", stock.fishing_rate.at(t)},
                     {"sp", stock.production.at(t)}}});
      }
    }
  });
}

}  // namespace

Output output_of(const HistoryResult& result) {
  return with_tables(presentation_of("history", result, history_page, history_figures),
                     {frequency_file(result.frequency), csv_file("anatomy.csv", result.anatomy.stocks),
                      csv_file("composites.csv", result.composites), replay_file(result.closure),
                      left_out_file(result), scaled_series_file(result.series)});
}

}  // namespace shoal
