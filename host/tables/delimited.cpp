// Parses delimited text (RFC 4180), allowing the departures from the standard that are common in real files.
#include <algorithm>
#include <map>

#include "host/tables/sheet.hpp"

namespace shoal {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, Sheet& sheet) : text_(text), sheet_(sheet), delimiter_(sheet.delimiter) {}

  /// Returns the line of a quote that never closes, or 0.
  std::uint32_t split(std::size_t most_rows) {
    while (at_ < text_.size() && sheet_.rows() < most_rows) {
      const std::uint32_t first_line = line_;
      do {
        if (!read_field()) return first_line;
      } while (take_delimiter());
      if (at_ < text_.size()) take_line_end();
      sheet_.end_row(first_line);
    }
    return 0;
  }

 private:
  [[nodiscard]] bool ends_field(char c) const {
    return c == delimiter_ || c == '\n' || c == '\r' || (delimiter_ == ' ' && c == '\t');
  }

  [[nodiscard]] std::size_t after_blanks(std::size_t at) const {
    while (at < text_.size() && (text_[at] == ' ' || (text_[at] == '\t' && delimiter_ != '\t'))) ++at;
    return at;
  }

  bool take_delimiter() {
    if (at_ == text_.size() || text_[at_] == '\n' || text_[at_] == '\r') return false;
    ++at_;
    return true;
  }

  void take_line_end() {
    // Python's csv module writes CR CR LF on Windows.
    const std::string_view rest = text_.substr(at_);
    std::size_t length = 1;
    if (rest.starts_with("\r\n")) length = 2;
    if (rest.starts_with("\r\r\n")) length = 3;
    at_ += length;
    ++line_;
  }

  bool read_quoted() {
    for (;;) {
      const std::size_t quote = text_.find('"', at_);
      if (quote == std::string_view::npos) return false;
      const std::string_view part = text_.substr(at_, quote - at_);
      line_ +=
          std::max(std::count(part.begin(), part.end(), '\n'), std::count(part.begin(), part.end(), '\r'));
      at_ = quote + 1;
      const bool doubled = at_ < text_.size() && text_[at_] == '"';
      const std::size_t next = delimiter_ == ' ' ? at_ : after_blanks(at_);
      const bool closes = next == text_.size() || ends_field(text_[next]);
      // R's write.table puts a backslash before a quote inside a field.
      const bool escaped = part.ends_with('\\') && !closes &&
                           (!doubled || at_ + 1 == text_.size() || ends_field(text_[at_ + 1]));
      sheet_.append(escaped ? part.substr(0, part.size() - 1) : part);
      if (!escaped && !doubled) return true;
      sheet_.append("\"");
      if (!escaped) ++at_;
    }
  }

  bool read_field() {
    const std::size_t first = after_blanks(at_);
    if (delimiter_ == ' ') at_ = first;
    if (first < text_.size() && text_[first] == '"') {
      at_ = first + 1;
      if (!read_quoted()) return false;
    }
    const std::size_t start = at_;
    while (at_ < text_.size() && !ends_field(text_[at_])) ++at_;
    sheet_.append(text_.substr(start, at_ - start));
    sheet_.end_cell();
    return true;
  }

  std::string_view text_;
  Sheet& sheet_;
  char delimiter_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 1;
};

/// Whether the first tab of the row only pads another delimiter, as in "1990,<tab>5".
bool is_padded_by_tab(const Sheet& sheet, std::size_t row) {
  const auto is_delimiter = [](char c) { return c == ',' || c == ';' || c == '|'; };
  const std::string_view before = sheet.cell(row, 0);
  const std::string_view after = sheet.cell(row, 1);
  return (!before.empty() && is_delimiter(before.back())) || (!after.empty() && is_delimiter(after.front()));
}

/// The delimiter under which most of the first rows have the same number of fields.
char detect_delimiter(std::string_view text, const std::string& source) {
  char best = ',';
  std::size_t best_score = 0;
  for (const char candidate : {'\t', ';', '|', ',', ' '}) {
    Sheet sample;
    sample.source = source;
    sample.delimiter = candidate;
    Splitter(text.substr(0, limits::columns - 1), sample).split(300);
    std::map<std::size_t, std::size_t> rows_by_width;
    std::size_t score = 0;
    for (std::size_t row = 0; row < sample.rows(); ++row) {
      if (candidate == '\t' && is_padded_by_tab(sample, row)) continue;
      if (sample.width(row) > 1) score = std::max(score, ++rows_by_width[sample.width(row)]);
    }
    // Commas also mark decimals and spaces are in every title, so those two must win clearly.
    std::size_t margin = 0;
    if (candidate == ' ') margin = 3 * best_score;
    if (candidate == ',') margin = best_score / 2;
    if (score > best_score + margin) std::tie(best, best_score) = std::tie(candidate, score);
  }
  return best;
}

char named_delimiter(const std::string& name) {
  if (name == "tab" || name == "\\t") return '\t';
  if (name == "space") return ' ';
  if (name.size() == 1 && static_cast<unsigned char>(name[0]) < 0x80) return name[0];
  throw input_error(R"({} is not one character, "tab" or "space".)", given_option("--delimiter", name));
}

}  // namespace

Sheet parse_delimited(std::string_view text, const std::string& delimiter, const std::string& source) {
  Sheet sheet;
  sheet.source = source;
  const bool declared =
      text.starts_with("sep=") && text.size() > 4 && static_cast<unsigned char>(text[4]) < 0x80;
  if (!delimiter.empty()) {
    sheet.delimiter = named_delimiter(delimiter);
  } else {
    sheet.delimiter = declared ? text[4] : detect_delimiter(text, source);
  }
  sheet.reserve(text.size());
  if (const std::uint32_t line = Splitter(text, sheet).split(SIZE_MAX)) {
    throw input_error(
        "{}, line {}: a quote opens here and never closes. Close it, or check that the file is whole.",
        source, line);
  }
  return sheet;
}

std::string list_lines(const Sheet& sheet, const std::vector<std::uint32_t>& lines) {
  constexpr std::size_t most = 8;
  if (lines.size() <= most) return sheet.lines_name(lines);
  return fmt::format("{} and {} more", sheet.lines_name({lines.begin(), lines.begin() + most}),
                     lines.size() - most);
}

std::optional<Names> fields_of_line(std::string_view line, char delimiter) {
  if (line.size() >= limits::columns) return std::nullopt;
  Sheet sheet;
  sheet.delimiter = delimiter;
  if (Splitter(line, sheet).split(2) != 0 || sheet.rows() != 1) return std::nullopt;
  Names fields;
  for (std::size_t column = 0; column < sheet.width(0); ++column) fields.emplace_back(sheet.cell(0, column));
  return fields;
}

}  // namespace shoal
