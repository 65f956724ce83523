#include "host/bindings/answer.hpp"

#include "host/bindings/arguments.hpp"
#include "host/bindings/frames.hpp"
#include "host/bindings/watched.hpp"
#include "host/command/stored.hpp"
#include "host/core/each_field.hpp"
#include "host/core/files.hpp"
#include "host/report/document.hpp"
#include "host/report/json_writer.hpp"
#include "host/report/settings_text.hpp"
#include "host/store/replacement.hpp"

namespace shoal::bindings {
namespace {

constexpr std::string_view table_ending = ".csv";
/// Holds Result::marked_messages in a pickle or an RDS file. It is never saved in a folder.
constexpr const char* messages_name = "messages.json";

/// Returns the part of a table that a restored result holds, which may be only a blank row, or nothing.
Frame restored_part(const OutputFile* table) {
  try {
    return table != nullptr && table->rows ? frame_of(table->rows) : Frame();
  } catch (const std::out_of_range&) {
    return {};  // Only the columns that the report needs were restored.
  }
}

Record parsed(const StoredFiles& files, const char* name) {
  if (!files.contains(name)) throw input_error("the stored result has no {}.", name);
  return parse_stored(files.at(name), name);
}

std::shared_ptr<const Answer::Contents> restored_contents(Language language, const StoredResult& stored,
                                                          StoredFiles files, const std::string& place) {
  auto contents = std::make_shared<Answer::Contents>();
  contents->language = language;
  with_restored(stored, place,
                [&](Presentation presentation) { contents->presentation = std::move(presentation); });
  contents->presentation.spell = [language](std::string_view text) { return in_language(text, language); };
  if (files.contains(messages_name)) {
    auto& result = const_cast<Result&>(*contents->presentation.result);  // Nothing else shares it yet.
    Names messages;
    Field(messages).read(parsed(files, messages_name)["messages"]);
    for (std::string& message : messages) unmark(message, result);
  }
  contents->stored = std::move(files);
  return contents;
}

/// Returns every file to save in the folder. The summary lists them, and comes last.
std::vector<OutputFile> folder_files(Presentation presentation, StoredFiles stored, Record& summary) {
  // A saved report uses the shell's spelling, so that `shoal report` draws an identical one.
  presentation.spell = plain_text;
  stored.erase(messages_name);
  stored.erase(summary_name);
  std::vector<OutputFile> files;
  for (auto& [name, text] : stored) files.push_back(text_file(name, std::move(text)));
  for (OutputFile& file : report_files(presentation)) files.push_back(std::move(file));
  Value::List names{summary_name};
  for (const OutputFile& file : files) names.emplace_back(file.name);
  Record run = summary["run"].record();
  run.set("files", names);
  summary.set("run", run);
  files.push_back(text_file(summary_name, json_text(summary, JsonLayout::indented) + "\n"));
  return files;
}

}  // namespace

Answer fresh_answer(Presentation presentation, Language language) {
  presentation.spell = [language](std::string_view text) { return in_language(text, language); };
  return Answer(
      std::make_shared<const Answer::Contents>(Answer::Contents{language, std::move(presentation)}));
}

Answer loaded_answer(const Call& call, const std::filesystem::path& folder, Language language) {
  settle_if_interrupted(call, folder);
  const StoredResult stored = read_result(folder);
  warn_of_unfinished(call, folder);
  StoredFiles files;
  const SummaryDigest digest = digest_of(stored.summary);
  const FileNames possible = possible_files(digest);
  Names names = digest.files;
  names.insert(names.end(), {summary_name, figure_data_name});
  for (const std::string& name : names) {
    if (!possible.includes(name) || is_drawn(name) || files.contains(name)) continue;
    if (is_there(folder / name)) {
      files[name] = read_bytes(folder / name);
    } else {
      call.warn(fmt::format("{} has lost its {}, so the result lacks it", folder.string(), name));
    }
  }
  Answer answer(restored_contents(language, stored, std::move(files), folder.string()));
  check_against_manifest(call, folder);
  return answer;
}

Answer::Answer(Language language, StoredFiles files) {
  const StoredResult stored{.summary = parsed(files, summary_name),
                            .figure_data = parsed(files, figure_data_name)};
  contents_ = restored_contents(language, stored, std::move(files), "the result");
}

StoredFiles Answer::files() const {
  if (!contents_->stored.empty()) return contents_->stored;
  const Presentation& presentation = contents_->presentation;
  StoredFiles files{{summary_name, json()}, {settings_name, repeat_toml(presentation)}};
  files[figure_data_name] =
      text_of({.write = [&](std::ostream& out) { write_figure_data(out, presentation); }});
  for (const OutputFile& table : presentation.tables) files[table.name] = text_of(table);
  Value::List messages;
  for (const auto& message : presentation.result->marked_messages) messages.emplace_back(message.second);
  // The JSON writer is for text that users read, so it takes no marks.
  if (!messages.empty())
    files[messages_name] =
        fmt::format(R"({{"format_version": {}, "messages": {}}})", result_format, written(messages));
  return files;
}

Names Answer::file_names() const {
  Names names;
  for (const auto& file : contents_->stored) names.push_back(file.first);
  if (!names.empty()) return names;
  names = {summary_name, settings_name, figure_data_name};
  for (const OutputFile& table : contents_->presentation.tables) names.push_back(table.name);
  if (!contents_->presentation.result->marked_messages.empty()) names.emplace_back(messages_name);
  std::sort(names.begin(), names.end());
  return names;
}

std::string Answer::json() const {
  if (!contents_->stored.empty()) return contents_->stored.at(summary_name);
  return Output(contents_->presentation).json();
}

Record Answer::other_fields() const {
  const Names tables = table_names();
  Record others;
  const auto keep = [&](std::string_view name, const Field& field) {
    if (!is_among(tables, name)) others.set(name, field.value());
  };
  if (contents_->stored.empty()) {
    for_each_field(Summary{contents_->presentation}, keep);
  } else {
    for_each_field(parsed(contents_->stored, summary_name), keep);
  }
  return others;
}

Names Answer::warnings() const { return spelled_warnings(contents_->presentation); }

Names Answer::conclusion() const { return whole_page(contents_->presentation).conclusion; }

std::string Answer::text(std::size_t width) const { return terminal_text(contents_->presentation, width); }

std::string Answer::html() const { return report_html(contents_->presentation); }

Names Answer::table_names() const {
  const Presentation& presentation = contents_->presentation;
  const StoredFiles& stored = contents_->stored;
  Names names;
  const auto add = [&](const std::string& file) {
    if (!file.ends_with(table_ending)) return;
    const std::string name = file.substr(0, file.size() - table_ending.size());
    if (!is_among(names, name)) names.push_back(name);
  };
  for (const OutputFile& table : presentation.tables) {
    if (stored.empty() || stored.contains(table.name)) add(table.name);
  }
  for (const auto& file : stored) add(file.first);
  for (const OutputFile& table : presentation.empty_tables) {
    if (table.rows) add(table.name);
  }
  return names;
}

Frame Answer::table(const std::string& name) const {
  const std::string file = name + std::string(table_ending);
  const OutputFile* own = find_row(contents_->presentation.tables, &OutputFile::name, file);
  const OutputFile* empty = find_row(contents_->presentation.empty_tables, &OutputFile::name, file);
  if (const auto stored = contents_->stored.find(file); stored != contents_->stored.end())
    return frame_of_csv(stored->second, file, restored_part(own != nullptr ? own : empty));
  if (own != nullptr) return own->rows ? frame_of(own->rows) : frame_of_csv(text_of(*own), file);
  if (empty == nullptr || !empty->rows) throw input_error("the result has no table {}.", in_quotes(name));
  Frame frame = frame_of(empty->rows);
  for (FrameColumn& column : frame) column = {.name = column.name, .kind = column.kind};
  return frame;
}

std::vector<Named<std::string>> Answer::drawings(const Value& width) const {
  const std::optional<double> millimetres = figure_width_of(width, contents_->language);
  std::vector<Named<std::string>> drawings;
  for (const Figure& figure : all_figures(contents_->presentation))
    drawings.push_back({figure.name, draw_svg(figure.chart, figure.caption, millimetres)});
  return drawings;
}

void Answer::save(const std::string& folder, bool overwrite, const Value& width,
                  const Listener& listener) const {
  const Language language = contents_->language;
  Presentation presentation = contents_->presentation;
  presentation.figure_width_mm = figure_width_of(width, language);
  if (folder.empty()) throw ArgumentError("`folder` is empty. Give the path of one.");
  Watch watch;
  const auto work = [&] {
    StoredFiles stored = files();
    Record summary = parsed(stored, summary_name);
    const std::vector<OutputFile> all = folder_files(presentation, std::move(stored), summary);
    OutputFolder output(
        {.path = folder,
         .may_write = command_named(presentation.command).files(presentation.settings),
         .possible_files = possible_files,
         .overwrite = overwrite,
         .warn = [&](const std::string& message) { watch.warn(in_language(message, language)); }});
    admit_analysis(output, presentation.command, presentation.settings, presentation.result->input_hash);
    admit_numbers(output, [&] { return digest_of(summary); });
    output.replace_result(all, std::nullopt);
  };
  watch.run(listener, language, work);
}

}  // namespace shoal::bindings
