// SPiCT's input is an R list of the vectors obsC, timeC, dtc, obsI and timeI, where the last two may be lists
// of vectors. Users save it as R prints it, as R code, or with a vector on each line. In all three, a name is
// followed by its numbers.
#include <array>
#include <cctype>
#include <map>

#include "host/tables/cells.hpp"
#include "host/tables/programs/lines.hpp"
#include "host/tables/programs/programs.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

struct Element {
  std::string text;  ///< empty for NA
  std::uint32_t line = 0;
};

using Vector = std::vector<Element>;
/// The vectors of each name, such as "obsI", by their number from 1.
using NamedVectors = std::map<std::string, std::map<std::size_t, Vector>>;

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || c == '_';
}

/// Collects the numbers that follow each of SPiCT's names.
class VectorScanner {
 public:
  /// Returns false if the text is a table, whose names stand side by side.
  bool scan(std::string_view text) {
    for (Lines lines(text); lines.next() && !is_table_ && elements_ <= limits::program_rows;) {
      line_ = lines.number();
      rest_ = trim(lines.text());
      // A comment may be the name of the vector below it.
      if (rest_.starts_with('#') && name_of(trim(rest_.substr(1)))) rest_.remove_prefix(1);
      has_decimal_commas_ = contains(rest_, ";") && !contains(rest_, "(");
      for (after_separator_ = false; !rest_.empty() && !rest_.starts_with('#');) take_token();
    }
    return !is_table_;
  }

  NamedVectors vectors;
  std::uint32_t code_line = 0;  ///< the first line on which a vector is an expression that needs R

  [[nodiscard]] bool is_over_limit() const { return elements_ > limits::program_rows; }

 private:
  /// Splits "obsI2" into "obsI" and 2. The number is 0 if there is none.
  static std::optional<std::pair<std::string, std::size_t>> name_of(std::string_view word) {
    if (word.size() > std::string_view("timeI.99").size()) return std::nullopt;
    const std::string key = key_of(word);
    for (const std::string name : {"obsC", "timeC", "dtc", "obsI", "timeI"}) {
      if (!key.starts_with(key_of(name))) continue;
      const std::string number = key.substr(name.size());
      if (std::all_of(number.begin(), number.end(), is_digit))
        return std::pair(name, number.empty() ? 0 : std::stoul(number));
    }
    return std::nullopt;
  }

  std::string_view take_while(const std::function<bool(std::size_t)>& belongs) {
    std::size_t length = 1;
    while (length < rest_.size() && belongs(length)) ++length;
    const std::string_view token = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return token;
  }

  void take_token() {
    const char first = rest_.front();
    const bool is_signed = (first == '-' || first == '.') && rest_.size() > 1 && is_digit(rest_[1]);
    if (is_digit(first) || is_signed) return take_number();
    if (is_word_character(first)) return take_word();
    if (first == '[') return take_subscript();
    if (rest_.starts_with("<-")) return rest_.remove_prefix(2);
    rest_.remove_prefix(1);
    const bool is_separator = first == ',' || first == ';';
    if (is_separator && std::exchange(after_separator_, true) && depth_ == 0) add("");
    if (first == '(') ++depth_;
    if (first == ')') close_bracket();
    if (contains("+-*/^", {&first, 1}) && !last_name_.empty()) refuse_code();
    is_member_ = first == '$' || (is_member_ && first == '`');
  }

  std::string_view take_digits() {
    return take_while([&](std::size_t i) {
      const char c = rest_[i];
      const bool is_exponent_sign = (c == '-' || c == '+') && (rest_[i - 1] == 'e' || rest_[i - 1] == 'E');
      return is_word_character(c) || is_exponent_sign || (c == ',' && has_decimal_commas_);
    });
  }

  void take_number() {
    std::string_view number = take_digits();
    if (number.ends_with('L')) number.remove_suffix(1);
    if (rest_.size() < 2 || rest_.front() != ':' || !is_digit(rest_[1])) return add(number);
    rest_.remove_prefix(1);
    const std::optional<int> from = parse_year(number);
    const std::optional<int> to = parse_year(take_digits());
    if (name_.empty()) return;
    if (!from || !to || *from > *to) return refuse_code();
    // Directly inside list(), each range is a vector of its own.
    const bool is_listed_range = depth_ == list_depth_;
    if (is_listed_range) start_vector();
    for (int value = *from; value <= *to && !is_over_limit(); ++value) add(std::to_string(value));
  }

  /// R prints "[10]" before the tenth element, and "[[2]]" for the second vector of a list.
  void take_subscript() {
    const bool is_of_list = rest_.starts_with("[[");
    const std::string_view subscript = take_while([&](std::size_t i) { return rest_[i] != ']'; });
    const std::optional<int> number = parse_year(subscript.substr(is_of_list ? 2 : 1));
    if (is_of_list && number && !name_.empty()) number_ = *number;
  }

  void take_word() {
    const std::string_view word = take_while([&](std::size_t i) { return is_word_character(rest_[i]); });
    const bool is_called = rest_.starts_with('(');
    after_separator_ = false;
    if (const auto name = name_of(word)) return start_name(name->first, name->second);
    if (name_.empty()) return last_name_.clear();
    if (word.starts_with("NA") && (word.size() == 2 || word[2] == '_')) return add("");
    if (is_called && word == "list") list_depth_ = depth_ + 1;
    if (is_called && word == "c" && depth_ == list_depth_) start_vector();
    if (is_called && (word == "c" || word == "list")) return;
    if (is_called) return refuse_code();
    // The name of a vector in a list: `$obsI$survey`, or `list(survey = ...)`.
    if (depth_ == list_depth_ || (is_member_ && name_line_ == line_ && !has_values_)) return;
    name_.clear();
    last_name_.clear();
  }

  void start_name(const std::string& name, std::size_t number) {
    is_table_ |= !name_.empty() && name != name_ && !has_values_ && name_line_ == line_;
    name_ = last_name_ = name;
    number_ = number > 0 ? number : vectors[name].size() + 1;
    name_line_ = line_;
    has_values_ = false;
    depth_ = 0;
    list_depth_ = -1;
  }

  void start_vector() {
    if (vectors[name_].contains(number_)) ++number_;
  }

  void close_bracket() {
    if (--depth_ <= 0) name_.clear();
  }

  void refuse_code() {
    if (code_line == 0) code_line = line_;
    vectors[last_name_][number_];
    name_.clear();
    last_name_.clear();
  }

  void add(std::string_view text) {
    after_separator_ &= text.empty();
    if (name_.empty()) return;
    vectors[name_][number_].push_back({std::string(text), line_});
    has_values_ = true;
    ++elements_;
  }

  std::string_view rest_;  ///< of the line
  std::uint32_t line_ = 0;
  std::string name_;       ///< the vector that numbers are added to, if any
  std::string last_name_;  ///< the same, but kept after its closing bracket, where arithmetic may follow
  std::size_t number_ = 1;
  std::uint32_t name_line_ = 0;
  int depth_ = 0;        ///< of brackets, since the name
  int list_depth_ = -1;  ///< the depth directly inside the name's list(), if it has one
  bool has_values_ = false;
  bool has_decimal_commas_ = false;
  bool after_separator_ = false;
  bool is_member_ = false;
  bool is_table_ = false;
  std::size_t elements_ = 0;
};

/// Writes each observation as a row of its own, so that an error about it gives its line.
class SpictTable {
 public:
  SpictTable(NamedVectors vectors, const std::string& source) : vectors_(std::move(vectors)) {
    sheet_.source = source;
    sheet_.format = "SPiCT list";
  }

  Sheet build() && {
    if (vectors_["obsI"].size() > limits::program_series || vectors_["obsC"].size() > 1) {
      throw input_error(
          "{}: the file has more than one obsC, or over {} of obsI. Save one stock's list in it.",
          sheet_.source, limits::program_series);
    }
    Names header{"timeC", "obsC", "dtc", "timeI"};
    for (const auto& [number, values] : vectors_["obsI"]) header.push_back(fmt::format("obsI{}", number));
    if (vectors_["obsI"].size() == 1) header.back() = "obsI";
    sheet_.add_row(header, 1);
    for (auto& [number, values] : vectors_["obsC"]) add_catches(values, number);
    std::size_t column = 4;
    for (auto& [number, values] : vectors_["obsI"]) {
      const Vector& times = beside(values, "obsI", "timeI", number);
      for (std::size_t i = 0; i < values.size(); ++i) {
        Names row{"", "", "", times[i].text};
        row.resize(column);
        row.push_back(values[i].text);
        sheet_.add_row(row, values[i].line);
      }
      ++column;
    }
    return std::move(sheet_);
  }

 private:
  /// The vector that has an element for each of `values`. Rows of a spreadsheet are padded to one length.
  const Vector& beside(Vector& values, const char* name, const char* other_name, std::size_t number) {
    auto& others = vectors_[other_name];
    // Several indices may share one vector of times.
    Vector& other = others.size() == 1 ? others.begin()->second : others[number];
    while (!other.empty() && other.back().text.empty()) other.pop_back();
    while (values.size() > other.size() && values.back().text.empty()) values.pop_back();
    if (values.size() == other.size()) return other;
    throw input_error(
        "{}, line {}: SPiCT's {} has {}, but its {} has {}. Give one for each, with NA for a gap.",
        sheet_.source, values.empty() ? 1 : values.front().line, name, counted(values.size(), "value"),
        other_name, other.size());
  }

  void add_catches(Vector& values, std::size_t number) {
    const Vector& times = beside(values, "obsC", "timeC", number);
    Vector& intervals = vectors_["dtc"][number];
    while (!intervals.empty() && intervals.back().text.empty()) intervals.pop_back();
    // One interval stands for all.
    if (intervals.size() <= 1) intervals.resize(values.size(), intervals.empty() ? Element() : intervals[0]);
    if (!intervals.empty() && !intervals.back().text.empty()) beside(values, "obsC", "dtc", number);
    for (std::size_t i = 0; i < values.size(); ++i)
      sheet_.add_row({times[i].text, values[i].text, intervals[i].text}, values[i].line);
  }

  NamedVectors vectors_;
  Sheet sheet_;
};

}  // namespace

std::optional<Sheet> read_spict_text(std::string_view text, const std::string& source) {
  constexpr std::size_t sample_bytes = 1U << 16U;
  const std::string_view start = text.substr(0, sample_bytes);
  const std::array names{"obsC", "obsI", "timeC", "timeI"};
  if (std::none_of(names.begin(), names.end(), [&](auto name) { return contains(start, name); }))
    return std::nullopt;
  VectorScanner scanner;
  if (!scanner.scan(text)) return std::nullopt;
  NamedVectors& vectors = scanner.vectors;
  const auto has = [&](const char* name) { return !vectors[name].empty(); };
  if (!(has("obsC") && has("timeC")) && !(has("obsI") && has("timeI"))) return std::nullopt;
  if (scanner.is_over_limit()) {
    throw input_error("{}: SPiCT's vectors are over the limit of {} values. Keep those that you need.",
                      source, with_commas(limits::program_rows));
  }
  if (scanner.code_line != 0) {
    throw input_error(
        "{}, line {}: this is R code for SPiCT, which shoal cannot evaluate. Run it in R, and save the list "
        R"(with: dput(inp, "spict.txt"))",
        source, scanner.code_line);
  }
  return SpictTable(std::move(vectors), source).build();
}

std::optional<Sheet> read_spict_rows(const Sheet& sheet) {
  constexpr std::size_t most_rows = 200;
  if (sheet.rows() > most_rows) return std::nullopt;
  std::string text;
  std::uint32_t line = 1;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    // Each row keeps its line number, for the messages.
    for (; line < std::min<std::uint32_t>(sheet.line(row), limits::program_rows); ++line) text += '\n';
    for (std::size_t column = 0; column < sheet.width(row); ++column)
      text.append(clean_text(sheet.cell(row, column))).append(";");
  }
  return read_spict_text(text, sheet.source);
}

}  // namespace shoal
