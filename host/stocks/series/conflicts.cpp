#include <algorithm>
#include <filesystem>
#include <unordered_set>

#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/stacked_tables.hpp"

namespace shoal {
namespace {

/// The rows of one series, each with a hash of its stock, year and part, and of the columns mixed in so far.
class RowKeys {
 public:
  RowKeys(const Conflict& conflict, const Assessment& assessment, const Collector& collector)
      : table_(collector.tables[conflict.later.source]) {
    // The remedy must work for every stock in a user's file. In a download, only this stock is left out.
    if (table_.is_download) {
      add_rows(assessment, conflict, 0);
    } else {
      for (std::size_t i = 0; i < collector.assessments.size(); ++i)
        add_rows(collector.assessments[i], conflict, i);
    }
  }

  /// Adds the column to the hashes, or with a `sign` of -1 takes it out again.
  void mix(std::size_t column, int sign) {
    for (std::size_t i = 0; i < rows_.size(); ++i)
      keys_[i] += sign * mixed(column, std::hash<std::string_view>()(table_.cell(rows_[i], column)));
  }

  [[nodiscard]] std::size_t distinct() const {
    std::vector<std::size_t> keys = keys_;
    std::sort(keys.begin(), keys.end());
    return std::unique(keys.begin(), keys.end()) - keys.begin();
  }

  /// Whether the column repeats its values, as labels do and measurements do not.
  [[nodiscard]] bool repeats(std::size_t column) const {
    std::unordered_set<std::string_view> values;
    for (const std::uint32_t row : rows_) values.insert(table_.cell(row, column));
    return 2 * values.size() <= rows_.size();
  }

 private:
  static std::size_t mixed(std::size_t a, std::size_t b) {
    const std::array both{a, b};
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(both.data()), sizeof both});
  }

  void add_rows(const Assessment& assessment, const Conflict& conflict, std::size_t owner) {
    const auto add = [&](const Series& series) {
      for (const Reading& reading : series.readings) {
        if (reading.source != conflict.later.source) continue;
        rows_.push_back(reading.row);
        keys_.push_back(mixed(mixed(owner, reading.year), reading.part));
      }
    };
    for (const auto& [number, series] : assessment.series) {
      if (series.description->label.name == conflict.name) add(series);
    }
    if (assessment.covariates.contains(conflict.name)) add(assessment.covariates.at(conflict.name));
  }

  const OpenTable& table_;
  std::vector<std::uint32_t> rows_;
  std::vector<std::size_t> keys_;
};

/// A minimal set of columns that distinguishes as many rows as all the label columns together do.
std::vector<std::size_t> distinguishing_columns(RowKeys keys, const OpenTable& table) {
  const auto dimension_in = [&](std::size_t column) { return dimension_of(table.header.headings[column]); };
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    const bool is_free = !table.taken.contains(column) || column == table.year_column;
    if (!is_free || table.splits.contains(column) || table.header.headings[column].key.empty()) continue;
    const bool is_label = dimension_in(column) != Dimension::unknown || !table.holds_numbers(column) ||
                          names_rival_runs(table.header.headings[column]);
    if (column != table.year_column && !is_label && !keys.repeats(column)) continue;
    columns.push_back(column);
    keys.mix(column, 1);
  }
  const std::size_t most = keys.distinct();
  // Columns of dates and of unknown dimension are tried for removal first, since their names explain least.
  std::stable_partition(columns.begin(), columns.end(), [&](std::size_t column) {
    return column == table.year_column || dimension_in(column) == Dimension::unknown;
  });
  std::erase_if(columns, [&](std::size_t column) {
    keys.mix(column, -1);
    const bool is_needed = keys.distinct() < most;
    if (is_needed) keys.mix(column, 1);
    return !is_needed;
  });
  std::sort(columns.begin(), columns.end());
  return columns;
}

/// Whether the column's name or cells are those of rival runs, such as "scenario" or "base" and "low M".
bool holds_rival_runs(std::size_t column, const Conflict& conflict, const OpenTable& table) {
  const Heading& heading = table.header.headings[column];
  if (column == table.year_column) return false;
  const auto is_run = [&](const Reading& reading) {
    return has_listed_word(words_of(folded(table.cell(reading.row, column))),
                           "base basecase baseline sensitivity scenario run retro alt alternative");
  };
  // "Fishing method" and "source of catch" divide a catch.
  const bool divides_catch = has_listed_word(words_of(folded(heading.name)), "fishing catch gear");
  return (names_rival_runs(heading) && !divides_catch) || is_run(conflict.earlier) || is_run(conflict.later);
}

/// The base case if there is one, and else the run of this row.
std::string likeliest_run(std::size_t column, std::size_t row, const OpenTable& table) {
  std::unordered_set<std::string_view> runs;
  for (std::size_t each = 0; each < table.rows(); ++each) {
    const std::string_view run = table.cell(each, column);
    if (runs.insert(run).second &&
        is_listed(key_of(run), "base basecase baseline baserun reference referencecase final"))
      return clean_text(run);
  }
  return clean_text(table.cell(row, column));
}

/// Rival runs are never offered as a sum. Any other columns in which the rows differ still are.
std::string remedies_for_rivals(const std::vector<std::size_t>& columns, const Conflict& conflict,
                                const OpenTable& table, const Collector& collector) {
  Names names;
  Names rivals;
  Names filters;
  std::string sums;
  for (const std::size_t column : columns) {
    const std::string& name = table.header.headings[column].name;
    names.push_back("\"" + name + "\"");
    if (holds_rival_runs(column, conflict, table)) {
      rivals.push_back(name);
      filters.push_back(option("--where", name, likeliest_run(column, conflict.earlier.row, table)));
    } else {
      sums += " " + option("--sum-over", name);
    }
  }
  std::string text =
      fmt::format("The rows differ in {}, and look like rival runs of one stock. Choose one, as in {}{}.",
                  listing(names), joined(filters, " "), sums);
  if (rivals.size() == 1 && !collector.named.has("assessment"))
    text += fmt::format(" Or make them its assessments, with {}{}.",
                        option("--column", "assessment", rivals.front()), sums);
  return text;
}

/// Whether two rows of a year look like two estimates of one catch, and not like two parts of it. They do if
/// each has a biomass of its own, or if the catches are close.
bool look_like_estimates(const Conflict& conflict, const Assessment& assessment) {
  constexpr double most_difference = 0.25;
  for (const auto& [number, series] : assessment.series) {
    if (!Role::is_size(series.description->label.role)) continue;
    std::set<double> sizes;
    for (const Reading& reading : series.readings) {
      if (reading.year == conflict.later.year) sizes.insert(reading.value);
    }
    if (!sizes.empty()) return sizes.size() > 1;
  }
  return std::abs(conflict.later.value - conflict.earlier.value) < most_difference * conflict.earlier.value;
}

std::string remedies_by(const std::vector<std::size_t>& columns, const Conflict& conflict,
                        const Assessment& assessment, const OpenTable& table, const Collector& collector) {
  const auto is_rival = [&](std::size_t column) { return holds_rival_runs(column, conflict, table); };
  if (std::any_of(columns.begin(), columns.end(), is_rival))
    return remedies_for_rivals(columns, conflict, table, collector);
  Names names;
  Names sums;
  Names filters;
  std::set<Dimension> splits;
  for (const std::size_t column : columns) {
    const Heading& heading = table.header.headings[column];
    names.push_back("\"" + heading.name + "\"");
    sums.push_back(option("--sum-over", heading.name));
    filters.push_back(option("--where", heading.name, clean_text(table.cell(conflict.earlier.row, column))));
    splits.insert(column == table.year_column ? Dimension::time : dimension_of(heading));
  }
  Names remedies;
  const bool is_level = !splits.contains(Dimension::fleet) && !splits.contains(Dimension::unknown);
  if (conflict.is_catch || is_level)
    remedies.push_back(fmt::format("If they are parts of a year, join them with {}.", joined(sums, " ")));
  // Keeping one month, or making each month a stock, would present part of a year as the whole year.
  if (splits.contains(Dimension::time) && !remedies.empty())
    return fmt::format("The rows differ in {}. {}", listing(names), remedies.front());
  const std::string& first = table.header.headings[columns.front()].name;
  if (columns.size() == 1 && splits.contains(Dimension::unknown) && !collector.named.has("assessment"))
    remedies.push_back(
        fmt::format("If they are rival assessments, say {}.", option("--column", "assessment", first)));
  if (columns.size() == 1 && !table.stock_column && collector.options.name.empty())
    remedies.push_back(fmt::format("If they are stocks, say {}.", option("--column", "stock", first)));
  remedies.push_back(fmt::format("{} keeps only those like the first.", joined(filters, " ")));
  if (conflict.is_catch && splits.contains(Dimension::unknown) && look_like_estimates(conflict, assessment))
    std::rotate(remedies.begin(), remedies.begin() + 1, remedies.end());
  return fmt::format("The rows differ in {}. {}", listing(names), joined(remedies, " "));
}

std::string remedies_between_files(const Conflict& conflict, const Collector& collector) {
  const Source& source = collector.sources[conflict.later.source];
  for (const auto& [role, name] : source.columns) {
    if (name != conflict.name || !collector.named.has(role) || collector.options.name.empty()) continue;
    const std::string file = std::filesystem::path(source.path).filename();
    return fmt::format("Both files have that column. Say whose is meant, as in {}.",
                       option("--column", role, fmt::format("{}:{}", file, name)));
  }
  return "Leave one file out, or remove one row.";
}

std::string remedies_for(const Conflict& conflict, const Assessment& assessment, const Collector& collector) {
  if (conflict.earlier.source != conflict.later.source) return remedies_between_files(conflict, collector);
  if (conflict.earlier.row == conflict.later.row) return "Remove one of the two columns.";
  const OpenTable& table = collector.tables[conflict.later.source];
  const std::vector<std::size_t> columns =
      distinguishing_columns(RowKeys(conflict, assessment, collector), table);
  const auto differs = [&](std::size_t column) {
    return table.cell(conflict.earlier.row, column) != table.cell(conflict.later.row, column);
  };
  if (std::any_of(columns.begin(), columns.end(), differs))
    return remedies_by(columns, conflict, assessment, table, collector);
  if (const std::string heading = table.heading_between(conflict.earlier.row, conflict.later.row);
      !heading.empty())
    return fmt::format("The file seems to hold several tables, with another starting at {}. {}", heading,
                       one_table_remedy);
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (table.header.headings[column].key.empty() && !table.holds_numbers(column) && differs(column))
      return fmt::format("The rows differ in column {}, which has no name. Give it one, such as stock.",
                         column + 1);
  }
  if (!conflict.is_catch || !table.year_column) return "No column tells the rows apart. Remove one.";
  return fmt::format(
      "No column tells the rows apart. Remove one, or if each is a catch of its own, add them up with {}.",
      option("--sum-over", table.header.headings[*table.year_column].name));
}

}  // namespace

InputError conflict_error(const Conflict& conflict, const Assessment& assessment,
                          const Collector& collector) {
  const auto line_of = [&](const Reading& reading) {
    return collector.tables[reading.source].line_name(reading.row);
  };
  const auto& [name, is_catch, earlier, later] = conflict;
  const std::string other_file =
      earlier.source == later.source ? "" : " of " + collector.tables[earlier.source].source();
  return input_error("{}, {}: {} has {} {} in {}, but {}{} gives {}. {}",
                     collector.tables[later.source].source(), line_of(later), assessment.id.stock, name,
                     later.value, later.year, line_of(earlier), other_file, earlier.value,
                     remedies_for(conflict, assessment, collector));
}

}  // namespace shoal
