// Recognises the layout of a sheet, and words the error if it has none.
#include <algorithm>
#include <span>

#include "host/stocks/layouts/layouts.hpp"

namespace shoal {
namespace {

std::optional<Match> first_match(const Sheet& sheet, const Collector& collector,
                                 std::span<const Layout> layouts, bool has_unnamed_years = false) {
  std::optional<Match> match;
  find_header(sheet, [&](const Header& as_written) {
    const std::optional<Header> header = has_unnamed_years ? as_written.with_unnamed_years() : as_written;
    for (const Layout& layout : layouts) {
      if (!match && header && layout.recognises(*header, collector))
        match = {layout, *header, has_unnamed_years};
    }
    return match.has_value();
  });
  return match;
}

std::string year_remedy(const SheetTable& table) {
  for (std::size_t column = 0; column < table.header.headings.size() && table.rows() > 0; ++column) {
    const std::string& name = table.header.headings[column].name;
    const int year = parse_time(table.cell(table.rows() / 2, column)).value_or(0);
    if (!name.empty() && is_calendar_year(year)) return option("--column", "year", name);
  }
  return option("--column", "year", placeholder("NAME"));
}

/// The columns of numbers that might be given a role, the likeliest first.
Names free_numeric_columns(const SheetTable& table, const Collector& collector) {
  const auto year = table.header.find(year_names());
  const std::set<std::size_t> named = collector.named.all_in(table.header);
  Names likely;
  Names others;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    const Heading& heading = table.header.headings[column];
    if (column == year || named.contains(column) || heading.key.empty() || !table.holds_numbers(column))
      continue;
    if (divides_rows(heading)) continue;
    const bool is_likely = is_total_label(heading.name) || is_among(value_names(), heading.key);
    (is_likely ? likely : others).push_back(heading.name);
  }
  likely.insert(likely.end(), others.begin(), others.end());
  return likely;
}

/// Whether neither --column nor an earlier file of the same stock has supplied the role.
bool is_unassigned(int role, const Collector& collector) {
  const auto has_role = [&](const Source& source) { return source.columns.contains(role_names()[role]); };
  const bool is_given = !collector.options.name.empty() &&
                        std::any_of(collector.sources.begin(), collector.sources.end(), has_role);
  return !is_given && !collector.named.overrides(role);
}

std::string value_remedies(const SheetTable& table, const Collector& collector) {
  const Names numeric = free_numeric_columns(table, collector);
  if (numeric.empty())
    return "None of the others holds numbers. Check the file, and any " + option("--delimiter") + ".";
  if (numeric.front().size() == 1 && is_digit(numeric.front()[0]))
    return "If these are ages, give the assessment's summary table instead, which has the sums in weight.";
  Names options;
  for (const int role : {Role::catches, Role::total, Role::index}) {
    if (is_unassigned(role, collector))
      options.push_back(option("--column", role_names()[role], numeric.front()));
  }
  if (options.empty()) return "The other files give both; leave this one out.";
  std::string remedies = fmt::format("Say what a column holds, as in {}; the roles are {}.",
                                     joined(options, " or "), listing(role_names(), 20));
  if (numeric.size() < 2 || !is_unassigned(Role::catches, collector) || collector.stock_columns)
    return remedies;
  if (!collector.options.name.empty())
    return fmt::format("{} If each column is a fleet's catch, add them up with {}.", remedies,
                       option("--stock-columns", "catch"));
  return fmt::format("{} If each column is a stock, say of what, as in {} or {}.", remedies,
                     option("--stock-columns", "catch"), option("--stock-columns", "biomass"));
}

}  // namespace

bool has_year_column(const Header& header, const Collector& collector) {
  return collector.is_named(header, "year") ? collector.named.is_in(header, "year")
                                            : header.has(year_names());
}

std::optional<Match> match_layout(const Sheet& sheet, const Collector& collector) {
  const std::array known_by_names{stock_smart_wide_layout(),
                                  ram_long_layout(),
                                  stock_smart_long_layout(),
                                  fao_layout(),
                                  fao_long_layout(),
                                  stock_columns_layout(),
                                  spict_layout(),
                                  r4ss_layout(),
                                  columns_layout()};
  // A title row could match one of these layouts, so they are tried only if no row matches those above.
  const std::array known_by_shape{long_layout(), r4ss_derived_layout(), years_across_layout()};
  const std::array with_years_down{stock_columns_layout(), columns_layout()};
  if (auto match = first_match(sheet, collector, known_by_names)) return match;
  if (auto match = first_match(sheet, collector, known_by_shape)) return match;
  return first_match(sheet, collector, with_years_down, true);
}

InputError unknown_layout(const SheetTable& table, const Collector& collector) {
  const Header& header = table.header;
  if (header.has({"btype"}) && header.has({"resilience"})) {
    return input_error(
        "{}: this is a CMSY table of settings, with no series. Give the catch file as {}, and this one "
        "with {}.",
        table.source(), option("DATA"), option("--stock-table"));
  }
  if (header.has({"fit_years"}) && header.has({"sigma"})) {
    return input_error("{}: this is a table from {}, with no series. It can stand in for them in {}.",
                       table.source(), command_line("fit"), command_line("run"));
  }
  for (const std::string& role : role_names()) {
    if (collector.is_named(header, role) && !collector.named.is_in(header, role))
      return collector.named.not_in(header, role);
  }
  const std::string columns = listing(header.names(), 20);
  if (!has_year_column(header, collector)) {
    return input_error("{}: no column was recognised as the year. The columns are: {}. Name it, as in {}.",
                       header.place(), columns, year_remedy(table));
  }
  return input_error("{}: no column was recognised as biomass or catch. The columns are: {}. {}",
                     header.place(), columns, value_remedies(table, collector));
}

}  // namespace shoal
