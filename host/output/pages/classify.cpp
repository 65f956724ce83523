#include "shoal/classify.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

std::string spaced(const Value& name) {
  std::string result = name.text();
  std::replace(result.begin(), result.end(), '_', ' ');
  return result;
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
  const Figure blank{"definitions",
                     "Whether each stock ever collapsed, under each definition.",
                     {.x_label = "Definition", .panels = {{.x = {.categories = definitions}}}}};
  add_row_figures(figures, blank, labels_of(result.verdicts, &StockVerdicts::stock),
                  [&](Panel& panel, std::size_t row, double y) {
                    const auto& [names, verdicts] = result.verdicts[row].verdicts;
                    for (std::size_t d = 0; d < definitions.size(); ++d) {
                      const Verdict verdict = verdicts.at(
                          std::find(names->begin(), names->end(), definitions[d]) - names->begin());
                      const auto x = static_cast<double>(d);
                      panel.box(x - 0.45, y - 0.45, x + 0.45, y + 0.45,
                                {verdict_colour(verdict), spaced(name_of(verdict))});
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
            fmt::format("Each year's state under the process-based definition, for a decline of {}%.",
                        result.settings.declines.at(0)),
            std::move(chart));
}

std::vector<TextTable> classify_tables(const ClassifyResult& result) {
  TextTable definitions{"Stocks that ever collapsed", 40};
  for (const DefinitionCount& row : result.definitions) {
    definitions.add({{"definition", row.definition},
                     {"collapsed", row.collapsed},
                     {"did not", row.not_collapsed},
                     {"not evaluable", row.not_evaluable},
                     {"not applicable", row.not_applicable}});
  }
  TextTable status{"Present status by the process-based definition",
                   result.stocks <= 4 ? 12 : TextTable::only_in_report};
  for (const ProcessStatus& row : result.status) {
    const bool applies = row.status != ProcessState::not_applicable;
    status.add({{"stock", row.stock},
                {"decline, %", row.decline},
                {"status", row.status, spaced},
                TextCell("in", row.status_year).only_if(applies),
                TextCell("collapses", row.collapses).only_if(applies),
                TextCell("years collapsed", row.share_collapsed, shown_percent).only_if(applies),
                TextCell("not evaluable", row.years_not_evaluable).only_if(applies)});
  }
  TextTable collapses{"Collapses", TextTable::only_in_report};
  for (const Collapse& row : result.collapses) {
    collapses.add({{"stock", row.stock},
                   {"decline, %", row.decline},
                   {"onset", row.onset},
                   {"years", row.duration},
                   {"baseline year", row.baseline_year},
                   {"baseline", row.baseline}});
  }
  TextTable agreement{"Where the definitions agree", TextTable::only_in_report};
  for (const DefinitionAgreement& row : result.agreement) {
    agreement.add({{"definition", row.first},
                   {"and", row.second},
                   {"stocks", row.stocks},
                   {"agree", row.stocks_agreeing, shown_percent},
                   {"years", row.years},
                   {"agree", row.years_agreeing, shown_percent}});
  }
  return {definitions, status, collapses, agreement};
}

Names classify_conclusion(const ClassifyResult& result) {
  std::vector<std::pair<double, std::string>> shares;
  for (const DefinitionCount& row : result.definitions) {
    const double judged = row.collapsed + row.not_collapsed;
    if (judged > 0) shares.emplace_back(row.collapsed / judged, row.definition);
  }
  if (shares.empty()) return {};
  const auto [lowest, highest] = std::minmax_element(shares.begin(), shares.end());
  Names conclusion{fmt::format("Under every definition that applies, {} of the stocks collapsed.",
                               shown_percent(lowest->first))};
  if (lowest->first != highest->first) {
    conclusion = {fmt::format(
        "The share of stocks that ever collapsed depends on the definition: from {} under {} to {} under {}.",
        shown_percent(lowest->first), lowest->second, shown_percent(highest->first), highest->second)};
  }
  const DefinitionCount& first = result.definitions.front();
  if (static_cast<std::size_t>(first.not_applicable) == result.stocks) return conclusion;
  const int still = count_where(result.status, [&](const ProcessStatus& row) {
    return row.decline == result.settings.declines.at(0) && row.status == ProcessState::collapsed;
  });
  conclusion.push_back(
      fmt::format("By {}, {} collapsed at some time, and {} in the last year that can be judged.",
                  first.definition, counted(first.collapsed, "stock"), still));
  return conclusion;
}

Page classify_page(const ClassifyResult& result) {
  return {.title = fmt::format("Collapse under every definition: {}", counted(result.stocks, "stock")),
          .conclusion = classify_conclusion(result),
          .tables = classify_tables(result)};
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
       left_out_file(result)});
}

}  // namespace shoal
