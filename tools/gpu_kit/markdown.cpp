#include <cmath>
#include <map>

#include "tools/gpu_kit/report.hpp"

namespace shoal::kit {
namespace {

std::string plain_text(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_number()) {
    const double number = value.get<double>();
    return number >= 1000 && std::isfinite(number) ? with_commas(std::llround(number))
                                                   : fmt::format("{:.3g}", number);
  }
  Names parts;
  for (const auto& [key, item] : value.items())
    parts.push_back((value.is_object() ? key + " " : "") + plain_text(item));
  return joined(parts, ", ");
}

/// Messages and the names of kernels hold characters that Markdown would take for its own.
std::string cell(const Json& value) {
  std::string text;
  for (const char character : clean_text(plain_text(value))) {
    if (std::string_view("\\|<*[`").find(character) != std::string_view::npos) text += '\\';
    text += character;
  }
  return text;
}

/// Each row is an object. A column that is empty in every row is left out.
std::string table_of(const std::vector<Json>& rows) {
  Names columns;
  for (const Json& row : rows) {
    for (const auto& [column, value] : row.items()) {
      if (!cell(value).empty() && !is_among(columns, column)) columns.push_back(column);
    }
  }
  std::stable_partition(columns.begin(), columns.end(),
                        [](const std::string& column) { return column != "reason"; });
  Names headings = columns;
  for (std::string& heading : headings) std::replace(heading.begin(), heading.end(), '_', ' ');
  std::string text =
      fmt::format("| {} |\n|{}|\n", joined(headings, " | "), joined(Names(columns.size(), "---"), "|"));
  for (const Json& row : rows) {
    for (const std::string& column : columns) text += "| " + cell(row.value(column, Json())) + " ";
    text += "|\n";
  }
  return text + "\n";
}

std::string stage_section(const Json& stage) {
  nlohmann::ordered_map<std::string, std::vector<Json>> tables;
  std::string failures;
  for (const Json& step : stage["steps"]) {
    Json row{{"step", step["name"]}, {"status", step["status"]}};
    row.update(step["facts"]);
    row.update(step["timings"]);
    row["reason"] = step["reason"];
    tables[step["table"].get<std::string>()].push_back(row);
    if (step["status"] == "failed" && !plain_text(step["log"]).empty()) {
      failures += fmt::format(
          "The output of the failed step \"{}\" is in `{}.out` and `.err`. Its command was:\n\n    {}\n\n",
          cell(step["name"]), plain_text(step["log"]), plain_text(step["command"]));
    }
  }
  std::string text = fmt::format("## {}: {}\n\n", plain_text(stage["name"]), plain_text(stage["status"]));
  for (const auto& [title, rows] : tables)
    text += (title.empty() ? "" : "### " + title + "\n\n") + table_of(rows);
  return text + failures;
}

}  // namespace

std::string markdown_of(const Json& document) {
  const std::map<std::string, std::string> verdicts{
      {"passed", "Every step that ran on the GPU passed. The table says which were skipped."},
      {"failed", "At least one stage failed."},
      {"unfinished", "The check did not finish."},
      {"nothing checked", "Every stage was skipped, so nothing was checked."},
      {"no GPU", "There is no GPU here, so nothing was checked on one."},
      {"rehearsal", "No step failed, but that says nothing of a real GPU."}};
  std::string text =
      document["rehearsal"] == true
          ? "# REHEARSAL: not a GPU\n\nThe kernels were interpreted on the CPU by a stand-in for the CUDA "
            "runtime, so every timing is left out.\n\n"
          : "# shoal's GPU check\n\n";
  text += "**" + verdicts.at(document["verdict"]) + "**\n\n";
  for (const auto& [name, value] : document["machine"].items()) {
    if (!cell(value).empty()) text += fmt::format("- {}: {}\n", name, cell(value));
  }
  std::vector<Json> summary;
  std::string sections;
  for (const Json& stage : document["stages"]) {
    summary.push_back({{"stage", stage["name"]},
                       {"status", stage["status"]},
                       {"seconds", stage.value("seconds", Json())},
                       {"reason", stage["reason"]}});
    if (stage["status"] != "skipped") sections += stage_section(stage);
  }
  return text + "\n" + table_of(summary) + sections;
}

}  // namespace shoal::kit
