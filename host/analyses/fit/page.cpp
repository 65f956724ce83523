#include "host/analyses/fit/page.hpp"

#include "host/report/presentation.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

std::string fit_sentence(const FitTable& table) {
  const auto spread = [&](double StockFit::*member) {
    const std::vector<double> values = present_values(column_of(table.rows, member));
    if (values.size() == 1) return shown(values.front());
    return fmt::format("{} to {} (median {})", shown(quantile(values, 0)), shown(quantile(values, 1)),
                       shown(quantile(values, 0.5)));
  };
  if (present_values(column_of(table.rows, &StockFit::sigma)).empty())
    return "No stock could be fitted; the table says why.";
  return fmt::format(
      "The fitted spread σ is {}, and the exponent β is {}. A higher β means longer runs of good "
      "and bad years; from a few decades it is only a rough estimate.",
      spread(&StockFit::sigma), spread(&StockFit::beta));
}

Page fit_page(const FitResult& result) {
  TextTable table{.terminal_rows = 100};
  for (const StockFit& row : result.table.rows) {
    table.add({{"stock", row.stock},
               TextCell("years", row.years).if_room(),
               TextCell("minimum over the mean", row.minimum).if_room(),
               {"fitted years", row.fit_years},
               {"spread σ", row.sigma},
               {"exponent β", row.beta},
               TextCell("standard error of β", row.beta_se).if_room(),
               {"lag-1 φ", row.phi},
               {"mortality M", row.mortality},
               {"why not fitted", row.not_fitted}});
  }
  return {.title = fmt::format("Natural variability: {} fitted of {}, {}", result.fits.size(),
                               counted(table.total_rows, "stock"), preset_phrase(result.settings)),
          .conclusion = {fit_sentence(result.table)},
          .tables = {table},
          .notes = {fmt::format("To keep the table that {} takes in place of the series, send this command's "
                                "output to a file, or use {}.",
                                command_line("run"), option("--out"))},
          .method = {fmt::format("As in Essington et al. (2015), with shoal's {}, each stock's catch was "
                                 "added back to its yearly {}. σ is the standard deviation of the "
                                 "logarithm of that, β its multiple-segment spectral exponent (Miramontes "
                                 "and Rohani 2002), and φ its lag-1 autocorrelation.",
                                 preset_phrase(result.settings), name_of(result.settings.model))}};
}

void take_fits(const FitTable& table, const TakeRow& take) {
  const Value rows = table.to_value();
  for (const Value& row : rows.list()) take(row.record());
}

}  // namespace

OutputFile fit_table_file(const FitTable& table) {
  const auto own_rows = [&table](const TakeRow& take) { take_fits(table, take); };
  if (!table.rows.empty()) return csv_file("fits.csv", true, own_rows);
  // An empty table still needs a header, whose columns come from a blank row.
  const auto blank_row = [&table](const TakeRow& take) {
    take_fits({.settings = table.settings, .rows = {StockFit()}}, take);
  };
  return {.name = "fits.csv", .rows = blank_row};
}

Output output_of(const FitResult& result) {
  return with_tables(presentation_of("fit", result, fit_page),
                     {fit_table_file(result.table), left_out_file(result)});
}

}  // namespace shoal
