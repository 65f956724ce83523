#include "host/tables/programs/spict_vectors.hpp"

#include <cctype>
#include <functional>
#include <utility>

#include "host/core/limits.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/programs/lines.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || c == '_';
}

/// Collects the numbers that follow each of SPiCT's names.
class VectorScanner {
 public:
  SpictVectors scan(std::string_view text) && {
    for (Lines lines(text); lines.next() && !is_table_ && !is_over_limit();) {
      line_ = lines.number();
      rest_ = trim(lines.text());
      // A comment may be the name of the vector below it.
      if (rest_.starts_with('#') && name_of(trim(rest_.substr(1)))) rest_.remove_prefix(1);
      has_decimal_commas_ = contains(rest_, ";") && !contains(rest_, "(");
      for (after_separator_ = false; !rest_.empty() && !rest_.starts_with('#');) take_token();
    }
    if (is_table_) return {};
    return {std::move(vectors_), code_line_, is_over_limit()};
  }

 private:
  [[nodiscard]] bool is_over_limit() const { return elements_ > limits::program_rows; }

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
    number_ = number > 0 ? number : vectors_[name].size() + 1;
    name_line_ = line_;
    has_values_ = false;
    depth_ = 0;
    list_depth_ = -1;
  }

  void start_vector() {
    if (vectors_[name_].contains(number_)) ++number_;
  }

  void close_bracket() {
    if (--depth_ <= 0) name_.clear();
  }

  void refuse_code() {
    if (code_line_ == 0) code_line_ = line_;
    vectors_[last_name_][number_];
    name_.clear();
    last_name_.clear();
  }

  void add(std::string_view text) {
    after_separator_ &= text.empty();
    if (name_.empty()) return;
    vectors_[name_][number_].push_back({std::string(text), line_});
    has_values_ = true;
    ++elements_;
  }

  NamedVectors vectors_;
  std::uint32_t code_line_ = 0;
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

}  // namespace

SpictVectors scan_spict_vectors(std::string_view text) { return VectorScanner().scan(text); }

}  // namespace shoal
