#include "host/output/presentation.hpp"

#include <sstream>

#include "host/output/document.hpp"
#include "host/output/report.hpp"
#include "host/output/settings_text.hpp"

namespace shoal {

Output with_tables(Presentation presentation, std::initializer_list<OutputFile> tables) {
  for (const OutputFile& table : tables) {
    if (table.write) presentation.tables.push_back(table);
  }
  return Output(std::move(presentation));
}

OutputFile left_out_file(const Result& result) { return csv_file("left_out.csv", result.left_out); }

Page whole_page(const Presentation& presentation) {
  Page page = presentation.page();
  TextTable left_out{"Stocks left out", TextTable::only_in_report};
  for (const LeftOut& row : presentation.result->left_out)
    left_out.add({{"stock", row.stock}, {"reason", row.reason}});
  page.tables.push_back(left_out);
  std::erase_if(page.tables, [](const TextTable& table) { return table.rows.empty(); });
  for (TextTable& table : page.tables) table.drop_empty_columns();
  if (presentation.result->embedded_input) {
    page.notes.emplace_back(
        "Input: the embedded table that shoal computed from the forage-fish data of Essington et al. (2015), "
        "drawn mostly from the RAM Legacy Stock Assessment Database.");
  }
  return page;
}

std::vector<OutputFile> files_of(const Presentation& presentation) {
  if (presentation.is_shard) return {};
  std::vector<OutputFile> files = presentation.tables;
  files.push_back(
      {"figures.json", [presentation](std::ostream& out) { write_figure_data(out, presentation); }});
  files.push_back(text_file("settings.toml", repeat_toml(presentation)));
  for (OutputFile& file : report_files(presentation)) files.push_back(std::move(file));
  return files;
}

Output::Output(Presentation presentation)
    : presentation_(std::make_shared<const Presentation>(std::move(presentation))) {}

void Output::write_json(std::ostream& out) const { write_summary(out, *presentation_); }

std::string Output::json() const {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // Or a lack of memory would only cut the text short.
  write_json(out);
  return out.str();
}

std::string Output::text() const { return terminal_text(*presentation_); }

std::vector<OutputFile> Output::files() const { return files_of(*presentation_); }

}  // namespace shoal
