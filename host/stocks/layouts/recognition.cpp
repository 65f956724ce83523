// Recognises the layout of a sheet.
#include <algorithm>
#include <span>

#include "host/stocks/layouts/layouts.hpp"

namespace shoal {
namespace {

/// A row of data can hold usual names, as "biomass,72977,1984,time" does, but then no years lie under them.
bool is_row_of_data(const Header& header) {
  const auto is_numeric = [](const Heading& heading) { return is_number(heading.name); };
  const auto years = header.find(year_names());
  if (!years || std::none_of(header.headings.begin(), header.headings.end(), is_numeric)) return false;
  if (header.has_years_across()) return false;
  const std::vector<std::string_view> cells = header.sample(*years);
  return std::none_of(cells.begin(), cells.end(),
                      [](std::string_view cell) { return parse_time(cell).has_value(); });
}

std::optional<Match> first_match(const Sheet& sheet, const Collector& collector,
                                 std::span<const Layout> layouts, bool has_unnamed_years = false) {
  std::optional<Match> match;
  find_header(sheet, [&](const Header& as_written) {
    std::optional<Header> header = has_unnamed_years ? as_written.with_unnamed_years() : as_written;
    if (!header || is_row_of_data(*header)) return false;
    Names warnings;
    if (has_unnamed_years)
      warnings.emplace_back("the column of years has no name, and was found by its values");
    correct_by_content(*header, collector, warnings);
    for (const Layout& layout : layouts) {
      if (!match && layout.recognises(*header, collector)) match = {layout, *header, warnings};
    }
    return match.has_value();
  });
  return match;
}

}  // namespace

bool has_year_column(const Header& header, const Collector& collector) {
  return collector.is_named(header, "year") ? collector.named.is_in(header, "year")
                                            : header.has(year_names());
}

std::optional<std::size_t> find_year_column(const Header& header, const Collector& collector) {
  return header.find(collector.is_named(header, "year") ? Names{collector.named.name_of("year")}
                                                        : year_names());
}

std::optional<Match> match_layout(const Sheet& sheet, const Collector& collector) {
  const std::array known_by_names{stock_smart_wide_layout(), ram_long_layout(), stock_smart_long_layout(),
                                  living_planet_layout(),    fao_layout(),      fao_long_layout(),
                                  stock_columns_layout(),    spict_layout(),    r4ss_layout(),
                                  columns_layout()};
  // A title row could match one of these layouts, so they are tried only if no row matches those above.
  const std::array known_by_shape{r4ss_derived_layout(), long_layout(), years_across_layout()};
  const std::array with_years_down{stock_columns_layout(), r4ss_layout(), columns_layout(), long_layout()};
  if (auto match = first_match(sheet, collector, known_by_names)) return match;
  if (auto match = first_match(sheet, collector, known_by_shape)) return match;
  return first_match(sheet, collector, with_years_down, true);
}

}  // namespace shoal
