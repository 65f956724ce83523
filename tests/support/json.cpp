#include "tests/support/json.hpp"

#include "host/core/files.hpp"
#include "host/stocks/sheet_table.hpp"

namespace shoal::test {

double number(const Json& value) { return value.is_null() ? missing : value.get<double>(); }

std::string text(const Json& value) { return value.get<std::string>(); }

std::vector<double> numbers(const Json& list) {
  std::vector<double> values;
  for (const Json& value : list) values.push_back(number(value));
  return values;
}

std::vector<double> numbers(const Json& rows, const std::string& key) {
  std::vector<double> values;
  for (const Json& row : rows) values.push_back(number(row.at(key)));
  return values;
}

Json csv_rows(const std::string& path) {
  const Sheet sheet = parse_delimited(read_bytes(path), ",", path);
  Json rows = Json::array();
  for (std::size_t row = 1; row < sheet.rows(); ++row) {
    Json& entry = rows.emplace_back(Json::object());
    for (std::size_t column = 0; column < sheet.width(0); ++column) {
      Json& field = entry[std::string(sheet.cell(0, column))];
      const std::string cell(sheet.cell(row, column));
      if (const auto value = parse_number(cell, Decimal::point)) {
        field = *value;
      } else if (!cell.empty()) {
        field = cell;
      }
    }
  }
  return rows;
}

Json json_file(const std::string& path) { return Json::parse(read_bytes(path)); }

Json json_of(Field value) { return Json::parse(all_fields(value)); }

std::map<std::string, Json> by_key(const Json& rows, const std::string& key) {
  std::map<std::string, Json> result;
  for (const Json& row : rows) result[text(row[key])] = row;
  return result;
}

}  // namespace shoal::test
