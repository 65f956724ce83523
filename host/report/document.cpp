#include "host/report/document.hpp"

#include <ostream>

#include "host/report/json_writer.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

/// The `run` record of summary.json.
struct RunRecord {
  Presentation& presentation;
  BackendFacts& ran_on;

  void list(Fields& fields) const {
    RunFacts& run = presentation.run;
    fields.if_present("command_line", run.command_line);
    if (!run.command_line.empty()) {
      fields("inputs", run.inputs);
      fields("seconds", run.seconds);
      fields("started", run.started);
    }
    ran_on.list(fields);
    fields.if_present("ranks", run.ranks);
    fields.if_present("mpi", run.mpi);
    fields.if_present("shards", run.shards);
    if (presentation.list_run) presentation.list_run(fields);
    fields.if_present("files", run.files);
  }
};

}  // namespace

void Summary::list(Fields& fields) const {
  auto& result = const_cast<Result&>(*presentation.result);
  fields.derived("format_version", result_format);
  fields.derived("command", presentation.command);
  fields("version", result.version);
  if (presentation.settings.contains("seed")) fields.derived("seed", presentation.settings["seed"]);
  std::optional<std::string> hash;
  if (!result.input_hash.empty()) hash = result.input_hash;
  fields("input_hash", hash);
  if (fields.is_reading()) result.input_hash = hash.value_or("");
  fields.if_present("embedded_input", result.embedded_input);
  presentation.list_summary(fields);
  if (presentation.settings.contains("preset"))
    fields.derived("preset_changes", preset_changes(presentation.settings));
  fields("warnings", result.warnings);
  fields.derived("config", nested_settings(presentation.settings));
  fields("run", RunRecord{const_cast<Presentation&>(presentation), result.ran_on});
}

void FigureData::list(Fields& fields) const {
  fields.derived("format_version", result_format);
  if (presentation.list_figures) presentation.list_figures(fields);
  fields.if_present("common_names", const_cast<Result&>(*presentation.result).common_names);
}

void write_summary(std::ostream& out, const Presentation& presentation) {
  write_json(out, Summary{presentation}, JsonLayout::indented);
  out << '\n';
}

void write_figure_data(std::ostream& out, const Presentation& presentation) {
  write_json(out, FigureData{presentation}, JsonLayout::one_line);
  out << '\n';
}

Record nested_settings(const Record& settings) {
  Record nested;
  for (const auto& [key, value] : settings) {
    const std::size_t dot = key.find('.');
    if (dot == std::string::npos) {
      nested.set(key, value);
      continue;
    }
    const std::string table = key.substr(0, dot);
    Record inner = nested.contains(table) ? nested[table].record() : Record();
    inner.set(key.substr(dot + 1), value);
    nested.set(table, inner);
  }
  return nested;
}

Record flat_settings(const Record& nested) {
  Record settings;
  for (const auto& [name, value] : nested) {
    if (!value.is_record()) {
      settings.set(name, value);
      continue;
    }
    for (const auto& [inner_name, inner] : value.record())
      settings.set(fmt::format("{}.{}", name, inner_name), inner);
  }
  return settings;
}

}  // namespace shoal
