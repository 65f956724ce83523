#include "host/analyses/life_history/read_pooling.hpp"
#include "host/stocks/labels/names.hpp"
#include "host/stocks/sheet_table.hpp"
#include "shoal/life_history.hpp"

namespace shoal {

TrendSamples read_trend_samples(const TableSource& table, const LifeHistorySettings& settings,
                                const ReadOptions& options) {
  Document document = Document::from(table, options);
  const Names site_names{"site", "station", "location"};
  SheetTable sheet = SheetTable::open(document, {year_names(), site_names}, options, "a table of samples");
  document.source.layout = "samples";
  const Names responses = settings.responses.empty() ? Names{"y"} : settings.responses;
  std::vector<std::size_t> columns;
  for (const std::string& response : responses)
    columns.push_back(sheet.column(response, "Name the column to test with " + option("--response") + "."));
  const std::vector<int> years = sheet.keep_dated_rows(sheet.header.find(year_names()).value_or(0), columns);
  const std::size_t site = sheet.header.find(site_names).value_or(0);
  const auto species = sheet.header.find({"species"});
  warn_of_pooling(sheet, species);
  std::map<std::pair<std::string, std::size_t>, TrendSample> samples;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const double value = sheet.number(row, columns[i]);
      if (!present(value)) continue;
      if (sheet.text(row, site).empty())
        throw sheet.error(row, site, "gives no site. Fill it in, or remove the row.");
      TrendSample& sample = samples[{sheet.text(row, species), i}];
      sample.species = sheet.text(row, species);
      sample.response = responses[i];
      sample.years.push_back(years[row]);
      sample.values.push_back(value);
      sample.sites.push_back(sheet.text(row, site));
    }
  }
  std::vector<TrendSample> result;
  result.reserve(samples.size());
  for (auto& entry : samples) result.push_back(std::move(entry.second));
  return {result, document.source};
}

}  // namespace shoal
