#include "host/stocks/fit_table.hpp"

#include <sstream>

#include "host/tables/words.hpp"
#include "shoal/run.hpp"
#include "tests/support/workbooks.hpp"

namespace shoal::test {
namespace {

TEST(FitTable, StandsInForTheSeriesAndSaysWhatItCannotGive) {
  const Scratch scratch;
  const FitResult fitted = fit(example_series());
  const std::string whole = file_of(output_of(fitted), "fits.csv");
  const TestData table = read_test_data({scratch.write("fits.csv", whole)});
  const auto settings = settings_with<RunSettings>({"replicates=200"});
  const RunResult from_series = run(example_series(), settings);
  const RunResult from_table = run(table, settings);
  EXPECT_EQ(all_fields(from_table.statistics[0]), all_fields(from_series.statistics[0]));
  EXPECT_EQ(all_fields(from_table.curves), all_fields(from_series.curves));
  EXPECT_EQ(all_fields(run(fitted.table, settings)), all_fields(from_table));

  const TestedStatistic& peak = from_table.statistics[statistic::peak_share_collapsed];
  EXPECT_FALSE(present(peak.p));
  EXPECT_THAT(peak.not_available, HasSubstr("series themselves"));
  EXPECT_THAT(error_of([&] { run(table, settings_with<RunSettings>({"preset=production"})); }),
              HasSubstr("model = \"growth\""));
  const std::string cut = scratch.write("cut.csv", whole.substr(0, whole.size() - 40));
  EXPECT_THAT(error_of([&] { read_test_data({cut}); }), HasSubstr("line 13"));
}

TextRows cells_of(const std::string& csv) {
  const Sheet sheet = parse_delimited(csv, ",", "fits.csv");
  TextRows rows(sheet.rows());
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    for (std::size_t column = 0; column < sheet.width(row); ++column)
      rows[row].emplace_back(sheet.cell(row, column));
  }
  return rows;
}

/// The table as a European spreadsheet saves it, with semicolons, decimal commas and translated booleans.
std::string saved_in_europe(TextRows rows, const std::string& truth, const std::string& falsehood) {
  std::string text;
  for (Names& row : rows) {
    for (std::string& cell : row) {
      if (!contains(cell, "=")) replace_all(cell, ".", ",");
      if (cell == "true") cell = truth;
      if (cell == "false") cell = falsehood;
    }
    text += joined(row, ";") + "\r\n";
  }
  return text;
}

TEST(FitTable, OpensAfterASpreadsheetHasSavedItInAnyCommonLanguage) {
  Dataset data = example_series();
  data.stocks.at(0).biomass_kind = BiomassKind::spawning;
  const FitResult fitted = fit(data);
  const std::string csv = file_of(output_of(fitted), "fits.csv");
  const TextRows cells = cells_of(csv);
  Names forms{workbook_of({{"Notes", {{"Fitted in May"}}}, {"fits", cells}})};
  // The last two are Russian and Polish in their own code pages.
  const std::vector<std::pair<std::string, std::string>> words{
      {"WAHR", "FALSCH"},
      {"VRAI", "FAUX"},
      {"VERDADERO", "FALSO"},
      {"VERDADEIRO", "FALSO"},
      {"VERO", "FALSO"},
      {"WAAR", "ONWAAR"},
      {"SANN", "USANN"},
      {"TOSI", "EPÄTOSI"},
      {"ИСТИНА", "ЛОЖЬ"},
      {"DOĞRU", "YANLIŞ"},
      {"ΑΛΗΘΕΣ", "ΨΕΥΔΕΣ"},
      {"1", "0"},
      {"\xC8\xD1\xD2\xC8\xCD\xC0", "\xCB\xCE\xC6\xDC"},
      {"PRAWDA", "FA\xA3SZ"}};
  for (const auto& [truth, falsehood] : words) forms.push_back(saved_in_europe(cells, truth, falsehood));

  // Opened as one column, since the spreadsheet expected semicolons, and saved so.
  TextRows one_column;
  std::string quoted_lines;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    one_column.push_back({line});
    const bool has_quotes = contains(line, "\"");
    replace_all(line, "\"", "\"\"");
    quoted_lines += has_quotes ? "\"" + line + "\"\n" : line + "\n";
  }
  forms.push_back(workbook_of({{"fits", one_column}}));
  forms.push_back(quoted_lines);

  const Scratch scratch;
  for (const std::string& form : forms)
    EXPECT_EQ(fit_table_hash(read_test_data({scratch.write("fits", form)}).tables.at(0)),
              fit_table_hash(fitted.table));
}

TEST(FitTable, ADecimalPointThatASpreadsheetTookForThousandsIsRefused) {
  TextRows cells = cells_of(file_of(output_of(fit(example_series())), "fits.csv"));
  const auto maximum = std::find(cells[0].begin(), cells[0].end(), "maximum") - cells[0].begin();
  cells[1][maximum] = "1871213951951790";
  const Scratch scratch;
  EXPECT_THAT(error_of([&] {
                read_test_data({scratch.write("fits", workbook_of({{"fits", cells}}))});
              }),
              HasSubstr("line 2, column \"maximum\""));
}

TEST(FitTable, TheEmbeddedOnesGiveWhatTheForageFileGives) {
  SHOAL_NEEDS_SHARED();
  for (const std::string preset : names_of(Preset())) {
    const auto settings = settings_with<RunSettings>({"replicates=100", "preset=" + preset});
    const RunResult from_file = run(read_stocks({forage()}), settings);
    const RunResult embedded = run(forage_fish(), settings);
    for (int i = 0; i < statistic::count; ++i) {
      EXPECT_NEAR(embedded.statistics[i].null_mean, from_file.statistics[i].null_mean, 1e-9);
      if (embedded.statistics[i].name.starts_with("peak")) continue;
      EXPECT_NEAR(embedded.statistics[i].observed, from_file.statistics[i].observed, 1e-12);
    }
  }
}

}  // namespace
}  // namespace shoal::test
