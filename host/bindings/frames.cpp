#include "host/bindings/frames.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>

#include "host/bindings/column_builder.hpp"
#include "host/core/each_field.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/sheet.hpp"

namespace shoal::bindings {
namespace {

using Kind = FrameColumn::Kind;

template <class Number>
std::optional<Number> whole_cell_as(std::string_view cell) {
  Number number{};
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  return error == std::errc() && end == cell.data() + cell.size() ? std::optional(number) : std::nullopt;
}

Value value_of_cell(std::string_view cell) {
  if (cell.empty()) return {};
  if (cell == "true" || cell == "false") return cell == "true";
  if (const auto whole = whole_cell_as<std::int64_t>(cell)) return *whole;
  if (const auto real = whole_cell_as<double>(cell); real && std::isfinite(*real)) return *real;
  return unguarded(std::string(cell));
}

}  // namespace

Frame frame_of(const RowSource& rows) {
  Names names;
  std::deque<ColumnBuilder> columns;
  std::size_t count = 0;
  rows([&](const Field& row) {
    for_each_cell(row, names, [&](std::size_t column, const Field& cell) {
      if (column == columns.size()) columns.emplace_back();
      columns[column].set(count, cell);
    });
    ++count;
  });
  Frame frame;
  for (std::size_t i = 0; i < names.size(); ++i) frame.push_back(columns[i].finish(names[i], count));
  return frame;
}

Frame frame_of_csv(const std::string& text, const std::string& source, const Frame& like) {
  const Sheet sheet = parse_delimited(text, ",", source);
  Frame frame;
  if (sheet.rows() == 0) return frame;
  for (std::size_t column = 0; column < sheet.width(0); ++column) {
    const std::string name = unguarded(std::string(sheet.cell(0, column)));
    const auto known =
        std::find_if(like.begin(), like.end(), [&](const FrameColumn& each) { return each.name == name; });
    const auto is_known_as = [&](Kind kind) { return known != like.end() && known->kind == kind; };
    const bool is_text = name == "stock" || is_known_as(Kind::text);
    ColumnBuilder builder;
    for (std::size_t row = 1; row < sheet.rows(); ++row) {
      const std::string_view cell = sheet.cell(row, column);
      builder.set(row - 1, is_text ? Value(unguarded(std::string(cell))) : value_of_cell(cell));
    }
    FrameColumn& read = frame.emplace_back(builder.finish(name, sheet.rows() - 1));
    if (read.kind == Kind::whole && is_known_as(Kind::real)) read.kind = Kind::real;
  }
  return frame;
}

}  // namespace shoal::bindings
