// All that the formats need to know of a result, whatever its type. Each file in pages/ makes one.
#pragma once

#include "host/report/csv.hpp"
#include "host/report/page.hpp"
#include "shoal/result.hpp"

namespace shoal {

struct InputFacts : Source {
  SHOAL_FIELDS(path, hash, layout, warnings)
};

/// What the program knows of a run. It may differ between two runs of one job.
struct RunFacts {
  std::string command_line;  ///< empty for a call of the library, as are the next three
  std::vector<InputFacts> inputs;
  double seconds = missing;
  std::string started;
  std::optional<int> ranks;
  Record mpi;
  Names shards;  ///< the folders that were merged
  Names files;   ///< that were written beside the summary
};

/// Its functions refer to the result.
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
  std::vector<OutputFile> empty_tables;  ///< which are not written

  /// Puts a sentence that names options or commands in the caller's language. Empty for the shell.
  std::function<std::string(const std::string&)> reword;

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

/// left_out.csv.
OutputFile left_out_file(const Result& result);

/// The result's own page, with what every page has.
Page whole_page(const Presentation& presentation);

/// Its figures, with the stocks under their common names, and the pages of small panels last.
Figures all_figures(const Presentation& presentation);

/// The result's, in the caller's language.
Names worded_warnings(const Presentation& presentation);

/// What goes beside summary.json.
std::vector<OutputFile> files_of(const Presentation& presentation);

bool is_figure_width(double millimetres);

/// Of a journal's "single" or "double" column.
std::optional<double> column_width_mm(std::string_view name);

}  // namespace shoal
