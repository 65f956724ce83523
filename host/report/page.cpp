#include "host/report/page.hpp"

#include <unordered_map>

namespace shoal {
namespace {

constexpr std::size_t most_table_rows = 1000;
constexpr std::size_t panels_per_figure = 10;
constexpr std::size_t rows_per_figure = 40;

Figure numbered(Figure figure, std::size_t page, std::size_t pages) {
  if (pages == 1) return figure;
  figure.name += fmt::format("-{:0{}}", page + 1, std::to_string(pages).size());
  figure.caption = page == 0 ? fmt::format("{} (1 of {})", figure.caption, pages)
                             : fmt::format("Continued ({} of {}).", page + 1, pages);
  return figure;
}

}  // namespace

std::string shown(const Json& value) {
  if (value.is_boolean()) return value == true ? "yes" : "no";
  if (value.is_string() || value.is_number_integer()) return text(value);
  if (value.is_array()) {
    std::vector<std::string> parts;
    for (const Json& part : value) parts.push_back(shown(part));
    return fmt::format("{}", fmt::join(parts, ", "));
  }
  const double amount = number(value);
  if (!std::isfinite(amount)) return "n/a";
  const double size = std::abs(amount);
  if (size >= 99.95 && size < 1e15) return (amount < 0 ? "-" : "") + with_commas(std::llround(size));
  return amount == 0 ? "0" : fmt::format("{:#.3g}", amount);
}

std::string shown_p(const Json& value) {
  const double p = number(value);
  return !present(p) ? "n/a" : p >= 0.1 ? fmt::format("{:.3f}", p) : fmt::format("{:.2g}", p);
}

std::string shown_percent(const Json& value) {
  return present(number(value)) ? fmt::format("{:.1f}%", 100 * number(value)) : "n/a";
}

std::string shown_duration(double seconds) {
  if (seconds < 10) return fmt::format("{:.2f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  return seconds < 7200 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

TextTable::TextTable(std::string caption, const Json& objects, const std::vector<Column>& columns,
                     std::size_t terminal_limit)
    : title(std::move(caption)),
      rows(std::min(objects.size(), most_table_rows)),
      total_rows(objects.size()),
      terminal_rows(terminal_limit) {
  for (const Column& column : columns) {
    const auto is_filled = [&](const Json& row) {
      const Json value = row.value(column.key, Json());
      return !value.empty() && !text(value).empty() && (!value.is_number() || present(number(value)));
    };
    const auto first = std::find_if(objects.begin(), objects.end(), is_filled);
    if (first == objects.end()) continue;
    headings.push_back(column.heading);
    numeric.push_back((*first)[column.key].is_number());
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].push_back(objects[i].contains(column.key) ? column.format(objects[i][column.key]) : "");
  }
}

void add_paged(Figures& figures, const std::string& name, const std::string& caption, Chart chart) {
  std::vector<Panel> panels = std::exchange(chart.panels, {});
  const std::size_t pages = (panels.size() + panels_per_figure - 1) / panels_per_figure;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (i % panels_per_figure == 0)
      figures.push_back(numbered({name, caption, chart}, i / panels_per_figure, pages));
    figures.back().chart.panels.push_back(std::move(panels[i]));
  }
}

void add_row_figures(Figures& figures, const Figure& blank, const Json& rows, const std::string& label_key,
                     const std::function<void(Panel&, const Json&, double)>& draw) {
  const std::size_t pages = (rows.size() + rows_per_figure - 1) / rows_per_figure;
  const std::size_t per_page = pages == 0 ? 1 : (rows.size() + pages - 1) / pages;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i % per_page == 0) figures.push_back(numbered(blank, i / per_page, pages));
    Panel& panel = figures.back().chart.panels.front();
    panel.y.categories.push_back(text(rows[i][label_key]));
    draw(panel, rows[i], static_cast<double>(i % per_page));
  }
}

std::vector<std::pair<std::string, Json>> grouped(const Json& rows, const std::string& key) {
  std::vector<std::pair<std::string, Json>> groups;
  std::unordered_map<std::string, std::size_t> places;
  for (const Json& row : rows) {
    const auto [place, is_new] = places.try_emplace(text(row[key]), groups.size());
    if (is_new) groups.emplace_back(place->first, Json::array());
    groups[place->second].second.push_back(row);
  }
  return groups;
}

}  // namespace shoal
