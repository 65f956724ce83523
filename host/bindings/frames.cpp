#include "host/bindings/frames.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/input/cells.hpp"
#include "host/input/sheet.hpp"
#include "host/output/csv.hpp"

namespace shoal::bindings {
namespace {

using Kind = FrameColumn::Kind;

/// Nothing for a value that could stand in any column.
std::optional<Kind> kind_of(const Value& value) {
  constexpr double largest_exact = 0x1p53;
  if (value.is_none()) return std::nullopt;
  if (value.kind() == Value::Kind::flag) return Kind::flag;
  if (value.is_whole()) return std::abs(value.number()) < largest_exact ? Kind::whole : Kind::text;
  // A stored setting spells an infinity as text.
  return value.is_number() || std::isinf(value.number()) ? Kind::real : Kind::text;
}

Kind common_kind(const Value::List& values) {
  std::optional<Kind> common;
  for (const Value& value : values) {
    const std::optional<Kind> kind = kind_of(value);
    if (!kind || kind == common) continue;
    const bool mixes_flags = common && (kind == Kind::flag || common == Kind::flag);
    common = mixes_flags ? Kind::text : std::max(kind, common);
  }
  return common.value_or(Kind::real);
}

double number_in(const Value& value) {
  if (value.kind() == Value::Kind::flag) return value.flag() ? 1 : 0;
  // As in the files, a result that is not finite is absent.
  return value.is_number() && std::isinf(value.number()) ? missing : value.number();
}

FrameColumn column_from(std::string name, const Value::List& values) {
  FrameColumn column{.name = std::move(name), .kind = common_kind(values)};
  for (const Value& value : values) {
    if (column.kind == Kind::text) {
      column.texts.push_back(plain_field(value));
    } else {
      column.numbers.push_back(number_in(value));
    }
  }
  return column;
}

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
  std::vector<Named<Value::List>> columns;
  std::size_t count = 0;
  rows([&](const Record& row) {
    for (std::size_t i = 0; i < row.entries.size(); ++i) {
      const auto& [name, value] = row.entries[i];
      // Most rows have every column, in order, so that place is tried first.
      std::size_t place = i < columns.size() && columns[i].name == name ? i : 0;
      while (place < columns.size() && columns[place].name != name) ++place;
      if (place == columns.size()) columns.push_back({name});
      columns[place].value.resize(count);
      columns[place].value.push_back(value);
    }
    ++count;
  });
  Frame frame;
  for (auto& [name, values] : columns) {
    values.resize(count);
    frame.push_back(column_from(name, values));
  }
  return frame;
}

Frame frame_of_csv(const std::string& text, const std::string& source, const Frame& like) {
  const Sheet sheet = parse_delimited(text, ",", source);
  Frame frame;
  if (sheet.rows() == 0) return frame;
  Value::List values(sheet.rows() - 1);
  for (std::size_t column = 0; column < sheet.width(0); ++column) {
    const std::string name = unguarded(std::string(sheet.cell(0, column)));
    const auto known =
        std::find_if(like.begin(), like.end(), [&](const FrameColumn& each) { return each.name == name; });
    const auto is_known_as = [&](Kind kind) { return known != like.end() && known->kind == kind; };
    const bool is_text = name == "stock" || is_known_as(Kind::text);
    for (std::size_t row = 1; row < sheet.rows(); ++row) {
      const std::string_view cell = sheet.cell(row, column);
      values[row - 1] = is_text ? Value(unguarded(std::string(cell))) : value_of_cell(cell);
    }
    FrameColumn& read = frame.emplace_back(column_from(name, values));
    if (read.kind == Kind::whole && is_known_as(Kind::real)) read.kind = Kind::real;
  }
  return frame;
}

}  // namespace shoal::bindings
