#include "host/report/csv.hpp"

#include <cmath>
#include <sstream>

#include "host/core/each_field.hpp"
#include "host/core/values.hpp"
#include "host/tables/cells.hpp"

namespace shoal {
namespace {

bool starts_with_text(const Value& value) {
  if (value.is_list()) return !value.list().empty() && value.list().front().is_text();
  if (value.is_record()) return !value.record().empty() && value.record().begin()->value.is_text();
  return value.is_text();
}

/// The columns are the rows' fields, in order of first appearance.
void write_csv(std::ostream& out, const RowSource& rows) {
  Names columns;
  rows([&](const Field& row) { for_each_cell(row, columns, [](std::size_t, const Field&) {}); });
  Names fields(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) fields[i] = csv_field(columns[i]);
  out << joined(fields, ",") << '\n';
  rows([&](const Field& row) {
    for (std::string& field : fields) field.clear();
    for_each_cell(row, columns, [&](std::size_t column, const Field& cell) {
      fields.at(column) = csv_field(cell.value());
    });
    out << joined(fields, ",") << '\n';
  });
}

}  // namespace

std::string plain_field(const Value& value) {
  Names parts;
  if (value.is_list()) {
    for (const Value& part : value.list()) parts.push_back(plain_field(part));
    return joined(parts, ";");
  }
  if (value.is_record()) {
    for (const auto& [name, part] : value.record()) parts.push_back(name + ": " + plain_field(part));
    return joined(parts, ";");
  }
  if (value.is_none() || (value.is_number() && !std::isfinite(value.number()))) return "";
  return plainly_written(value);
}

std::string csv_field(const Value& value) {
  std::string field = plain_field(value);
  SHOAL_EXPECT(!has_marks(field));
  if (starts_with_text(value) && looks_like_formula(field) && field != "-inf") field.insert(0, "'");
  if (field.find_first_of(",;\"\r\n\t") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

Record row_of(std::initializer_list<Field> parts) {
  Record row;
  for (const Field& part : parts) {
    const Value fields = part.value();
    for (const auto& [name, value] : fields.record()) row.set(name, value);
  }
  return row;
}

Record cell(std::string_view name, Field value) {
  Record part;
  part.set(name, value.value());
  return part;
}

OutputFile csv_file(std::string name, bool has_rows, const RowSource& rows) {
  if (!has_rows) return {.name = std::move(name), .rows = [](const TakeRow& /*take*/) {}};
  return {std::move(name), [rows](std::ostream& out) { write_csv(out, rows); }, rows};
}

OutputFile text_file(std::string name, std::string content) {
  content.shrink_to_fit();
  const auto shared = std::make_shared<const std::string>(std::move(content));
  return {std::move(name), [shared](std::ostream& out) { out << *shared; }};
}

std::string text_of(const OutputFile& file) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // Otherwise a lack of memory would silently truncate the text.
  file.write(out);
  return std::move(out).str();
}

}  // namespace shoal
