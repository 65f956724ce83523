// A result as people read it. The terminal and report.html show the same page; only the report has figures.
#pragma once

#include "host/io/json.hpp"
#include "host/io/text.hpp"
#include "host/report/chart.hpp"

namespace shoal {

/// Three significant digits, without an exponent where that reads better; "n/a" if absent.
std::string shown(const Json& value);
std::string shown_p(const Json& value);
std::string shown_percent(const Json& value);
std::string shown_duration(double seconds);

struct Column {
  std::string key;
  std::string heading;
  std::string (*format)(const Json&) = shown;
};

struct TextTable {
  TextTable(std::string caption, const Json& objects, const std::vector<Column>& columns,
            std::size_t terminal_limit = 20);

  std::string title;
  std::vector<std::string> headings;
  std::vector<bool> numeric;
  std::vector<std::vector<std::string>> rows;
  std::size_t total_rows;     ///< `rows` holds only as many as anyone would read
  std::size_t terminal_rows;  ///< 0 for a table that only the report shows
};

struct Page {
  std::string title;
  std::vector<std::string> conclusion{};
  std::vector<TextTable> tables{};
  std::vector<std::string> notes{};
};

struct Figure {
  std::string name;  ///< of its file
  std::string caption;
  Chart chart;
};

using Figures = std::vector<Figure>;

/// Adds the chart, as several numbered figures if it has more panels than fit on a page.
void add_paged(Figures& figures, const std::string& name, const std::string& caption, Chart chart);

/// Calls draw(panel, row, y) for each of `rows`, whose `label_key` names it on the vertical axis; 40 to a
/// figure.
void add_row_figures(Figures& figures, const Figure& blank, const Json& rows, const std::string& label_key,
                     const std::function<void(Panel&, const Json&, double)>& draw);

/// The rows that share each value of `key`, in the order first met.
std::vector<std::pair<std::string, Json>> grouped(const Json& rows, const std::string& key);

/// A panel for a series of years.
inline Panel yearly_panel(std::string title) { return {std::move(title), {missing, missing, true}, {0}}; }

inline Style guide(std::string legend = "") { return {colour::grey, std::move(legend), true, {}, 0.7}; }

}  // namespace shoal
