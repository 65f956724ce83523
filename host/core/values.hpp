// Building and showing a Value.
#pragma once

#include "host/core/message.hpp"
#include "kernels/checks.hpp"
#include "shoal/fields.hpp"

namespace shoal {

/// Above this a double no longer holds every whole number.
constexpr double largest_exact = 0x1p53;

/// A Writer that collects its output into one Value.
class ValueBuilder final : public Writer {
 public:
  void scalar(const Value& value) override;
  void text(std::string_view text) override;
  void begin_list() override;
  void end_list() override;
  void begin_record() override;
  void name(std::string_view name) override;
  void end_record() override;

  [[nodiscard]] const Value& value() const { return finished_; }

 private:
  struct Open {
    bool is_record = false;
    Value::List items;
    Record record;
  };

  std::vector<Open> open_;
  Value finished_;
};

/// Stored settings spell an infinity "inf" or "-inf", since not every format has one.
Value stored_number(double number);

/// The value as it would be typed in a config file: 0.5, "paper", [1, inf], { kind = "ramp" }.
std::string written(const Value& value);

/// Like written(), but a value that is text has no quotes.
std::string plainly_written(const Value& value);

}  // namespace shoal
