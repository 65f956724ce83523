// All that the formats need to know of a result, whatever its type. Each analysis's page.cpp makes one.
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

/// What the program knows of a run. It may differ between two runs of one job.
struct RunFacts {
  std::string command_line;  ///< empty if the library was called directly; the next three are then unset
  std::vector<InputFacts> inputs;
  double seconds = missing;
  std::string started;
  std::optional<int> ranks;
  Record mpi;
  Names shards;  ///< the folders that were merged
  Names files;   ///< that were written beside the summary
};

/// Its functions refer to the result, which must outlive them.
struct Presentation {
  std::string command;
  const Result* result = nullptr;
  std::shared_ptr<const Result> owner;  ///< if nothing else keeps the result
  Record settings;                      ///< by key
  RunFacts run;
  bool is_shard = false;
  std::optional<double> figure_width_mm;  ///< for print; else the figures are for a screen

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

  /// The file that repeats the run, from its settings; empty if that is just a list of them.
  std::function<std::string(Record)> repeat;
};

template <class OwnResult>
Presentation presentation_of(const char* command, const OwnResult& result, Page (*page)(const OwnResult&),
                             Figures (*figures)(const OwnResult&) = nullptr) {
  // A list both writes and reads, and reads only into a result that was made for that.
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

/// The result's own page, with what every page has.
Page whole_page(const Presentation& presentation);

/// Its figures, with the stocks under their common names, and the pages of small panels last.
Figures all_figures(const Presentation& presentation);

/// The result's warnings, spelled for the caller.
Names spelled_warnings(const Presentation& presentation);

/// The files that go beside summary.json.
std::vector<OutputFile> files_of(const Presentation& presentation);

bool is_figure_width(double millimetres);

/// The width of a journal's "single" or "double" column.
std::optional<double> column_width_mm(std::string_view name);

}  // namespace shoal
