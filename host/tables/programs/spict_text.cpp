// Makes SPiCT's table of its vectors.
#include <algorithm>
#include <array>

#include "host/tables/programs/programs.hpp"
#include "host/tables/programs/spict_vectors.hpp"

namespace shoal {
namespace {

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
      const RVector& times = beside(values, "obsI", "timeI", number);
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
  const RVector& beside(RVector& values, const char* name, const char* other_name, std::size_t number) {
    auto& others = vectors_[other_name];
    // Several indices may share one vector of times.
    RVector& other = others.size() == 1 ? others.begin()->second : others[number];
    while (!other.empty() && other.back().text.empty()) other.pop_back();
    while (values.size() > other.size() && values.back().text.empty()) values.pop_back();
    if (values.size() == other.size()) return other;
    throw input_error(
        "{}, line {}: SPiCT's {} has {}, but its {} has {}. Give one for each, with NA for a gap.",
        sheet_.source, values.empty() ? 1 : values.front().line, name, counted(values.size(), "value"),
        other_name, other.size());
  }

  void add_catches(RVector& values, std::size_t number) {
    const RVector& times = beside(values, "obsC", "timeC", number);
    RVector& intervals = vectors_["dtc"][number];
    while (!intervals.empty() && intervals.back().text.empty()) intervals.pop_back();
    // One interval stands for all.
    if (intervals.size() <= 1) intervals.resize(values.size(), intervals.empty() ? RElement() : intervals[0]);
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
  SpictVectors found = scan_spict_vectors(text);
  NamedVectors& vectors = found.vectors;
  const auto has = [&](const char* name) { return !vectors[name].empty(); };
  if (!(has("obsC") && has("timeC")) && !(has("obsI") && has("timeI"))) return std::nullopt;
  if (found.is_over_limit) {
    throw input_error("{}: SPiCT's vectors are over the limit of {} values. Keep those that you need.",
                      source, with_commas(limits::program_rows));
  }
  if (found.code_line != 0) {
    throw input_error(
        "{}, line {}: this is R code for SPiCT, which shoal cannot evaluate. Run it in R, and save the list "
        R"(with: dput(inp, "spict.txt"))",
        source, found.code_line);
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
