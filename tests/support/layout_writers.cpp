#include "tests/support/layout_writers.hpp"

namespace shoal::test {
namespace {

using Random = std::mt19937;

std::string cell_of(double value, const char* blank = "") {
  return present(value) ? fmt::format("{}", value) : blank;
}

std::string year_of(const WrittenStock& stock, std::size_t t) { return std::to_string(stock.first_year + t); }

Names followed_by(Names cells, const std::vector<double>& values, const char* blank = "") {
  for (const double value : values) cells.push_back(cell_of(value, blank));
  return cells;
}

Names followed_by_years(Names cells, const WrittenStock& stock) {
  for (std::size_t t = 0; t < stock.biomass.size(); ++t) cells.push_back(year_of(stock, t));
  return cells;
}

/// A cell of the file, with the labels that place it.
struct Entry {
  std::string stock;
  std::string year;
  std::string biomass;
  std::string fleet;
  std::string amount;
};

/// Writes `row` for each year and fleet, and `yearly_row`, if there is one, for each year.
auto by_rows(const Names& header, const std::function<Names(const Entry&)>& row,
             const std::function<Names(const Entry&)>& yearly_row = {}, bool may_omit = false) {
  return [=](const WrittenStock& stock, WrittenTable& table, Random& random) {
    table.head = {header};
    for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
      Entry entry{stock.name, year_of(stock, t), cell_of(stock.biomass[t], "NA")};
      if (yearly_row) table.rows.push_back(yearly_row(entry));
      for (const auto& [label, values] : stock.catches) {
        if (may_omit && !present(values[t]) && random() % 2 == 0) continue;
        entry.fleet = label;
        entry.amount = cell_of(values[t]);
        table.rows.push_back(row(entry));
      }
    }
  };
}

/// Writes a row for each year, which ends in a column for each fleet.
auto by_columns(const Names& header, const std::function<Names(const Entry&)>& start,
                const char* prefix = nullptr) {
  return [=](const WrittenStock& stock, WrittenTable& table, Random&) {
    table.head = {header};
    for (const WrittenSeries& series : stock.catches)
      table.head[0].push_back(prefix == nullptr ? series.label
                                                : prefix + std::to_string(table.head[0].size()));
    for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
      Names& row =
          table.rows.emplace_back(start({stock.name, year_of(stock, t), cell_of(stock.biomass[t], "NA")}));
      for (const WrittenSeries& series : stock.catches) row.push_back(cell_of(series.values[t], "NA"));
    }
  };
}

std::string spaced(const std::vector<Names>& rows) {
  std::string text;
  for (const Names& row : rows) text += joined(row, " ") + "\n";
  return text;
}

void write_report(const WrittenStock& stock, WrittenTable& table, Random& random) {
  const auto start = [](const Entry& e) { return Names{"1", e.year, "TIME", "1", e.biomass}; };
  by_columns({"Area", "Yr", "Era", "Seas", "Bio_all"}, start, "dead(B):_")(stock, table, random);
  table.as_text = [](const WrittenTable& own) {
    return "#V3.30\n\nTIME_SERIES report:16\n" + spaced(own.head) + spaced(own.rows) + "\n";
  };
}

void write_xml(const WrittenStock& stock, WrittenTable& table, Random& random) {
  by_rows({}, [](const Entry& e) { return Names{e.year, e.biomass, e.amount}; })(stock, table, random);
  table.as_text = [name = stock.name](const WrittenTable& own) {
    std::string text = "<Assessment><StockCode>" + name + "</StockCode>\n";
    for (const Names& row : own.rows)
      text +=
          fmt::format("<Fish_Data><Year>{}</Year><TBiomass>{}</TBiomass><Catches>{}</Catches></Fish_Data>\n",
                      row[0], row[1], row[2]);
    return text + "</Assessment>";
  };
}

void write_spict_list(const WrittenStock& stock, WrittenTable& table, Random&) {
  table.rows = {followed_by_years({"$timeC\n[1]"}, stock),
                followed_by({"$obsC\n[1]"}, stock.catches[0].values, "NA"),
                followed_by_years({"$timeI\n[1]"}, stock), followed_by({"$obsI\n[1]"}, stock.biomass, "NA")};
  table.as_text = [](const WrittenTable& own) { return spaced(own.rows); };
}

void write_aspic(const WrittenStock& stock, WrittenTable& table, Random&) {
  std::string text = fmt::format("ASPIC-V7\n\"{}\"\nFIT\nFOX\n{} {}\nDATA\n", stock.name,
                                 stock.biomass.size(), stock.catches.size());
  for (const auto& [label, values] : stock.catches) {
    text += "\"" + label + "\"\nCC\n";
    for (std::size_t t = 0; t < values.size(); ++t)
      text += fmt::format("{} {} {}\n", year_of(stock, t), cell_of(stock.biomass[t], "-1"),
                          cell_of(values[t], "-1"));
  }
  table.as_text = [text](const WrittenTable&) { return text; };
}

void write_stock_smart(const WrittenStock& stock, WrittenTable& table, Random& random) {
  by_rows({}, [](const Entry& e) { return Names{"", e.year, e.biomass, e.amount}; })(stock, table, random);
  table.head = {{"Stock Name", "", stock.name, stock.name},
                {"Parameter", "Year", "Abundance", "Catch"},
                {"Description", "", "Total Biomass", "Total Catch"},
                {"Unit", "", "mt", "mt"}};
}

/// Writes a row of each fleet's catches, after a row of biomass if `biomass_labels` is given.
auto across(const Names& header, const std::function<Names(const Entry&)>& labels,
            const std::function<Names(const Entry&)>& biomass_labels = {}) {
  return [=](const WrittenStock& stock, WrittenTable& table, Random&) {
    table.head = {followed_by_years(header, stock)};
    if (biomass_labels) table.rows.push_back(followed_by(biomass_labels({stock.name}), stock.biomass));
    for (const auto& [label, values] : stock.catches)
      table.rows.push_back(followed_by(labels({.stock = stock.name, .fleet = label}), values));
  };
}

std::vector<LayoutWriter> writers_of_sums() {
  using E = const Entry&;
  constexpr CatchAs totals = CatchAs::fleets_and_totals;
  const ReadOptions by_fleet{.sum_over = {"fleet"}};
  const ReadOptions as_fleets{.stock_columns = {"catch"}, .name = "a"};
  return {{"plain table", totals, false, true, by_fleet,
           by_rows(
               {"stock", "year", "fleet", "catch"},
               [](E e) {
                 return Names{e.stock, e.year, e.fleet, e.amount};
               },
               {}, true)},
          {"plain table", totals, true, true, by_fleet,
           by_rows({"fleet", "stock", "year", "biomass", "catch"},
                   [](E e) {
                     return Names{e.fleet, e.stock, e.year, e.biomass, e.amount};
                   })},
          {"long table", totals, true, true, by_fleet,
           by_rows(
               {"stock", "year", "label", "fleet", "estimate"},
               [](E e) {
                 return Names{e.stock, e.year, "catch", e.fleet, e.amount};
               },
               [](E e) {
                 return Names{e.stock, e.year, "biomass", "NA", e.biomass};
               },
               true)},
          {"FLR data frame",
           CatchAs::fleets,
           true,
           true,
           {},
           by_rows(
               {"slot", "year", "area", "data", "cname"},
               [](E e) {
                 return Names{"catch", e.year, e.fleet, e.amount, e.stock};
               },
               [](E e) {
                 return Names{"stock", e.year, "unique", e.biomass, e.stock};
               },
               true)},
          {"a column for each fleet", totals, true, false, as_fleets,
           by_columns({"year", "biomass"},
                      [](E e) {
                        return Names{e.year, e.biomass};
                      })},
          {"r4ss",
           CatchAs::fleets,
           true,
           false,
           {},
           by_columns(
               {"Yr", "Era", "Bio_all"},
               [](E e) {
                 return Names{e.year, "TIME", e.biomass};
               },
               "dead(B):_")},
          {"Stock Synthesis report", CatchAs::fleets, true, false, {}, write_report},
          {"ASPIC input", CatchAs::fleets, true, false, {}, write_aspic},
          {"years across", totals, false, false, as_fleets,
           across({"fleet"}, [](E e) { return Names{e.fleet}; })},
          {"years across", totals, true, true, by_fleet,
           across(
               {"stock", "quantity", "fleet"},
               [](E e) {
                 return Names{e.stock, "catch", e.fleet};
               },
               [](E e) {
                 return Names{e.stock, "biomass", ""};
               })},
          {"FAO FishStatJ",
           totals,
           false,
           true,
           {},
           across({"ASFIS species (Name)", "Country (Name)"},
                  [](E e) {
                    return Names{e.stock, e.fleet};
                  })},
          {"FAO long table",
           totals,
           false,
           true,
           {},
           by_rows({"species", "country", "year", "value", "measure"},
                   [](E e) {
                     return Names{e.stock, e.fleet, e.year, e.amount, "Q_tlw"};
                   })},
          {"Sea Around Us",
           totals,
           false,
           true,
           {},
           by_rows({"year", "common_name", "gear_type", "tonnes"}, [](E e) {
             return Names{e.year, e.stock, e.fleet, e.amount};
           })}};
}

}  // namespace

std::vector<LayoutWriter> layout_writers() {
  using E = const Entry&;
  constexpr CatchAs one = CatchAs::one_series;
  const auto plain = [](E e) { return Names{e.stock, e.year, e.biomass, e.amount}; };
  std::vector<LayoutWriter> writers{
      {"plain table",
       one,
       true,
       true,
       {},
       by_rows({"stock", "", "Spawning stock (SSB)", "Catch biomass"}, plain)},
      {"plain table",
       one,
       true,
       false,
       {},
       by_rows({"year", "catch", "index_year", "index"},
               [](E e) {
                 return Names{e.year, e.amount, e.year, e.biomass};
               })},
      {"RAM Legacy view", one, true, true, {}, by_rows({"stockid", "year", "TBbest", "TCbest"}, plain)},
      {"ICES download", one, true, true, {}, by_rows({"FishStock", "Year", "StockSize", "Catches"}, plain)},
      {"CMSY", one, true, true, {}, by_rows({"Stock", "yr", "bt", "ct"}, plain)},
      {"SPiCT",
       one,
       true,
       false,
       {},
       by_rows({"timeC", "obsC", "timeI", "obsI"},
               [](E e) {
                 return Names{e.year, e.amount, e.year, e.biomass};
               })},
      {"RAM Legacy long table",
       one,
       true,
       true,
       {},
       by_rows(
           {"stockid", "tsid", "tsyear", "tsvalue"},
           [](E e) {
             return Names{e.stock, "TC-MT", e.year, e.amount};
           },
           [](E e) {
             return Names{e.stock, "TB-MT", e.year, e.biomass};
           },
           true)},
      {"Stock SMART long table",
       one,
       true,
       true,
       {},
       by_rows(
           {"stock_name", "year", "metric", "description", "value"},
           [](E e) {
             return Names{e.stock, e.year, "Catch", "Total", e.amount};
           },
           [](E e) {
             return Names{e.stock, e.year, "Abundance", "Total Biomass", e.biomass};
           },
           true)},
      {"Stock SMART download", one, true, false, {}, write_stock_smart},
      {"ICES XML", one, true, false, {}, write_xml},
      {"SPiCT list", one, true, false, {}, write_spict_list},
      {"r4ss derived quantities",
       CatchAs::none,
       true,
       false,
       {},
       by_rows({"Label", "Value", "StdDev"}, {},
               [](E e) {
                 return Names{"SSB_" + e.year, e.biomass, "1"};
               })},
      {"a column for each stock",
       CatchAs::none,
       true,
       false,
       {.stock_columns = {"biomass"}},
       by_rows({"year", "a"}, {},
               [](E e) {
                 return Names{e.year, e.biomass};
               })},
      {"Living Planet",
       CatchAs::none,
       true,
       true,
       {},
       across({"ID", "Binomial", "Species", "Country"}, {}, [](E e) {
         return Names{e.stock, "Aus_bus", "bus", "XA"};
       })}};
  for (LayoutWriter& writer : writers_of_sums()) writers.push_back(std::move(writer));
  return writers;
}

}  // namespace shoal::test
