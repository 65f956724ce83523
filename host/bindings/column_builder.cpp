#include "host/bindings/column_builder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/core/values.hpp"
#include "host/report/csv.hpp"

namespace shoal::bindings {
namespace {

/// As the table's file has it.
std::string cell_text(FrameColumn::Kind kind, double number) {
  if (!present(number)) return "";
  return kind == FrameColumn::Kind::flag ? written(number != 0) : written(number);
}

}  // namespace

void ColumnBuilder::set(std::size_t row, const Field& cell) {
  row_ = row;
  is_compound_ = false;
  cell.write(*this);
  if (is_compound_) add_text(plain_field(cell.value()));
}

FrameColumn ColumnBuilder::finish(std::string name, std::size_t rows) {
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

void ColumnBuilder::scalar(const Value& value) {
  if (is_compound_ || value.is_none()) return;
  if (value.kind() == Value::Kind::flag) return add_number(Kind::flag, value.flag() ? 1 : 0);
  const double number = value.number();
  if (value.is_whole() && std::abs(number) < largest_exact) return add_number(Kind::whole, number);
  if (value.kind() != Value::Kind::real) return add_text(plain_field(value));
  // As in the files, a result that is not finite is absent.
  add_number(Kind::real, std::isfinite(number) ? number : missing);
}

void ColumnBuilder::text(std::string_view text) {
  if (is_compound_) return;
  // A stored setting spells an infinity as text.
  if (text == "inf") return add_number(Kind::real, infinity);
  if (text == "-inf") return add_number(Kind::real, -infinity);
  add_text(text);
}

void ColumnBuilder::add_number(Kind kind, double number) {
  if (kind_ != kind) {
    const bool mixes_flags = kind_ && (kind == Kind::flag || kind_ == Kind::flag);
    if (mixes_flags || kind_ == Kind::text) return add_text(cell_text(kind, number));
    kind_ = std::max(kind, kind_.value_or(kind));
  }
  if (numbers_.size() != row_) numbers_.resize(row_, missing);
  numbers_.push_back(number);
}

void ColumnBuilder::add_text(std::string_view text) {
  if (kind_ != Kind::text) {
    for (const double number : std::exchange(numbers_, {}))
      texts_.push_back(cell_text(kind_.value(), number));
    kind_ = Kind::text;
  }
  texts_.resize(row_);
  texts_.emplace_back(text);
}

}  // namespace shoal::bindings
