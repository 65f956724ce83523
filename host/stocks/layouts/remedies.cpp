#include "host/stocks/layouts/remedies.hpp"

#include <algorithm>
#include <filesystem>

#include "host/stocks/layouts/layouts.hpp"

namespace shoal {
namespace {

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
  Names numeric = free_numeric_columns(table, collector);
  if (numeric.empty())
    return "None of the others holds numbers. Check the file, and any " + option("--delimiter") + ".";
  if (numeric.front().size() == 1 && is_digit(numeric.front()[0]))
    return "If these are ages, give the assessment's summary table instead, which has the sums in weight.";
  const std::optional<int> context = role_from_context(table);
  std::vector<int> roles{Role::catches, Role::total, Role::index};
  if (context && is_unassigned(*context, collector)) roles = {*context};
  std::erase_if(roles, [&](int role) { return !is_unassigned(role, collector); });
  // A column that would repeat what another file gives is no remedy.
  std::erase_if(numeric, [&](auto& name) {
    return likely_role(name) && !is_unassigned(*likely_role(name), collector);
  });
  if (roles.empty() || numeric.empty()) return "The other files give both; leave this one out.";
  const Names options = naming_remedies(numeric, roles);
  std::string remedies = fmt::format("Say what a column holds, as in {}; the roles are {}.",
                                     joined(options, " or "), listing(role_names(), 20));
  if (numeric.size() < 2 || !is_unassigned(Role::catches, collector) || collector.stock_columns)
    return remedies;
  const std::optional<int> role = likely_role(numeric.front()) ? likely_role(numeric.front()) : context;
  const auto has_role = [&](const std::string& name) {
    return likely_role(name).value_or(role.value_or(-1)) == role.value_or(-1);
  };
  if (!std::all_of(numeric.begin(), numeric.end(), has_role)) return remedies;
  if (!collector.options.name.empty() && role.value_or(Role::catches) != Role::catches) return remedies;
  if (!collector.options.name.empty())
    return fmt::format("{} If each column is a fleet's catch, add them up with {}.", remedies,
                       option("--stock-columns", "catch"));
  return fmt::format("{} If each column is a stock, say of what, as in {}.", remedies,
                     stock_columns_remedies(role));
}

}  // namespace

std::optional<int> role_from_context(const SheetTable& table) {
  const Sheet& sheet = table.header.sheet();
  const std::size_t header_row = table.header.row();
  for (std::size_t row = 0; row < std::min(header_row + 2, sheet.rows()); ++row) {
    for (std::size_t column = 0; column < (row == header_row ? 1 : sheet.width(row)); ++column) {
      // The label SSB_Virgin says as much as SSB_1990 does.
      const std::string_view cell = sheet.cell(row, column);
      if (const auto role = likely_role(row > header_row ? cell.substr(0, cell.find('_')) : cell))
        return role;
    }
  }
  return likely_role(std::filesystem::path(sheet.source).filename().string());
}

Names naming_remedies(const Names& names, const std::vector<int>& roles) {
  std::string size;
  Names catches;
  for (const std::string& name : names) {
    const std::optional<int> role = likely_role(name);
    if (role == Role::catches) {
      catches.push_back(name);
    } else if (role && size.empty()) {
      size = option("--column", role_names()[*role], name);
    }
  }
  constexpr std::size_t most_terms = 30;
  if (catches.size() > most_terms) catches.clear();
  Names likely;
  if (!size.empty()) likely.push_back(size);
  const auto total = std::find_if(catches.begin(), catches.end(), [](auto& name) {
    return is_total_label(name) && !is_subtotal_label(name);
  });
  if (!catches.empty())
    likely.push_back(option("--column", "catch", total == catches.end() ? joined(catches, "+") : *total));
  if (!likely.empty()) return {joined(likely, " ")};
  Names remedies;
  for (const int role : roles) remedies.push_back(option("--column", role_names()[role], names.front()));
  return remedies;
}

std::string stock_columns_remedies(std::optional<int> role) {
  if (role) return option("--stock-columns", role_names()[*role]);
  return option("--stock-columns", "catch") + " or " + option("--stock-columns", "biomass");
}

void warn_of_likely_series(Collector& collector) {
  const Source& source = collector.sources.back();
  // The other layouts have many more series than are read, all with names that their programs fix.
  if (!is_among({"plain table", "long table", "years across"}, source.layout)) return;
  const auto& used = source.columns;
  bool has_size = used.contains("biomass") || used.contains("ssb") || used.contains("index");
  bool has_catch = used.contains("catch") || used.contains("landings");
  for (const std::string& name : source.unused_columns) {
    const std::optional<int> role = known_name(Heading(name)) ? std::nullopt : likely_role(name);
    if (!role || collector.named.overrides(*role) ||
        std::exchange(Role::is_size(*role) ? has_size : has_catch, true))
      continue;
    collector.table().warn(fmt::format("\"{}\" is not a name that shoal knows, and is not used; {} reads it",
                                       name, option("--column", role_names()[*role], name)));
  }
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
