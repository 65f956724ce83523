// The input file of ASPIC 7. After the line DATA, each series has a title, a type and a row for each year. A
// negative value is missing, and a line that starts with # is a comment.
#include "host/tables/cells.hpp"
#include "host/tables/programs/lines.hpp"
#include "host/tables/programs/programs.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

class AspicReader {
 public:
  AspicReader(std::string_view text, const std::string& source) : lines_(text) {
    sheet_.source = source;
    sheet_.format = "ASPIC input";
  }

  Sheet read() && {
    next("the version");
    next("the title");
    stock_ = title();
    // SPiCT gives every file this title, so the file's name says more.
    if (stock_ == "Unknown stock") stock_.clear();
    for (const char* what : {"the mode", "the model", "the numbers of years and series"}) next(what);
    const std::size_t years = count(0);
    series_ = count(1);
    if (series_ > limits::program_series || years * series_ > limits::program_rows) {
      throw error(
          fmt::format("the file is over the limit of {} series and {} rows. Keep those that you need.",
                      limits::program_series, with_commas(limits::program_rows)));
    }
    while (trim(lines_.text()) != "DATA") next("the line DATA");
    Names header{stock_.empty() ? "" : "stock", "fleet", "timeC", "obsC", "timeI"};
    for (std::size_t i = 1; i <= series_; ++i) header.push_back(fmt::format("obsI{}", i));
    sheet_.add_row(header, lines_.number());
    for (std::size_t i = 0; i < series_; ++i) read_series(i, years);
    if (advance() && (is_number(word(0)) || word(0).starts_with('"')))
      throw error("this is more data than the numbers of years and series above allow. Correct those.");
    return std::move(sheet_);
  }

 private:
  [[nodiscard]] InputError error(std::string_view problem) const {
    return input_error("{}, line {}: {}", sheet_.source, lines_.number(), problem);
  }

  bool advance() {
    while (lines_.next()) {
      if (!word(0).empty() && !word(0).starts_with('#')) return true;
    }
    return false;
  }

  void next(std::string_view what) {
    if (!advance()) throw error(fmt::format("the ASPIC file ends before {}. Check that it is whole.", what));
  }

  [[nodiscard]] std::string_view word(std::size_t index) const {
    const std::vector<std::string_view> words = lines_.words(index + 1);
    return index < words.size() ? words[index] : "";
  }

  [[nodiscard]] std::string title() const {
    constexpr std::size_t longest = 100;
    std::string_view text = trim(lines_.text());
    if (text.starts_with('"')) text = text.substr(1, text.find('"', 1) - 1);
    return shortened(clean_text(text.substr(0, 4 * longest)), longest);
  }

  [[nodiscard]] double number(std::size_t index) const {
    std::string text = folded(word(index));
    replace_all(text, "d", "e");  // Fortran writes 1.5d3.
    if (const auto value = parse_number(text, Decimal::point)) return *value;
    throw error(
        fmt::format("value {} is \"{}\", where ASPIC needs a number. Correct it, or the numbers of "
                    "years and series.",
                    index + 1, shortened(text, 40)));
  }

  [[nodiscard]] std::size_t count(std::size_t index) const {
    return static_cast<std::size_t>(std::clamp(number(index), 0.0, 2.0 * limits::program_rows));
  }

  void read_series(std::size_t series, std::size_t years) {
    next("the title of a series");
    const std::string fleet = fmt::format("{} ({})", title(), series + 1);
    next("the type of a series");
    std::string type(word(0));
    std::erase(type, '"');
    const bool has_catch = type == "CC" || type == "CE";
    if (!has_catch && !is_listed(type, "I0 I1 I2 B0 B1 B2")) {
      throw error(
          fmt::format("\"{}\" is not a type of series, such as CC, CE or I1. Correct it, or the "
                      "number of years.",
                      shortened(clean_text(type), 40)));
    }
    if (type == "CE")
      sheet_.warnings.push_back(fmt::format("the index obsI{} is the catch over the effort", series + 1));
    for (std::size_t i = 0; i < years; ++i) {
      next("the last year of a series");
      const std::string year = fmt::format("{}", number(0));
      const double caught = has_catch ? number(2) : -1;
      double index = number(1);
      if (type == "CE") index = index > 0 && caught >= 0 ? caught / index : -1;
      const auto cell = [](double value) { return value < 0 ? "" : fmt::format("{}", value); };
      Names row{stock_, fleet, has_catch ? year : "", cell(caught), year};
      row.resize(row.size() + series);
      row.push_back(cell(index));
      sheet_.add_row(row, lines_.number());
    }
  }

  Lines lines_;
  Sheet sheet_;
  std::string stock_;
  std::size_t series_ = 0;
};

}  // namespace

std::optional<Sheet> read_aspic(std::string_view text, const std::string& source) {
  if (!trim(text.substr(0, 100)).starts_with("ASPIC-V7")) return std::nullopt;
  return AspicReader(text, source).read();
}

}  // namespace shoal
