// A result as people read it. The terminal and report.html show the same page; only the report has figures.
#pragma once

#include <functional>

#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/report/chart.hpp"
#include "shoal/fan.hpp"

namespace shoal {

/// These format values for reading, with "n/a" for a missing one. shown() gives three significant digits.
std::string shown(const Value& value);
std::string shown_p(const Value& value);
std::string shown_percent(const Value& value);
std::string shown_hundredths(const Value& value);
std::string shown_year(const Value& value);
std::string shown_duration(double seconds);

struct TextCell {
  using Format = std::string (*)(const Value&);

  TextCell(std::string column, Field content, Format shown_as = shown)
      : heading(std::move(column)), value(content.value()), format(shown_as) {}

  /// Makes the cell blank, rather than "n/a", in a row to which the column does not apply.
  [[nodiscard]] TextCell only_if(bool applies) const;
  /// Marks the cell's column as one that a narrow terminal may leave out.
  [[nodiscard]] TextCell if_room() const;

  std::string heading;
  Value value;
  Format format;
  bool is_optional = false;
  std::string footnote;  ///< a cell with a footnote gets an asterisk
};

struct TextColumn {
  std::string heading;
  bool is_numeric = false;
  bool is_filled = false;  ///< whether any row has a value; an empty column is left out
  bool is_optional = false;
};

struct TextTable {
  static constexpr std::size_t only_in_report = 0;

  /// Throws InputError if the row has more or fewer cells than the others, as an edited result may.
  void add(const std::vector<TextCell>& cells);
  void drop_empty_columns();

  std::string title;
  std::size_t terminal_rows = 20;
  std::vector<TextColumn> columns;
  std::vector<Names> rows;  ///< the formatted cells of the first 1,000 rows
  std::size_t total_rows = 0;
  Names footnotes;
};

struct Page {
  std::string title;
  std::vector<std::string> conclusion;
  std::vector<TextTable> tables;
  std::vector<std::string> notes;
  std::vector<std::string> method;  ///< shown only in the report, with the references that it cites
};

struct Figure {
  std::string name;  ///< the file name, without ".svg"
  std::string caption;
  Chart chart;
  bool is_detail = false;  ///< whether it is one of several pages of small panels, which come last
};

using Figures = std::vector<Figure>;

/// Adds the chart, as several numbered figures if it has more panels than fit on a page.
void add_paged(Figures& figures, const std::string& name, const std::string& caption, Chart chart);

/// Adds figures of up to 40 rows, labelled on the vertical axis, and calls draw(panel, row, y) for each row.
void add_row_figures(Figures& figures, const Figure& blank, const Names& labels,
                     const std::function<void(Panel&, std::size_t, double)>& draw);

/// Collects one member of every row as text.
template <class Row, class Member>
Names labels_of(const std::vector<Row>& rows, Member member) {
  Names labels(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    labels[i] = plainly_written(Field(std::invoke(member, rows[i])).value());
  return labels;
}

/// Groups the indices of equal labels. The groups are in order of first appearance.
std::vector<std::vector<std::size_t>> places_by_label(const Names& labels);

/// Groups rows, or pointers to rows, by the value of a member.
template <class Row, class Member>
auto grouped(const std::vector<Row>& rows, Member member) {
  std::vector<std::vector<const std::remove_pointer_t<Row>*>> groups;
  for (const std::vector<std::size_t>& places : places_by_label(labels_of(rows, member))) {
    auto& group = groups.emplace_back();
    for (const std::size_t place : places) {
      if constexpr (std::is_pointer_v<Row>) {
        group.push_back(rows[place]);
      } else {
        group.push_back(&rows[place]);
      }
    }
  }
  return groups;
}

/// A sentence for the caption of a figure that draws only one point in `stride`.
inline std::string thinning_note(std::size_t stride) {
  return stride > 1 ? fmt::format(" One point in {} is drawn.", stride) : "";
}

/// An axis that is fitted to the data, with ticks at whole years.
inline Axis year_axis() { return {.whole = true}; }

/// A panel for a series of years.
inline Panel yearly_panel(std::string title) {
  return {.title = std::move(title), .x = year_axis(), .y = {.low = 0}};
}

/// Draws the 95% band, the 50% band and the median of a set of series. `whose` names them in the legend.
void draw_fan(Panel& panel, double first_year, const Fan& fan, const std::string& whose);

/// Returns the first row whose `member` is `name`, or null if there is none.
template <class Row>
const Row* find_row(const std::vector<Row>& rows, std::string Row::*member, std::string_view name) {
  for (const Row& row : rows) {
    if (row.*member == name) return &row;
  }
  return nullptr;
}

/// Finds a row that must exist. Only a stored result that was edited can lack it, which is an InputError.
template <class Row>
const Row& row_named(const std::vector<Row>& rows, std::string Row::*member, const std::string& name) {
  if (const Row* row = find_row(rows, member, name)) return *row;
  throw input_error("there is no row for {}", in_quotes(name));
}

inline Style guide(std::string legend = "") {
  return {.colour = colour::grey, .legend = std::move(legend), .dashed = true, .size = 0.7};
}

}  // namespace shoal
