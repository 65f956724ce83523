#pragma once

#include "host/core/values.hpp"

namespace shoal::bindings {

/// Gathers a record without some of its fields, which are never built.
class FieldFilter final : public Writer {
 public:
  explicit FieldFilter(Names dropped) : dropped_(std::move(dropped)) {}

  void scalar(const Value& value) override {
    if (!is_dropping_) kept_.scalar(value);
  }
  void text(std::string_view text) override {
    if (!is_dropping_) kept_.text(text);
  }
  void begin_list() override {
    if (!is_dropping_) kept_.begin_list();
  }
  void end_list() override {
    if (!is_dropping_) kept_.end_list();
  }
  void begin_record() override {
    ++depth_;
    if (!is_dropping_) kept_.begin_record();
  }
  void name(std::string_view name) override {
    if (depth_ == 1) is_dropping_ = is_among(dropped_, name);
    if (!is_dropping_) kept_.name(name);
  }
  void end_record() override {
    if (--depth_ == 0 || !is_dropping_) kept_.end_record();
  }

  [[nodiscard]] const Record& kept() const { return kept_.value().record(); }

 private:
  Names dropped_;
  ValueBuilder kept_;
  int depth_ = 0;  ///< in records
  bool is_dropping_ = false;
};

}  // namespace shoal::bindings
