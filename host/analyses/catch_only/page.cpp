// The reports of COM-SIR, SSCOM, mPRM and their ensemble.
#include "shoal/catch_only.hpp"

#include "host/analyses/catch_only/page_depletion.hpp"
#include "host/analyses/common/page_exploitation.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

constexpr std::size_t most_terminal_estimates = 40;

const char* estimate_word(CatchOnlyMethod method) {
  return method == CatchOnlyMethod::sscom ? "mean" : "median";
}

std::string whole_draws(const Value& draws) {
  return present(draws.number()) ? with_commas(static_cast<std::uint64_t>(draws.number())) : "n/a";
}

TextCell effective_draws_cell(const StockStatus& row) {
  TextCell cell("effective draws", row.effective_draws, whole_draws);
  if (row.has_few_draws()) cell.footnote = "Too few effective draws to rely on.";
  return cell.only_if(present(row.effective_draws));
}

Names one_status_conclusion(const StockStatus& stock, const std::string& name) {
  Names conclusion{fmt::format(
      "From its catches, the B/Bmsy of {} in {} is estimated as {} (95% interval: {} to {}): {}.", name,
      stock.last_year, shown(stock.b_over_bmsy), shown(stock.b_over_bmsy_low), shown(stock.b_over_bmsy_high),
      class_in_range(stock.b_over_bmsy, stock.b_over_bmsy_low, stock.b_over_bmsy_high,
                     estimate_word(stock.method)))};
  if (!present(stock.effective_draws)) return conclusion;
  conclusion.push_back(fmt::format(
      "That rests on {}{}.", counted(static_cast<std::uint64_t>(stock.effective_draws), "effective draw"),
      stock.has_few_draws() ? ", which is too few to rely on" : ""));
  return conclusion;
}

std::string few_draws_sentence(std::size_t few, std::size_t stocks) {
  return fmt::format("For {} a sample has too few effective draws to rely on.",
                     share_in_words(few, stocks, "stock"));
}

Names several_statuses_conclusion(const std::vector<StockStatus>& stocks) {
  const int unsure = count_where(stocks, [](const StockStatus& row) {
    return spans_classes(row.b_over_bmsy_low, row.b_over_bmsy_high);
  });
  Names conclusion{fmt::format(
      "By their {} B/Bmsy in the last year, the stocks are {}. For {} the 95% interval reaches into "
      "another class.",
      estimate_word(stocks.at(0).method), class_counts(stocks, &StockStatus::status),
      share_in_words(unsure, stocks.size(), "stock"))};
  const int few = count_where(stocks, std::mem_fn(&StockStatus::has_few_draws));
  if (few > 0) conclusion.push_back(few_draws_sentence(few, stocks.size()));
  return conclusion;
}

Page status_page(const CatchOnlyEstimates& result, std::string title, const std::string& method) {
  const std::vector<StockStatus>& stocks = result.stocks;
  TextTable table{.terminal_rows = most_terminal_estimates};
  for (const StockStatus& row : stocks) {
    table.add(
        {{"stock", row.stock},
         TextCell("resilience", row.resilience).if_room(),
         TextCell("species group", row.species_group).if_room(),
         TextCell("year", row.last_year).if_room(),
         {"B/Bmsy", row.b_over_bmsy},
         TextCell("median", row.b_over_bmsy_median).only_if(row.method == CatchOnlyMethod::sscom).if_room(),
         {"95% from", row.b_over_bmsy_low},
         {"to", row.b_over_bmsy_high},
         {"exploited", row.status},
         TextCell("MSY", row.msy).if_room(),
         effective_draws_cell(row)});
  }
  Names conclusion = stocks.size() == 1
                         ? one_status_conclusion(stocks[0], StockNames(result).in_full(stocks[0].stock))
                         : several_statuses_conclusion(stocks);
  conclusion.emplace_back(catch_only_caveat);
  return {.title = std::move(title),
          .conclusion = conclusion,
          .tables = {table},
          .method = {method, class_limits_sentence()}};
}

Page com_sir_page(const ComSirResult& result) {
  const ComSirSampling& sampling = result.settings.sampling;
  Page page = status_page(
      result,
      fmt::format("COM-SIR: {}, {}", counted(result.stocks.size(), "stock"), counted(sampling.draws, "draw")),
      fmt::format(
          "This is the method of Vasconcellos and Cochrane (2005), with the priors of Rosenberg et al. "
          "(2014). A Schaefer stock starts unfished, and its harvest rate rises while biomass is above an "
          "economic equilibrium. Each draw from the priors was weighted by how well it predicts the "
          "catches, with a lognormal error of {}. The estimates are weighted medians.",
          sampling.catch_sd));
  page.notes = {"The model has no process error, so its intervals are too narrow."};
  return page;
}

Page sscom_page(const SscomResult& result) {
  const SscomSampling& sampling = result.settings.sampling;
  Page page = status_page(
      result,
      fmt::format("SSCOM: {}, {} of {}", counted(result.stocks.size(), "stock"),
                  counted(sampling.chains, "chain"), counted(sampling.sweeps, "sweep")),
      "This is the state-space model of Thorson et al. (2013), with the priors of Rosenberg et al. (2014). "
      "Schaefer biomass and the effort that follows it both have lognormal errors. The posterior was sampled "
      "by Metropolis steps, without the first fifth of each chain. B/Bmsy is its mean, and MSY its median.");
  page.notes = {"SSCOM seldom finds a stock overexploited, even when an assessment does."};
  return page;
}

Page mprm_page(const MprmResult& result) {
  Page page = status_page(
      result, fmt::format("mPRM: {}", counted(result.stocks.size(), "stock")),
      "After Costello et al. (2012), as Rosenberg et al. (2014) varied it, log B/Bmsy was predicted from ten "
      "features of the catch series and the species group, by a regression on assessed stocks. The interval "
      "is that of a new stock: 1.96 residual standard deviations either way.");
  if (!result.credit.empty()) page.notes = {"Model: " + result.credit};
  return page;
}

template <class OwnResult>
Figures status_figures(const OwnResult& result) {
  std::vector<YieldRange> yields;
  yields.reserve(result.stocks.size());
  for (const StockStatus& stock : result.stocks) yields.push_back({stock.msy, stock.msy_low, stock.msy_high});
  const char* interval = "95% interval";
  return depletion_figures(result.years, yields,
                           {estimate_word(result.stocks.at(0).method), interval, interval});
}

template <class OwnResult>
Output status_output(const char* command, const OwnResult& result, Page (*page)(const OwnResult&)) {
  return with_tables(
      presentation_of(command, result, page, status_figures<OwnResult>),
      {csv_file("stocks.csv", result.stocks), csv_file("years.csv", result.years), left_out_file(result)});
}

std::string ensemble_sentence(const EnsembleResult& result) {
  const std::vector<EnsembleYear>& stocks = result.stocks;
  if (stocks.size() == 1) {
    const EnsembleYear& stock = stocks[0];
    return fmt::format("From its catches, the B/Bmsy of {} in {} is estimated as {} ({} give {} to {}): {}.",
                       StockNames(result).in_full(stock.stock), stock.year, shown(stock.b_over_bmsy),
                       in_words(stock.methods), shown(stock.lowest), shown(stock.highest),
                       class_in_range(stock.b_over_bmsy, stock.lowest, stock.highest, "ensemble"));
  }
  const int disputed =
      count_where(stocks, [](const EnsembleYear& row) { return spans_classes(row.lowest, row.highest); });
  return fmt::format(
      "By the ensemble in the last year, the stocks are {}. The methods differ on the class of {}.",
      class_counts(stocks, &EnsembleYear::status), share_in_words(disputed, stocks.size(), "stock"));
}

TextTable members_table(const std::vector<StockStatus>& members) {
  TextTable table{"Each method", members.size() <= most_terminal_estimates ? most_terminal_estimates
                                                                           : TextTable::only_in_report};
  for (const StockStatus& row : members) {
    table.add({{"stock", row.stock},
               {"method", row.method},
               {"B/Bmsy", row.b_over_bmsy},
               {"95% from", row.b_over_bmsy_low},
               {"to", row.b_over_bmsy_high},
               TextCell("MSY", row.msy).only_if(present(row.msy)).if_room(),
               effective_draws_cell(row)});
  }
  return table;
}

Page ensemble_page(const EnsembleResult& result) {
  TextTable table{.terminal_rows = most_terminal_estimates};
  for (const EnsembleYear& row : result.stocks) {
    std::vector<TextCell> cells{{"stock", row.stock},
                                TextCell("year", row.year).if_room(),
                                {"B/Bmsy", row.b_over_bmsy},
                                {"exploited", row.status}};
    for (std::size_t i = 0; i < catch_only_methods.size(); ++i)
      cells.emplace_back(name_of(catch_only_methods[i]), row.members[i]);
    table.add(cells);
  }
  Names conclusion{ensemble_sentence(result)};
  std::vector<StockStatus> unsure = result.members;
  std::erase_if(unsure, std::not_fn(&StockStatus::has_few_draws));
  if (!unsure.empty())
    conclusion.push_back(
        few_draws_sentence(grouped(unsure, &StockStatus::stock).size(), result.stocks.size()));
  conclusion.emplace_back(catch_only_caveat);
  return {
      .title = fmt::format("Catch-only ensemble: {}", counted(result.stocks.size(), "stock")),
      .conclusion = conclusion,
      .tables = {table, members_table(result.members)},
      .notes = {"The range of the methods is no confidence interval."},
      .method = {
          "This is the plain ensemble of Anderson et al. (2017): in each year, the geometric mean of B/Bmsy "
          "by catch-MSY (Martell and Froese 2013), COM-SIR (Vasconcellos and Cochrane 2005), SSCOM "
          "(Thorson et al. 2013) and mPRM (Costello et al. 2012). It takes those that have a result, and "
          "needs two.",
          class_limits_sentence()}};
}

Figures ensemble_figures(const EnsembleResult& result) {
  constexpr std::array colours{colour::orange, colour::green, colour::purple, colour::sky};
  Chart chart = small_panels("Year", ratio_label);
  for (const auto& rows : grouped(result.years, &EnsembleYear::stock)) {
    const Values years = column_of(rows, &EnsembleYear::year);
    Panel& panel = chart.panels.emplace_back(yearly_panel(rows.front()->stock));
    for (std::size_t i = 0; i < catch_only_methods.size(); ++i) {
      const Values ratios = column_of(rows, [&](const EnsembleYear* row) { return row->members[i]; });
      if (present_values(ratios).empty()) continue;
      panel.line(years, ratios,
                 {.colour = colours.at(i), .legend = name_of(catch_only_methods[i]), .size = 0.6});
    }
    panel.line(years, column_of(rows, &EnsembleYear::b_over_bmsy),
               {.colour = colour::blue, .legend = "ensemble", .size = 1.4});
    mark_reference_ratios(panel);
  }
  Figures figures;
  add_paged(figures, "status", "B/Bmsy through time, by each method and by their geometric mean.",
            std::move(chart));
  return figures;
}

}  // namespace

Output output_of(const ComSirResult& result) {
  return status_output("data-poor com-sir", result, com_sir_page);
}
Output output_of(const SscomResult& result) { return status_output("data-poor sscom", result, sscom_page); }
Output output_of(const MprmResult& result) { return status_output("data-poor mprm", result, mprm_page); }

Output output_of(const EnsembleResult& result) {
  return with_tables(presentation_of("data-poor ensemble", result, ensemble_page, ensemble_figures),
                     {csv_file("stocks.csv", result.stocks), csv_file("members.csv", result.members),
                      csv_file("years.csv", result.years), left_out_file(result)});
}

}  // namespace shoal
