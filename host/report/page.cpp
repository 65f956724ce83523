#include "host/report/page.hpp"

#include <unordered_map>
#include <utility>

namespace shoal {
namespace {

constexpr std::size_t most_table_rows = 1000;
constexpr std::size_t panels_per_figure = 10;
constexpr std::size_t rows_per_figure = 40;

Figure numbered(Figure figure, std::size_t page, std::size_t pages) {
  if (pages == 1) return figure;
  figure.name += fmt::format("-{:0{}}", page + 1, std::to_string(pages).size());
  figure.caption += fmt::format(" Part {} of {}.", page + 1, pages);
  return figure;
}

bool shows_something(const Value& value) {
  if (value.is_number()) return present(value.number());
  if (value.is_text()) return !value.text().empty();
  if (value.is_list()) return !value.list().empty();
  return !value.is_none();
}

}  // namespace

std::string shown(const Value& value) {
  if (value.kind() == Value::Kind::flag) return value.flag() ? "yes" : "no";
  if (value.is_text() || value.is_whole()) return plainly_written(value);
  if (value.is_list()) {
    Names parts;
    for (const Value& part : value.list()) parts.push_back(shown(part));
    return joined(parts, ", ");
  }
  const double amount = value.number();
  if (!std::isfinite(amount)) return "n/a";
  const double size = std::abs(amount);
  if (size >= 99.95 && size < 1e15) return (amount < 0 ? "-" : "") + with_commas(std::llround(size));
  return amount == 0 ? "0" : fmt::format("{:#.3g}", amount);
}

std::string shown_p(const Value& value) {
  const double p = value.number();
  if (!present(p)) return "n/a";
  return p >= 0.1 ? fmt::format("{:.3f}", p) : fmt::format("{:.2g}", p);
}

std::string shown_percent(const Value& value) {
  constexpr double half_last_digit = 0.0005;
  const double share = value.number();
  if (!present(share)) return "n/a";
  // Rounding must not turn "rarely" into "never", or "nearly all" into "all".
  if (share > 0 && share < half_last_digit) return "<0.1%";
  if (share < 1 && share >= 1 - half_last_digit) return ">99.9%";
  return fmt::format("{:.1f}%", 100 * share);
}

std::string shown_hundredths(const Value& value) {
  return present(value.number()) ? fmt::format("{:.2f}", value.number()) : "n/a";
}

std::string shown_year(const Value& value) {
  return present(value.number()) ? fmt::format("{:.0f}", value.number()) : "n/a";
}

std::string shown_duration(double seconds) {
  if (seconds < 10) return fmt::format("{:.2f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  return seconds < 7200 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

TextCell TextCell::only_if(bool applies) const {
  if (applies) return *this;
  TextCell blank(heading, Value(), [](const Value& /*value*/) { return std::string(); });
  blank.is_optional = is_optional;
  return blank;
}

TextCell TextCell::if_room() const {
  TextCell cell = *this;
  cell.is_optional = true;
  return cell;
}

void TextTable::add(const std::vector<TextCell>& cells) {
  if (!columns.empty() && columns.size() != cells.size()) {
    throw input_error("the table \"{}\" has the columns {}, but one of its rows has {}", title,
                      joined(labels_of(columns, &TextColumn::heading), ", "),
                      joined(labels_of(cells, &TextCell::heading), ", "));
  }
  columns.resize(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!columns[i].is_filled)
      columns[i] = {cells[i].heading, cells[i].value.is_number(), shows_something(cells[i].value),
                    cells[i].is_optional};
  }
  if (++total_rows > most_table_rows) return;
  Names& row = rows.emplace_back();
  for (const TextCell& cell : cells) {
    row.push_back(cell.format(cell.value) + (cell.footnote.empty() ? "" : "*"));
    if (!cell.footnote.empty() && !is_among(footnotes, cell.footnote)) footnotes.push_back(cell.footnote);
  }
}

void TextTable::drop_empty_columns() {
  for (auto i = std::ssize(columns) - 1; i >= 0; --i) {
    if (columns[i].is_filled) continue;
    columns.erase(columns.begin() + i);
    for (Names& row : rows) row.erase(row.begin() + i);
  }
}

void add_paged(Figures& figures, const std::string& name, const std::string& caption, Chart chart) {
  std::vector<Panel> panels = std::exchange(chart.panels, {});
  const std::size_t pages = (panels.size() + panels_per_figure - 1) / panels_per_figure;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (i % panels_per_figure == 0)
      figures.push_back(numbered({name, caption, chart, pages > 1}, i / panels_per_figure, pages));
    figures.back().chart.panels.push_back(std::move(panels[i]));
  }
}

void add_row_figures(Figures& figures, const Figure& blank, const Names& labels,
                     const std::function<void(Panel&, std::size_t, double)>& draw) {
  const std::size_t pages = (labels.size() + rows_per_figure - 1) / rows_per_figure;
  const std::size_t per_page = pages == 0 ? 1 : (labels.size() + pages - 1) / pages;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (i % per_page == 0) figures.push_back(numbered(blank, i / per_page, pages));
    Panel& panel = figures.back().chart.panels.front();
    panel.y.categories.push_back(labels[i]);
    draw(panel, i, static_cast<double>(i % per_page));
  }
}

void draw_fan(Panel& panel, double first_year, const Fan& fan, const std::string& whose) {
  const Values years = counting_from(first_year, fan.median.size());
  panel.band(years, fan.low, fan.high, {colour::pale_sky, "95% of " + whose});
  panel.band(years, fan.lower_quartile, fan.upper_quartile, {colour::sky, "50%"});
  panel.line(years, fan.median, {colour::blue, "median"});
}

std::vector<std::vector<std::size_t>> places_by_label(const Names& labels) {
  std::vector<std::vector<std::size_t>> groups;
  std::unordered_map<std::string, std::size_t> group_of;
  for (std::size_t place = 0; place < labels.size(); ++place) {
    const auto [group, is_new] = group_of.try_emplace(labels[place], groups.size());
    if (is_new) groups.emplace_back();
    groups[group->second].push_back(place);
  }
  return groups;
}

}  // namespace shoal
