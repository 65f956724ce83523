#include "host/output/pages/fit.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

Page fit_page(const FitResult& result) {
  TextTable table{.terminal_rows = 100};
  for (const StockFit& row : result.table.rows) {
    table.add({{"stock", row.stock},
               {"years", row.years},
               {"minimum", row.minimum},
               {"fitted years", row.fit_years},
               {"sigma", row.sigma},
               {"beta", row.beta},
               {"its SE", row.beta_se},
               {"phi", row.phi},
               {"mortality", row.mortality},
               {"not fitted", row.not_fitted}});
  }
  return {.title = fmt::format("Natural variability: {} fitted of {}", result.fits.size(),
                               counted(table.total_rows, "stock")),
          .conclusion = {"To keep the table that `shoal run` takes in place of the series, send this "
                         "command's output to a file, or use --out."},
          .tables = {table}};
}

}  // namespace

OutputFile fit_table_file(const FitTable& table) {
  return csv_file("fits.csv", !table.rows.empty(), [&table](const TakeRow& take) {
    const Value rows = table.to_value();
    for (const Value& row : rows.list()) take(row.record());
  });
}

Output output_of(const FitResult& result) {
  return with_tables(presentation_of("fit", result, fit_page),
                     {fit_table_file(result.table), left_out_file(result)});
}

}  // namespace shoal
