#pragma once

#include "shoal/bindings.hpp"
#include "shoal/fields.hpp"

namespace shoal::bindings {

/// Gathers a column, in the narrowest kind that holds all its cells.
class ColumnBuilder final : private Writer {
 public:
  /// Rows come in order. Any that is passed over is absent.
  void set(std::size_t row, const Field& cell);

  [[nodiscard]] FrameColumn finish(std::string name, std::size_t rows);

 private:
  using Kind = FrameColumn::Kind;

  void scalar(const Value& value) override;
  void text(std::string_view text) override;
  void begin_list() override { is_compound_ = true; }
  void begin_record() override { is_compound_ = true; }
  void name(std::string_view /*name*/) override {}
  void end_list() override {}
  void end_record() override {}

  void add_number(Kind kind, double number);
  void add_text(std::string_view text);

  std::optional<Kind> kind_;  ///< none while every cell is absent
  std::vector<double> numbers_;
  std::vector<std::string> texts_;
  std::size_t row_ = 0;
  bool is_compound_ = false;  ///< the cell is a list or a record
};

}  // namespace shoal::bindings
