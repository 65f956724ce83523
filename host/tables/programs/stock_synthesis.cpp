// Report.sso of Stock Synthesis 3.24 and 3.30. A section starts with its keyword at the start of a line, and
// its rows end at a blank line. Only two sections are kept, so the memory needed is little more than the
// file's.
#include <cmath>
#include <map>

#include "host/tables/cells.hpp"
#include "host/tables/programs/lines.hpp"
#include "host/tables/programs/programs.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

bool is_keyword(const Lines& lines, std::string_view keyword) {
  return lines.text().starts_with(keyword) && lines.words(1).front() == keyword;
}

class ReportReader {
 public:
  ReportReader(std::string_view text, const std::string& source) : lines_(text) {
    sheet_.source = source;
    sheet_.format = "Stock Synthesis report";
  }

  Sheet read() && {
    std::optional<Lines> fished;
    std::optional<Lines> unfished;
    while (lines_.next()) {
      if (is_keyword(lines_, "TIME_SERIES")) read_time_series();
      if (is_keyword(lines_, "Spawning_Biomass_Report_2")) fished = lines_;
      if (is_keyword(lines_, "Spawning_Biomass_Report_1")) unfished = lines_;
    }
    if (sheet_.rows() == 0) {
      throw input_error(
          "{}: this is a file of Stock Synthesis, but it has no section TIME_SERIES. Give the Report.sso of "
          "a "
          "run that finished.",
          sheet_.source);
    }
    if (fished && unfished) add_no_fishing(*fished, *unfished);
    return std::move(sheet_);
  }

 private:
  /// Spawning output, summed over growth patterns, in one area and year.
  struct Spawning {
    std::string_view area;
    std::string_view year;
    std::string_view era;
    double output = 0;
    std::uint32_t line = 0;
  };

  /// The words of the section's next row, or none at its end.
  std::vector<std::string_view> next_row(Lines& lines) {
    if (!lines.next()) return {};
    std::vector<std::string_view> words = lines.words(limits::columns);
    if (words.empty() || !is_digit(words.front().front())) return {};
    cells_ += words.size();
    if (cells_ <= limits::report_cells) return words;
    throw input_error(
        "{}, line {}: the time series are over the limit of {} values. Save the table "
        "`timeseries` of r4ss's SS_output() as CSV.",
        sheet_.source, lines.number(), with_commas(limits::report_cells));
  }

  void read_time_series() {
    Lines lines = lines_;
    // Version 3.24 lists its keywords near the top, with no table under them.
    if (!lines.next() || !trim(lines.text()).starts_with("Area ")) return;
    if (sheet_.rows() > 0) {
      throw input_error("{}, line {}: this is a second TIME_SERIES. Give each run's Report.sso by itself.",
                        sheet_.source, lines_.number());
    }
    const std::vector<std::string_view> words = lines.words(limits::columns);
    names_.assign(words.begin(), words.end());
    // The added column comes first, so that the rows of the time series need not have their full length.
    names_.insert(names_.begin(), "SSB_nofishing");
    sheet_.add_row(names_, lines.number());
    for (auto row = next_row(lines); !row.empty(); row = next_row(lines)) add_row(row, lines.number());
    if (!lines.text().empty() && is_digit(lines.text().front()))
      sheet_.warnings.emplace_back("the file ends inside TIME_SERIES; check that it is whole");
    lines_ = lines;
  }

  void add_row(const std::vector<std::string_view>& words, std::uint32_t line) {
    // Some versions write no value under the last names, which are not those of a biomass or a catch.
    constexpr std::size_t most_absent = 2;
    const std::size_t width = names_.size() - 1;
    if (words.size() > width || words.size() + most_absent < width) {
      throw input_error(
          "{}, line {}: the row has {} values under {} names. Check that the file is whole, or "
          "run the model again.",
          sheet_.source, line, words.size(), width);
    }
    sheet_.end_cell();
    for (const std::string_view word : words) {
      sheet_.append(word);
      sheet_.end_cell();
    }
    sheet_.end_row(line);
  }

  /// Reads a table of Dynamic_Bzero: the heading lines "Yr Area: 1 1 2" and "xxxx GP: 1 2 1", and then rows
  /// of the year, the era and a value under each. The result is empty if the table has another form.
  std::vector<Spawning> spawning_by_area(Lines lines) {
    constexpr std::size_t labels = 2;
    lines.next();
    const std::vector<std::string_view> areas = lines.words(limits::columns);
    if (areas.size() <= labels || areas[1] != "Area:" || !lines.next()) return {};
    std::vector<Spawning> all;
    for (auto row = next_row(lines); !row.empty(); row = next_row(lines)) {
      if (row.size() != areas.size() || all.size() > limits::program_rows) return {};
      for (std::size_t i = labels; i < row.size(); ++i) {
        const std::optional<double> output = parse_number(row[i], Decimal::point);
        if (!output) return {};
        if (i == labels || areas[i] != areas[i - 1])
          all.push_back({areas[i], row[0], row[1], 0, lines.number()});
        all.back().output += *output;
      }
    }
    return all;
  }

  [[nodiscard]] std::size_t column_of(std::string_view name) const {
    return std::find(names_.begin(), names_.end(), name) - names_.begin();
  }

  /// The series without fishing can stand beside SpawnBio only if the series with fishing is SpawnBio.
  [[nodiscard]] bool equals_spawn_bio(const std::vector<Spawning>& fished) const {
    constexpr double rounding = 1e-3;
    std::map<std::pair<std::string_view, std::string_view>, double> outputs;
    for (const Spawning& each : fished) {
      if (each.era == "TIME") outputs[{each.area, each.year}] = each.output;
    }
    const std::array columns{column_of("Area"), column_of("Yr"), column_of("SpawnBio")};
    for (std::size_t row = 1; row < sheet_.rows(); ++row) {
      const auto found = outputs.find({sheet_.cell(row, columns[0]), sheet_.cell(row, columns[1])});
      const std::optional<double> output = parse_number(sheet_.cell(row, columns[2]), Decimal::point);
      if (found != outputs.end() && output && std::abs(*output - found->second) > rounding * *output)
        return false;
    }
    return !outputs.empty();
  }

  void add_no_fishing(const Lines& with_fishery, const Lines& no_fishery) {
    const std::vector<Spawning> unfished = spawning_by_area(no_fishery);
    const bool has_labels =
        names_.size() > 4 && column_of("Yr") == 2 && column_of("Era") == 3 && column_of("Seas") == 4;
    if (unfished.empty() || !has_labels || !equals_spawn_bio(spawning_by_area(with_fishery))) {
      sheet_.warnings.push_back(
          fmt::format("the series without fishing at line {} is not kept, because Dynamic_Bzero does not "
                      "match TIME_SERIES",
                      no_fishery.number()));
      return;
    }
    for (const auto& [area, year, era, output, line] : unfished)
      sheet_.add_row({fmt::format("{}", output), std::string(area), std::string(year), std::string(era), "1"},
                     line);
  }

  Lines lines_;
  Sheet sheet_;
  Names names_;
  std::size_t cells_ = 0;
};

}  // namespace

bool is_stock_synthesis_file(std::string_view text) { return trim(text.substr(0, 100)).starts_with("#V3"); }

std::optional<Sheet> read_stock_synthesis(std::string_view text, const std::string& source) {
  if (!is_stock_synthesis_file(text) && !folded(source).ends_with(".sso")) return std::nullopt;
  return ReportReader(text, source).read();
}

}  // namespace shoal
