// A Presentation is what the output formats need from a result of any type. Each page.cpp makes one.
#pragma once

#include "host/core/result_messages.hpp"
#include "host/report/csv.hpp"
#include "host/report/page.hpp"

namespace shoal {

constexpr const char* summary_name = "summary.json";
constexpr const char* figure_data_name = "figures.json";
constexpr const char* settings_name = "settings.toml";

struct InputFacts : Source {
  SHOAL_FIELDS(path, hash, layout, warnings)
};

/// The circumstances of one run, which may differ between two runs of the same job.
struct RunFacts {
  std::string command_line;  ///< empty in a direct library call, as are `inputs`, `seconds` and `started`
  std::vector<InputFacts> inputs;
  double seconds = missing;
  std::string started;
  std::optional<int> ranks;
  Record mpi;
  Names shards;  ///< the folders that were merged
  Names files;   ///< the files that were written beside the summary
};

/// The functions in a Presentation refer to the result, which must outlive them.
struct Presentation {
  std::string command;
  const Result* result = nullptr;
  std::shared_ptr<const Result> owner;  ///< keeps the result alive if nothing else does
  Record settings;                      ///< the settings, by dotted key
  RunFacts run;
  bool is_shard = false;
  std::optional<double> figure_width_mm;  ///< the width in print; without it, figures are drawn for a screen

  /// These list the result's fields for summary.json, its `run`, and figures.json. The last two may be empty.
  std::function<void(Fields&)> list_summary;
  std::function<void(Fields&)> list_run;
  std::function<void(Fields&)> list_figures;

  std::function<Page()> page;
  std::function<Figures()> figures;  ///< may be empty
  std::vector<OutputFile> tables;
  std::vector<OutputFile> empty_tables;  ///< tables with no rows, which are not written

  /// Spells a marked message for the caller, which by default is the shell.
  std::function<std::string(std::string_view)> spell = plain_text;

  /// Makes the text of settings.toml. If this is empty, that file simply lists the settings.
  std::function<std::string(Record)> repeat;
};

template <class OwnResult>
Presentation presentation_of(const char* command, const OwnResult& result, Page (*page)(const OwnResult&),
                             Figures (*figures)(const OwnResult&) = nullptr) {
  // list() both writes and reads, so it is not const. It reads only into a result that is being restored.
  auto& listed = const_cast<OwnResult&>(result);
  Presentation presentation{
      .command = command, .result = &result, .settings = SettingList(result.settings).values()};
  presentation.list_summary = [&listed](Fields& fields) { listed.list(fields); };
  if constexpr (requires { &OwnResult::list_run; })
    presentation.list_run = [&listed](Fields& fields) { listed.list_run(fields); };
  if constexpr (requires { &OwnResult::list_figures; })
    presentation.list_figures = [&listed](Fields& fields) { listed.list_figures(fields); };
  presentation.page = [page, &result] { return page(result); };
  if (figures != nullptr) presentation.figures = [figures, &result] { return figures(result); };
  return presentation;
}

Output with_tables(Presentation presentation, std::initializer_list<OutputFile> tables);

/// The table of the stocks that were left out.
OutputFile left_out_file(const Result& result);

/// The result's page, with the common parts added: stocks left out, common names and changes to the preset.
Page whole_page(const Presentation& presentation);

/// The result's figures, with stocks labelled by their common names and the pages of small panels last.
Figures all_figures(const Presentation& presentation);

/// The result's warnings, spelled for the caller.
Names spelled_warnings(const Presentation& presentation);

/// Lays out the short tables and the conclusion in lines of at most `width` columns.
std::string terminal_text(const Presentation& presentation, std::size_t width);

/// Draws a self-contained report, with no links to the figures' files.
std::string report_html(const Presentation& presentation);

/// Draws an SVG file for each figure, and report.html.
std::vector<OutputFile> report_files(const Presentation& presentation);

/// The files that go beside summary.json.
std::vector<OutputFile> files_of(const Presentation& presentation);

bool is_figure_width(double millimetres);

/// The width of a journal's "single" or "double" column.
std::optional<double> column_width_mm(std::string_view name);

}  // namespace shoal
