#include <ostream>

#include "host/report/references.hpp"
#include "host/report/settings_text.hpp"

namespace shoal {
namespace {

constexpr std::size_t longest_open_table = 40;
constexpr std::size_t most_open_warnings = 6;

constexpr std::string_view style_sheet = R"(
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 68rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1.2rem; border-bottom: 1px solid #ddd; margin-top: 2rem; }
.conclusion { border-left: 4px solid #0072b2; background: #f0f6fc; padding: .1rem 1rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 2rem; }
figure { margin: 0; }
svg { max-width: 100%; height: auto; display: block; }
.screen svg { width: 100%; }
p, li { max-width: 52rem; }
figcaption, .note, .references { font-size: .875rem; color: #444; }
summary { font-weight: 600; margin-top: 1rem; cursor: pointer; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .875rem; overflow-wrap: normal; }
th, td { padding: .2rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
pre { white-space: pre-wrap; background: #f5f5f5; padding: .75rem; font-size: .8rem; }
)";

/// Wraps each paragraph in an HTML element. Text between backticks becomes <code>.
std::string prose(const std::vector<std::string>& paragraphs, std::string_view tag,
                  std::string_view attributes = "", std::string_view lead = "") {
  std::string html;
  for (const std::string& paragraph : paragraphs) {
    std::string body = escaped(paragraph);
    for (std::size_t open = body.find('`'); open != std::string::npos; open = body.find('`', open)) {
      const std::size_t close = body.find('`', open + 1);
      if (close == std::string::npos) break;
      body.replace(close, 1, "</code>").replace(open, 1, "<code>");
    }
    html += fmt::format("<{0}{1}>{2}{3}</{0}>\n", tag, attributes, lead, body);
  }
  return html;
}

std::string table_html(const TextTable& table, std::size_t number) {
  const auto row_html = [&](const std::vector<std::string>& cells, std::string_view tag) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns[i].is_numeric ? R"( class="number")" : "",
                          escaped(cells[i]));
    }
    return html + "</tr>\n";
  };
  std::string body = row_html(labels_of(table.columns, &TextColumn::heading), "th");
  for (const auto& row : table.rows) body += row_html(row, "td");
  const std::string cut =
      table.rows.size() < table.total_rows
          ? fmt::format(", of which the first {} are here", with_commas(table.rows.size()))
          : "";
  return fmt::format(
      "<details{}><summary>Table {}. {} ({}{})</summary><div "
      "class=\"scroll\"><table>\n{}</table></div>{}</details>\n",
      table.total_rows <= longest_open_table ? " open" : "", number,
      escaped(table.title.empty() ? "Results" : table.title), counted(table.total_rows, "row"), cut, body,
      prose(table.footnotes, "p", R"( class="note")", "* "));
}

std::string repeat_html(const Presentation& presentation) {
  const Result& result = *presentation.result;
  const RunFacts& run = presentation.run;
  std::string facts = fmt::format("shoal {}\n", result.version);
  const auto add = [&](const char* name, const Value& value) {
    if (!value.is_none() && value != "") facts += fmt::format("{}: {}\n", name, plainly_written(value));
  };
  add("seed", presentation.settings["seed"]);
  add("input_hash", result.input_hash);
  add("backend", result.ran_on.backend);
  add("hardware", result.ran_on.hardware);
  add("instruction_set", result.ran_on.instruction_set);
  add("gpu_path", result.ran_on.gpu_path);
  if (result.ran_on.threads > 0) add("threads", result.ran_on.threads);
  if (run.ranks) add("ranks", *run.ranks);
  add("started", run.started);
  for (const InputFacts& input : run.inputs)
    facts += fmt::format("input: {} (XXH128 {})\n", input.path, input.hash);
  return fmt::format(
      "<h2>To repeat this</h2>\n<pre>{}</pre>\n<pre>{}</pre>\n<details><summary>Settings, also in "
      "settings.toml</summary><pre>{}</pre></details>\n",
      escaped(run.command_line), escaped(facts), escaped(repeat_toml(presentation)));
}

/// The part of the report before the figures: its title, conclusion, notes and warnings.
std::string opening_html(const Page& page, const Names& warnings) {
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
      escaped(page.title), style_sheet);
  if (!page.conclusion.empty())
    html += fmt::format("<div class=\"conclusion\">\n{}</div>\n", prose(page.conclusion, "p"));
  html += prose(page.notes, "p", R"( class="note")");
  if (warnings.empty()) return html;
  return html + fmt::format("<details{}><summary>Warnings ({})</summary><ul>\n{}</ul></details>\n",
                            warnings.size() <= most_open_warnings ? " open" : "", warnings.size(),
                            prose(warnings, "li", R"( class="note")"));
}

/// The part of the report after the figures: its tables, method and references.
std::string account_html(const Page& page, const Names& captions) {
  std::string html = page.tables.empty() ? "" : "<h2>Tables</h2>\n";
  for (std::size_t i = 0; i < page.tables.size(); ++i) html += table_html(page.tables[i], i + 1);
  if (!page.method.empty()) html += "<h2>Method</h2>\n" + prose(page.method, "p");
  const Names cited =
      references_in(joined(page.method, " ") + joined(page.notes, " ") + joined(captions, " "));
  if (cited.empty()) return html;
  return html + fmt::format("<h2>References</h2>\n<ul class=\"references\">\n{}</ul>\n", prose(cited, "li"));
}

/// A figure in the report. Its SVG text is shared with the figure's own file, to save memory.
struct Drawing {
  OutputFile file;
  std::string caption;  ///< HTML that starts with the figure's number
};

struct Gallery {
  const char* heading;
  std::vector<Drawing> drawings;

  void write(std::ostream& out, bool is_for_screen) const {
    if (drawings.empty()) return;
    out << fmt::format("<h2>{}</h2>\n<div class=\"figures{}\">\n", heading, is_for_screen ? " screen" : "");
    for (const auto& [file, caption] : drawings) {
      out << "<figure>";
      file.write(out);
      out << fmt::format("<figcaption>{}</figcaption></figure>\n", caption);
    }
    out << "</div>\n";
  }
};

std::vector<OutputFile> draw_report(const Presentation& presentation, bool links_figures) {
  const Page page = whole_page(presentation);
  const Figures figures = all_figures(presentation);
  std::vector<OutputFile> files;
  Gallery results{"Figures"};
  Gallery details{"In detail"};
  for (const Figure& figure : figures) {
    files.push_back(text_file(figure.name + ".svg",
                              draw_svg(figure.chart, figure.caption, presentation.figure_width_mm)));
    std::string caption = fmt::format("<b>Figure {}.</b> {}", files.size(), escaped(figure.caption));
    if (links_figures) caption += fmt::format(R"( <a href="{}">SVG</a>)", files.back().name);
    (figure.is_detail ? details : results).drawings.push_back({files.back(), caption});
  }
  const auto write = [results, details, is_for_screen = !presentation.figure_width_mm,
                      opening = opening_html(page, spelled_warnings(presentation)),
                      account = account_html(page, labels_of(figures, &Figure::caption)),
                      repeat = repeat_html(presentation)](std::ostream& out) {
    out << opening;
    results.write(out, is_for_screen);
    out << account << repeat;
    details.write(out, is_for_screen);
    out << "</body>\n</html>\n";
  };
  files.push_back({"report.html", write});
  return files;
}

}  // namespace

std::string report_html(const Presentation& presentation) {
  return text_of(draw_report(presentation, false).back());
}

std::vector<OutputFile> report_files(const Presentation& presentation) {
  return draw_report(presentation, true);
}

}  // namespace shoal
