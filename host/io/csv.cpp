#include "host/io/csv.hpp"

#include <fmt/format.h>

namespace shoal {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string plain_field(const Json& value) {
  if (value.is_structured()) {
    std::vector<std::string> parts;
    for (const auto& part : value.items())
      parts.push_back((value.is_object() ? part.key() + ": " : "") + plain_field(part.value()));
    return fmt::format("{}", fmt::join(parts, ";"));
  }
  if (value.is_null() || (value.is_number_float() && !std::isfinite(number(value)))) return "";
  return value.is_number_float() ? fmt::format("{}", number(value)) : text(value);
}

}  // namespace

std::string csv_field(const Json& value) {
  std::string field = plain_field(value);
  if (!value.is_string() && !value.is_structured()) return field;
  const bool is_text = value.is_string() || (!value.empty() && value.front().is_string());
  if (is_text && looks_like_formula(field) && field != "-inf") field.insert(0, "'");
  if (field.find_first_of(",;\"\r\n\t") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string unguarded(std::string text) {
  if (text.starts_with('\'') && looks_like_formula(text)) text.erase(0, 1);
  return text;
}

void write_csv(std::ostream& out, const Json& rows) {
  std::vector<std::string> columns;
  for (const Json& row : rows) {
    for (const auto& entry : row.items()) {
      if (std::find(columns.begin(), columns.end(), entry.key()) == columns.end())
        columns.push_back(entry.key());
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) out << (i == 0 ? "" : ",") << csv_field(columns[i]);
  out << '\n';
  for (const Json& row : rows) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      out << (i == 0 ? "" : ",") << (row.contains(columns[i]) ? csv_field(row.at(columns[i])) : "");
    }
    out << '\n';
  }
}

OutputFile text_file(std::string name, std::string content) {
  return {std::move(name), [content = std::move(content)](std::ostream& out) { out << content; }};
}

OutputFile csv_file(std::string name, Json rows) {
  // An empty list has no column names either, and a file with no header would stop R and pandas.
  if (rows.empty()) return {std::move(name), nullptr};
  return {std::move(name), [shared = std::make_shared<const Json>(std::move(rows))](std::ostream& out) {
            write_csv(out, *shared);
          }};
}

}  // namespace shoal
