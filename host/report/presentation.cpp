#include "host/report/presentation.hpp"

#include "host/report/document.hpp"
#include "host/report/settings_text.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

void spell_page(Page& page, const Presentation& presentation) {
  std::vector<Names*> texts{&page.conclusion, &page.notes, &page.method};
  for (TextTable& table : page.tables) {
    table.title = presentation.spell(table.title);
    texts.push_back(&table.footnotes);
    for (Names& row : table.rows) texts.push_back(&row);
  }
  page.title = presentation.spell(page.title);
  for (Names* list : texts) {
    for (std::string& text : *list) text = presentation.spell(with_marks(text, *presentation.result));
  }
}

}  // namespace

Output with_tables(Presentation presentation, std::initializer_list<OutputFile> tables) {
  for (const OutputFile& table : tables)
    (table.write ? presentation.tables : presentation.empty_tables).push_back(table);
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
  const StockNames names(*presentation.result);
  for (TextTable& table : page.tables) {
    names.add_column(table);
    table.drop_empty_columns();
  }
  if (const Record changes = preset_changes(presentation.settings); !changes.empty()) {
    page.notes.insert(page.notes.begin(),
                      fmt::format("Changed from the preset {}: {}.", presentation.settings["preset"].text(),
                                  assignments_text(changes)));
  }
  if (presentation.result->embedded_input) {
    page.notes.emplace_back(
        "Input: the embedded table that shoal computed from the forage-fish data of Essington et al. (2015), "
        "drawn mostly from the RAM Legacy Stock Assessment Database (Ricard et al. 2012).");
  }
  spell_page(page, presentation);
  return page;
}

Figures all_figures(const Presentation& presentation) {
  Figures figures = presentation.figures ? presentation.figures() : Figures();
  const StockNames names(*presentation.result);
  for (Figure& figure : figures) names.relabel(figure.chart);
  std::stable_partition(figures.begin(), figures.end(),
                        [](const Figure& figure) { return !figure.is_detail; });
  return figures;
}

Names spelled_warnings(const Presentation& presentation) {
  Names warnings = presentation.result->warnings;
  for (std::string& text : warnings) text = presentation.spell(with_marks(text, *presentation.result));
  return warnings;
}

std::vector<OutputFile> files_of(const Presentation& presentation) {
  if (presentation.is_shard) return {};
  std::vector<OutputFile> files = presentation.tables;
  files.push_back(
      {figure_data_name, [presentation](std::ostream& out) { write_figure_data(out, presentation); }});
  files.push_back(text_file(settings_name, repeat_toml(presentation)));
  for (OutputFile& file : report_files(presentation)) files.push_back(std::move(file));
  return files;
}

bool is_figure_width(double millimetres) {
  return millimetres >= narrowest_figure_mm && millimetres <= widest_figure_mm;
}

std::optional<double> column_width_mm(std::string_view name) {
  constexpr double single_column_mm = 85;
  constexpr double double_column_mm = 170;
  if (name == "single") return single_column_mm;
  if (name == "double") return double_column_mm;
  return std::nullopt;
}

Output::Output(Presentation presentation)
    : presentation_(std::make_shared<const Presentation>(std::move(presentation))) {}

void Output::write_json(std::ostream& out) const { write_summary(out, *presentation_); }

std::string Output::json() const {
  return text_of({.write = [this](std::ostream& out) { write_json(out); }});
}

std::string Output::text(std::size_t width) const { return terminal_text(*presentation_, width); }

std::vector<OutputFile> Output::files(std::optional<double> figure_width_mm) const {
  if (figure_width_mm && !is_figure_width(*figure_width_mm)) {
    throw input_error("a figure cannot be {} mm wide. Give {} to {}.", *figure_width_mm, narrowest_figure_mm,
                      widest_figure_mm);
  }
  Presentation sized = *presentation_;
  sized.figure_width_mm = figure_width_mm;
  return files_of(sized);
}

}  // namespace shoal
