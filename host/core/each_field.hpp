// These visit the fields of a struct without building a Record, which would cost more than most visits do.
#pragma once

#include <algorithm>

#include "host/core/message.hpp"
#include "kernels/checks.hpp"
#include "shoal/fields.hpp"

namespace shoal {

/// Calls `take(name, field)` for each field of a value that is written as a record.
template <class Take>
void for_each_field(const Field& record, Take take) {
  class Taker final : public Writer {
   public:
    explicit Taker(Take& take) : take_(take) {}

    void field(std::string_view name, const Field& value) override { take_(name, value); }
    void begin_record() override {}
    void end_record() override {}

    // field() does not write the field's value, so these are called only if the value is not a record.
    void name(std::string_view /*name*/) override { refuse(); }
    void scalar(const Value& /*value*/) override { refuse(); }
    void text(std::string_view /*text*/) override { refuse(); }
    void begin_list() override { refuse(); }
    void end_list() override { refuse(); }

   private:
    static void refuse() { SHOAL_FAIL("only a record has fields"); }

    Take& take_;
  };
  Taker taker(take);
  record.write(taker);
}

/// Calls `take(column, field)` for each field of a table's row. A new name is appended to `columns`.
template <class Take>
void for_each_cell(const Field& row, Names& columns, Take take) {
  std::size_t column = 0;
  for_each_field(row, [&](std::string_view name, const Field& field) {
    // Most rows have every column, in order, so the next one is tried first.
    if (column == columns.size() || columns[column] != name) {
      column = std::find(columns.begin(), columns.end(), name) - columns.begin();
      if (column == columns.size()) columns.emplace_back(name);
    }
    take(column++, field);
  });
}

}  // namespace shoal
