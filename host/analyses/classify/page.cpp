#include "shoal/classify.hpp"

#include "host/analyses/common/page_words.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"

namespace shoal {
namespace {

std::string in_plain_words(const std::string& definition, const ClassifyResult& result) {
  return definition_words(definition, result.settings.definitions);
}

const char* verdict_words(Verdict verdict) {
  switch (verdict) {
    case Verdict::collapsed: return "collapsed";
    case Verdict::not_collapsed: return "did not";
    case Verdict::not_evaluable: return "cannot be judged";
    case Verdict::not_applicable: return "lacks an input";
  }
  SHOAL_UNREACHABLE();
}

const char* verdict_colour(Verdict verdict) {
  switch (verdict) {
    case Verdict::collapsed: return colour::red;
    case Verdict::not_collapsed: return colour::sky;
    case Verdict::not_evaluable: return colour::grey;
    case Verdict::not_applicable: return "#f0f0f0";
  }
  SHOAL_UNREACHABLE();
}

Style state_style(ProcessState state) {
  const auto style = [&](const char* paint, Symbol symbol) {
    return Style{.colour = paint, .legend = spaced(name_of(state)), .symbol = symbol, .size = 0.55};
  };
  switch (state) {
    case ProcessState::not_collapsed: return style(colour::blue, Symbol::circle);
    case ProcessState::collapsed: return style(colour::red, Symbol::square);
    case ProcessState::potentially_recovered: return style(colour::green, Symbol::triangle);
    case ProcessState::temporary_fluctuation: return style(colour::orange, Symbol::diamond);
    case ProcessState::gradual_depletion: return style(colour::purple, Symbol::diamond);
    case ProcessState::not_evaluable:
    case ProcessState::not_applicable: return style(colour::grey, Symbol::circle);
  }
  SHOAL_UNREACHABLE();
}

void add_verdict_grid(Figures& figures, const ClassifyResult& result) {
  const Names definitions = labels_of(result.definitions, &DefinitionCount::definition);
  const Names words =
      labels_of(definitions, [&](const std::string& name) { return in_plain_words(name, result); });
  const Figure blank{"definitions",
                     "Whether each stock ever collapsed, under each definition.",
                     {.x_label = "Definition", .panels = {{.x = {.categories = words}}}}};
  add_row_figures(figures, blank, labels_of(result.verdicts, &StockVerdicts::stock),
                  [&](Panel& panel, std::size_t row, double y) {
                    const auto& [names, verdicts] = result.verdicts[row].verdicts;
                    for (std::size_t d = 0; d < definitions.size(); ++d) {
                      const Verdict verdict = verdicts.at(
                          std::find(names->begin(), names->end(), definitions[d]) - names->begin());
                      const auto x = static_cast<double>(d);
                      panel.box(x - 0.45, y - 0.45, x + 0.45, y + 0.45,
                                {verdict_colour(verdict), verdict_words(verdict)});
                    }
                  });
}

void add_state_series(Figures& figures, const ClassifyResult& result) {
  Chart chart{.x_label = "Year", .y_label = "Biomass (the input's unit)", .columns = 2, .panel_height = 70};
  for (const auto& years : grouped(result.states, &YearState::stock)) {
    const Values biomass = column_of(years, &YearState::biomass);
    if (present_values(biomass).empty()) continue;
    Panel& panel = chart.panels.emplace_back(yearly_panel(years.front()->stock));
    panel.line(column_of(years, &YearState::year), biomass, {colour::pale_grey});
    for (const auto& rows : grouped(years, &YearState::state))
      panel.points(column_of(rows, &YearState::year), column_of(rows, &YearState::biomass),
                   state_style(rows.front()->state));
  }
  add_paged(figures, "states",
            fmt::format("Each year's state under the definition of a lasting fall of {}%.",
                        result.settings.declines.at(0)),
            std::move(chart));
}

std::vector<TextTable> classify_tables(const ClassifyResult& result) {
  TextTable definitions{"Stocks that ever collapsed", 40};
  for (const DefinitionCount& row : result.definitions) {
    definitions.add({{"definition", in_plain_words(row.definition, result)},
                     TextCell("its key", row.definition).if_room(),
                     {"collapsed", row.collapsed},
                     {"did not", row.not_collapsed},
                     {"cannot be judged", row.not_evaluable},
                     {"lacks an input", row.not_applicable}});
  }
  TextTable status{"Latest status that can be judged, by the definition of a lasting fall",
                   result.stocks <= 4 ? 12 : TextTable::only_in_report};
  for (const ProcessStatus& row : result.status) {
    const bool applies = row.status != ProcessState::not_applicable;
    status.add(
        {{"stock", row.stock},
         {"fall, %", row.decline},
         {"status", row.status, spaced},
         TextCell("in", row.status_year).only_if(applies),
         TextCell("collapses", row.collapses).only_if(applies),
         TextCell("years collapsed", row.share_collapsed, shown_percent).only_if(applies).if_room(),
         TextCell("years not judged", row.years_not_evaluable).only_if(applies).if_room(),
         TextCell("unjudged fall in", row.unjudged_fall_year).only_if(row.unjudged_fall_year.has_value())});
  }
  TextTable collapses{"Collapses", TextTable::only_in_report};
  for (const Collapse& row : result.collapses) {
    collapses.add({{"stock", row.stock},
                   {"fall, %", row.decline},
                   {"began in", row.onset},
                   {"years", row.duration},
                   {"peak before it in", row.baseline_year},
                   {"biomass then", row.baseline}});
  }
  TextTable agreement{"Where the definitions agree", TextTable::only_in_report};
  for (const DefinitionAgreement& row : result.agreement) {
    agreement.add({{"definition", in_plain_words(row.first, result)},
                   {"and", in_plain_words(row.second, result)},
                   {"stocks", row.stocks},
                   {"agree", row.stocks_agreeing, shown_percent},
                   {"years", row.years},
                   {"agree", row.years_agreeing, shown_percent}});
  }
  return {definitions, status, collapses, agreement};
}

std::string spread_sentence(const ClassifyResult& result) {
  std::vector<DefinitionCount> judging = result.definitions;
  std::erase_if(judging, [](const DefinitionCount& row) { return row.collapsed + row.not_collapsed == 0; });
  if (judging.empty()) return "No definition can judge any stock.";
  if (result.stocks == 1) {
    const int collapsed = count_where(judging, [](const DefinitionCount& row) { return row.collapsed > 0; });
    return fmt::format("The stock collapsed under {} that can judge it.",
                       share_in_words(collapsed, judging.size(), "definition"));
  }
  const auto share = [](const DefinitionCount& row) {
    return row.collapsed / static_cast<double>(row.collapsed + row.not_collapsed);
  };
  judging = sorted_by(judging, share);
  const DefinitionCount& fewest = judging.front();
  const DefinitionCount& most = judging.back();
  if (share(fewest) == share(most))
    return fmt::format("Under every definition, {} of the stocks that it can judge collapsed.",
                       shown_percent(share(most)));
  return fmt::format(
      "Of the stocks that can be judged, the share that ever collapsed depends on the definition: from {} "
      "({}) to {} ({}).",
      shown_percent(share(fewest)), in_plain_words(fewest.definition, result), shown_percent(share(most)),
      in_plain_words(most.definition, result));
}

/// Summarises the results under the first process-based definition.
Names lasting_fall_sentences(const ClassifyResult& result) {
  const DefinitionCount& first = result.definitions.at(0);
  const std::string definition = in_plain_words(first.definition, result);
  const StockNames names(result);
  int still_collapsed = 0;
  Names too_recent;
  for (const ProcessStatus& row : result.status) {
    if (row.decline != result.settings.declines.at(0)) continue;
    if (row.status == ProcessState::collapsed) ++still_collapsed;
    if (row.unjudged_fall_year && row.collapses == 0)
      too_recent.push_back(fmt::format("{} ({})", names.label(row.stock), *row.unjudged_fall_year));
  }
  const int judged = first.collapsed + first.not_collapsed;
  Names sentences;
  if (judged > 0) {
    sentences.push_back(fmt::format(
        "{} that can be judged had {}; {} had not recovered by the last year that can be.",
        capitalised(share_in_words(first.collapsed, judged, "stock")), definition, still_collapsed));
  } else if (first.not_evaluable > 0) {
    sentences.push_back(fmt::format(
        "No stock can be judged for {}, which takes a whole generation of data after it.", definition));
  }
  if (!too_recent.empty()) {
    sentences.push_back(
        fmt::format("{} fell by that much too recently, or too near a gap, to say whether it lasts: {}.",
                    counted(too_recent.size(), "stock"), in_words(too_recent)));
  }
  return sentences;
}

Names classify_conclusion(const ClassifyResult& result) {
  Names conclusion = lasting_fall_sentences(result);
  conclusion.insert(conclusion.begin(), spread_sentence(result));
  return conclusion;
}

Names bpa_notes(const ClassifyResult& result) {
  if (result.bmsy_from_bpa.empty()) return {};
  return {fmt::format("For {}, Bmsy was taken as {:g} times Bpa, which is only a rule of thumb.",
                      counted(result.bmsy_from_bpa.size(), "stock"), result.settings.bpa_ratio)};
}

Page classify_page(const ClassifyResult& result) {
  return {.title = fmt::format("Collapse under every definition: {}", counted(result.stocks, "stock")),
          .conclusion = classify_conclusion(result),
          .tables = classify_tables(result),
          .notes = bpa_notes(result),
          .method = {fmt::format("A fall is abrupt if biomass drops by that percentage from its peak "
                                 "within {} years or {:g} generations, whichever is longer. It is lasting "
                                 "if mean biomass over the next generation is as low (Yletyinen et al. "
                                 "2018), so a fall in the last generation of a series cannot be judged "
                                 "yet. The definitions by mean biomass and its logarithm follow Essington "
                                 "et al. (2015), and that by catch after its peak Froese and Kesner-Reyes "
                                 "(2002).",
                                 result.settings.definitions.lookback_years,
                                 result.settings.definitions.lookback_generations)}};
}

Figures classify_figures(const ClassifyResult& result) {
  Figures figures;
  add_verdict_grid(figures, result);
  add_state_series(figures, result);
  return figures;
}

}  // namespace

Output output_of(const ClassifyResult& result) {
  return with_tables(
      presentation_of("classify", result, classify_page, classify_figures),
      {csv_file("definitions.csv", result.definitions), csv_file("verdicts.csv", result.verdicts),
       csv_file("status.csv", result.status), csv_file("collapses.csv", result.collapses),
       csv_file("agreement.csv", result.agreement), csv_file("states.csv", result.states),
       csv_file("bmsy_from_bpa.csv", result.bmsy_from_bpa), left_out_file(result)});
}

}  // namespace shoal
