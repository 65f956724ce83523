#include "host/config/config.hpp"
#include "host/report/pages/pages.hpp"
#include "host/report/report.hpp"
#include "host/sweep/plan.hpp"

namespace shoal {
namespace {

constexpr std::size_t longest_open_table = 30;

constexpr std::string_view style_sheet = R"(
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 68rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1.2rem; border-bottom: 1px solid #ddd; margin-top: 2rem; }
.conclusion { border-left: 4px solid #0072b2; background: #f0f6fc; padding: .1rem 1rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 2rem; }
figure { margin: 0; }
svg { width: 100%; height: auto; display: block; }
figcaption, .note { font-size: .875rem; color: #444; }
summary { font-weight: 600; margin-top: 1rem; cursor: pointer; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .875rem; overflow-wrap: normal; }
th, td { padding: .2rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
pre { white-space: pre-wrap; background: #f5f5f5; padding: .75rem; font-size: .8rem; }
)";

/// Text between backticks is code.
std::string prose(const std::vector<std::string>& paragraphs, std::string_view tag,
                  std::string_view attributes = "") {
  std::string html;
  for (const std::string& paragraph : paragraphs) {
    std::string body = escaped(paragraph);
    for (std::size_t open = body.find('`'); open != std::string::npos; open = body.find('`', open)) {
      const std::size_t close = body.find('`', open + 1);
      if (close == std::string::npos) break;
      body.replace(close, 1, "</code>").replace(open, 1, "<code>");
    }
    html += fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, body);
  }
  return html;
}

std::string table_html(const TextTable& table) {
  const auto row_html = [&](const std::vector<std::string>& cells, std::string_view tag) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}</{0}>", tag, table.numeric[i] ? R"( class="number")" : "",
                          escaped(cells[i]));
    }
    return html + "</tr>\n";
  };
  std::string body = row_html(table.headings, "th");
  for (const auto& row : table.rows) body += row_html(row, "td");
  const std::string cut =
      table.rows.size() < table.total_rows
          ? fmt::format(", of which the first {} are here", with_commas(table.rows.size()))
          : "";
  return fmt::format(
      "<details{}><summary>{} ({}{})</summary><div class=\"scroll\"><table>\n{}</table></div></details>\n",
      table.total_rows <= longest_open_table ? " open" : "",
      escaped(table.title.empty() ? "Results" : table.title), counted(table.total_rows, "row"), cut, body);
}

std::string repeat_html(const Json& summary) {
  const Json& run = summary["run"];
  std::string facts = fmt::format("shoal {}\n", text(summary["version"]));
  for (const char* key : {"seed", "input_hash"}) {
    if (!summary.value(key, Json()).is_null()) facts += fmt::format("{}: {}\n", key, text(summary[key]));
  }
  for (const char* key : {"backend", "hardware", "instruction_set", "threads", "ranks", "started"}) {
    if (run.contains(key)) facts += fmt::format("{}: {}\n", key, text(run[key]));
  }
  for (const Json& input : run.value("inputs", Json::array()))
    facts += fmt::format("input: {} (XXH128 {})\n", text(input["path"]), text(input["hash"]));
  return fmt::format(
      "<h2>To repeat this</h2>\n<pre>{}</pre>\n<pre>{}</pre>\n<details><summary>Settings, also in "
      "settings.toml</summary>"
      "<pre>{}</pre></details>\n",
      escaped(run.value("command_line", "")), escaped(facts), escaped(repeat_toml(summary)));
}

}  // namespace

std::string repeat_toml(const Json& summary) {
  Json flat = Json::object();
  for (const auto& entry : summary["config"].items()) {
    if (!entry.value().is_object()) flat[entry.key()] = entry.value();
    for (const auto& inner : entry.value().items()) {
      if (entry.value().is_object()) flat[entry.key() + "." + inner.key()] = inner.value();
    }
  }
  if (!summary.contains("plan")) return settings_toml(flat);
  // Under a preset axis, spelling out the base preset's own values would hold them fixed.
  for (const Json& key : summary.value("from_preset", Json::array())) flat.erase(text(key));
  return settings_toml(flat) + plan_toml(summary["plan"]);
}

std::vector<OutputFile> report_files(const Json& summary, const Json& figure_data) {
  const Page page = page_of(summary);
  std::vector<OutputFile> files;
  std::string figures;
  for (const Figure& figure : figures_of(summary, figure_data)) {
    std::string svg = draw_svg(figure.chart, figure.caption);
    figures += fmt::format("<figure>{}<figcaption>{} <a href=\"{}.svg\">SVG</a></figcaption></figure>\n", svg,
                           escaped(figure.caption), figure.name);
    files.push_back(text_file(figure.name + ".svg", std::move(svg)));
  }
  std::string body = fmt::format("<h1>{}</h1>\n", escaped(page.title));
  if (!page.conclusion.empty())
    body += fmt::format("<div class=\"conclusion\">\n{}</div>\n", prose(page.conclusion, "p"));
  body += prose(page.notes, "p", R"( class="note")");
  if (!figures.empty()) body += fmt::format("<h2>Figures</h2>\n<div class=\"figures\">\n{}</div>\n", figures);
  if (!page.tables.empty()) body += "<h2>Tables</h2>\n";
  for (const TextTable& table : page.tables) body += table_html(table);
  if (!summary["warnings"].empty()) {
    body += fmt::format("<h2>Warnings</h2>\n<ul>\n{}</ul>\n",
                        prose(summary["warnings"].get<std::vector<std::string>>(), "li"));
  }
  files.push_back(text_file(
      "report.html", fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                                 "<meta name=\"viewport\" content=\"width=device-width, "
                                 "initial-scale=1\">\n<title>{}</title>\n<style>{}</style>\n</head>\n"
                                 "<body>\n{}{}</body>\n</html>\n",
                                 escaped(page.title), style_sheet, body, repeat_html(summary))));
  return files;
}

}  // namespace shoal
