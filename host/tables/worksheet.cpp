// Turns the cells of one worksheet into a Sheet.
#include <chrono>

#include "host/tables/cells.hpp"
#include "host/tables/workbook.hpp"
#include "host/tables/workbook_xml.hpp"

namespace shoal {
namespace {

/// The column, counted from 1, of a cell reference such as "AB12".
std::size_t column_number(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = column * 26 + (letter - 'A' + 1);
  }
  return column;
}

std::string date_text(const std::string& serial, bool from_1904) {
  const std::size_t days = whole_number(serial, SIZE_MAX);
  if (days > 2'900'000) return serial;
  // Excel wrongly treats 1900 as a leap year, so its serial numbers from 60 on are one too high.
  const std::chrono::sys_days origin =
      from_1904 ? std::chrono::year{1904} / 1 / 1 : std::chrono::year{1899} / 12 / (days < 60 ? 31 : 30);
  const std::chrono::year_month_day date = origin + std::chrono::days{days};
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace

class Workbook::SheetReader {
 public:
  SheetReader(const Workbook& book, Sheet& sheet) : book_(book), sheet_(sheet) {}

  void add_row(pugi::xml_node row) {
    line_ = static_cast<std::uint32_t>(whole_number(attribute(row, "r"), line_ + std::size_t{1}));
    std::size_t column = 0;
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      column = std::max(column + 1, column_number(attribute(cell, "r")));
      const std::string text = text_of(cell);
      note_formula(cell, text);
      if (text.empty()) continue;
      while (sheet_.open_width() + 1 < column) sheet_.end_cell();
      add_cell(cell, text);
    }
    sheet_.end_row(line_);
  }

  void add_warnings() const {
    constexpr const char* remedy = "open the workbook in a spreadsheet and save it, to calculate them";
    if (!uncalculated_.empty()) {
      sheet_.warnings.push_back(
          fmt::format("formulas on {} have no stored value, and were read as missing; {}",
                      list_lines(sheet_, uncalculated_), remedy));
    }
    // Some libraries store 0 for a formula that they cannot calculate.
    if (zero_formulas_ > 1 && zero_formulas_ == formulas_)
      sheet_.warnings.push_back(fmt::format("the stored value of every formula is 0; {}", remedy));
    if (has_styled_years_.value_or(false))
      sheet_.warnings.emplace_back("numbers such as 1990 that are formatted as dates were read as years");
  }

 private:
  [[nodiscard]] Shown shown_as(pugi::xml_node cell) const {
    const std::size_t style = whole_number(attribute(cell, "s"));
    return style < book_.styles_.size() ? book_.styles_[style] : Shown::plain;
  }

  static bool holds_number(pugi::xml_node cell) {
    return attribute(cell, "t").empty() || attribute(cell, "t") == "n";
  }

  void note_formula(pugi::xml_node cell, const std::string& text) {
    if (cell.find_child([](pugi::xml_node child) { return local_name(child.name()) == "f"; }).empty()) return;
    ++formulas_;
    zero_formulas_ += text == "0" ? 1 : 0;
    // A formula of type "str" has been calculated, and gave empty text.
    const bool lacks_value = text.empty() && attribute(cell, "t") != "str";
    if (lacks_value && (uncalculated_.empty() || uncalculated_.back() != line_))
      uncalculated_.push_back(line_);
  }

  /// The number 1990 under a date format is a day in 1905. It is taken for that day only if the sheet has
  /// dates in the year before or after those whose serial numbers look like years.
  bool is_styled_year(pugi::xml_node cell, const std::string& text) {
    const auto is_year = [](std::size_t serial) { return is_calendar_year(static_cast<double>(serial)); };
    if (text.size() != 4 || !is_year(whole_number(text))) return false;
    const auto is_neighbour = [&](pugi::xml_node other) {
      constexpr std::size_t days_in_a_year = 366;
      if (local_name(other.name()) != "c" || !holds_number(other) || shown_as(other) != Shown::date)
        return false;
      const std::size_t serial = whole_number(text_of(other));
      return !is_year(serial) && (is_year(serial + days_in_a_year) || is_year(serial - days_in_a_year));
    };
    if (!has_styled_years_) has_styled_years_ = cell.root().find_node(is_neighbour).empty();
    return *has_styled_years_;
  }

  void add_cell(pugi::xml_node cell, const std::string& text) {
    const std::string_view type = attribute(cell, "t");
    const bool is_date = holds_number(cell) && shown_as(cell) == Shown::date && !is_styled_year(cell, text);
    if (type == "b") {
      sheet_.append(text == "0" ? "FALSE" : "TRUE");
    } else if (type == "s") {
      const std::size_t index = whole_number(text, SIZE_MAX);
      if (index >= book_.shared_strings_.size())
        throw damaged_workbook(book_.source_, "a cell refers to text that is not there");
      sheet_.append(book_.shared_strings_[index]);
    } else {
      sheet_.append(is_date ? date_text(text, book_.counts_from_1904_) : unescaped(text));
    }
    sheet_.end_cell();
    if (holds_number(cell) && !is_date)
      sheet_.set_type(shown_as(cell) == Shown::percent ? CellType::percent : CellType::number);
  }

  const Workbook& book_;
  Sheet& sheet_;
  std::uint32_t line_ = 0;
  std::vector<std::uint32_t> uncalculated_;  ///< the lines that have a formula with no value
  std::size_t formulas_ = 0;
  std::size_t zero_formulas_ = 0;
  std::optional<bool> has_styled_years_;  ///< decided for the whole sheet at the first such cell
};

Sheet Workbook::sheet(std::size_t index) const {
  Sheet sheet;
  sheet.source = fmt::format("{}, sheet \"{}\"", source_, clean_text(names_[index]));
  SheetReader reader(*this, sheet);
  const auto add_row = [&](std::string_view name, pugi::xml_node node) {
    if (name == "row") reader.add_row(node);
  };
  if (!for_each_node(parts_[index], add_row)) throw damaged_workbook(source_, "a worksheet is missing");
  reader.add_warnings();
  if (hidden_[index])
    sheet.warnings.push_back(fmt::format("the sheet \"{}\" is hidden", clean_text(names_[index])));
  return sheet;
}

}  // namespace shoal
