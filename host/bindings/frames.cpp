#include "host/bindings/frames.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>

#include "host/core/each_field.hpp"
#include "host/report/csv.hpp"
#include "host/report/page.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/sheet.hpp"

namespace shoal::bindings {
namespace {

using Kind = FrameColumn::Kind;

/// Writes a number or a flag as it appears in the table's CSV file.
std::string cell_text(Kind kind, double number) {
  if (!present(number)) return "";
  return kind == Kind::flag ? written(number != 0) : written(number);
}

/// Builds one column of a data frame, with the narrowest type that holds all its cells.
class ColumnBuilder final : private Writer {
 public:
  /// Rows must be set in ascending order. A row that is skipped gets a missing value.
  void set(std::size_t row, const Field& cell) {
    row_ = row;
    is_compound_ = false;
    cell.write(*this);
    if (is_compound_) add_text(plain_field(cell.value()));
  }

  [[nodiscard]] FrameColumn finish(std::string name, std::size_t rows) {
    if (kind_ == Kind::text) {
      texts_.resize(rows);
    } else {
      numbers_.resize(rows, missing);
    }
    return {.name = std::move(name),
            .kind = kind_.value_or(Kind::real),
            .numbers = std::move(numbers_),
            .texts = std::move(texts_)};
  }

 private:
  void scalar(const Value& value) override {
    if (is_compound_ || value.is_none()) return;
    if (value.kind() == Value::Kind::flag) return add_number(Kind::flag, value.flag() ? 1 : 0);
    const double number = value.number();
    if (value.is_whole() && std::abs(number) < largest_exact) return add_number(Kind::whole, number);
    if (value.kind() != Value::Kind::real) return add_text(plain_field(value));
    // As in the files, a result that is not finite is missing.
    add_number(Kind::real, std::isfinite(number) ? number : missing);
  }

  void text(std::string_view text) override {
    if (is_compound_) return;
    // A stored setting spells an infinity as text.
    if (text == "inf") return add_number(Kind::real, infinity);
    if (text == "-inf") return add_number(Kind::real, -infinity);
    add_text(text);
  }

  void begin_list() override { is_compound_ = true; }
  void begin_record() override { is_compound_ = true; }
  void name(std::string_view /*name*/) override {}
  void end_list() override {}
  void end_record() override {}

  void add_number(Kind kind, double number) {
    if (kind_ != kind) {
      const bool mixes_flags = kind_ && (kind == Kind::flag || kind_ == Kind::flag);
      if (mixes_flags || kind_ == Kind::text) return add_text(cell_text(kind, number));
      kind_ = std::max(kind, kind_.value_or(kind));
    }
    if (numbers_.size() != row_) numbers_.resize(row_, missing);
    numbers_.push_back(number);
  }

  void add_text(std::string_view text) {
    if (kind_ != Kind::text) {
      for (const double number : std::exchange(numbers_, {}))
        texts_.push_back(cell_text(kind_.value(), number));
      kind_ = Kind::text;
    }
    texts_.resize(row_);
    texts_.emplace_back(text);
  }

  std::optional<Kind> kind_;  ///< unset while every cell is missing
  std::vector<double> numbers_;
  std::vector<std::string> texts_;
  std::size_t row_ = 0;
  bool is_compound_ = false;  ///< whether the current cell is a list or a record
};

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
    const FrameColumn* known = find_row(like, &FrameColumn::name, name);
    const auto is_known_as = [&](Kind kind) { return known != nullptr && known->kind == kind; };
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
