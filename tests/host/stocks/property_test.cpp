// Random stocks in every layout, with parts missing, totals present and rows shuffled. The reader gives the
// right values, or says why it does not.
#include "kernels/series/moments.hpp"
#include "tests/support/layout_writers.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

struct KnownStock {
  WrittenStock written;
  std::vector<double> catches;  ///< the true totals
  std::vector<bool> is_given;   ///< whether the file has enough to work out each one
};

class StockMaker {
 public:
  explicit StockMaker(std::mt19937& random)
      : random_(random), years_(8 + random() % 25), first_year_(1950 + static_cast<int>(random() % 40)) {}

  KnownStock make(const std::string& name, CatchAs catch_as) {
    constexpr std::array labels{"Otter trawl", "Beam trawl", "Line", "Pots", "Seine"};
    KnownStock stock{{name, first_year_, with_gaps(series(50'000))}, std::vector<double>(years_)};
    const bool has_fleets = catch_as == CatchAs::fleets || catch_as == CatchAs::fleets_and_totals;
    const std::size_t fleets =
        has_fleets ? 3 + random_() % 3 : static_cast<std::size_t>(catch_as == CatchAs::one_series);
    std::vector<WrittenSeries>& written = stock.written.catches;
    std::vector<double> trawls;
    for (std::size_t i = 0; i < fleets; ++i) {
      const std::vector<double> amounts = series(100.0 + static_cast<double>(random_() % 2000));
      for (std::size_t t = 0; t < years_; ++t) stock.catches[t] += amounts[t];
      if (i == 1) trawls = stock.catches;
      written.push_back({labels.at(i), with_gaps(amounts)});
    }
    const std::vector<double> none(years_, missing);
    const bool has_totals = catch_as == CatchAs::fleets_and_totals;
    const std::vector<double> subtotal = has_totals && random_() % 2 == 0 ? with_gaps(trawls) : none;
    const std::vector<double> total = has_totals && random_() % 2 == 0 ? with_gaps(stock.catches) : none;
    for (std::size_t t = 0; t < years_; ++t) {
      bool has_parts = fleets > 0;
      for (std::size_t i = 0; i < fleets; ++i)
        has_parts &= present(written[i].values[t]) || (i < 2 && present(subtotal[t]));
      stock.is_given.push_back(has_parts || present(total[t]));
    }
    if (present(subtotal[0]))
      written.push_back({one_of({"Trawl total", "Subtotal", "All trawls"}), subtotal});
    if (present(total[0]))
      written.push_back({one_of({"Total", "Combined", "World", "All gears", "Coast total", ""}), total});
    return stock;
  }

 private:
  std::vector<double> series(double scale) {
    std::vector<double> values;
    values.reserve(years_);
    for (std::size_t t = 0; t < years_; ++t)
      values.push_back(std::round(scale * (30 + static_cast<double>(random_() % 1000)) / 50) / 10);
    return values;
  }

  /// The first and last years keep their values, so that every layout gives the same span.
  std::vector<double> with_gaps(std::vector<double> values) {
    const bool has_gaps = random_() % 2 == 0;
    for (std::size_t t = 1; has_gaps && t + 1 < years_; ++t)
      values[t] = random_() % 8 == 0 ? missing : values[t];
    return values;
  }

  std::string one_of(const Names& names) { return names[random_() % names.size()]; }

  std::mt19937& random_;
  std::size_t years_;
  int first_year_;
};

/// One of the last rows may have another delimiter than the rest.
std::string delimited(const WrittenTable& table, std::mt19937& random) {
  const std::array delimiters{",", ";", "\t"};
  const std::size_t usual = random() % delimiters.size();
  const bool is_mixed = table.rows.size() > 5 && random() % 4 == 0;
  std::string text;
  for (const Names& row : table.head) text += joined(row, delimiters.at(usual)) + "\n";
  for (const Names& row : table.rows) {
    const bool is_odd = is_mixed && &row == &table.rows.back();
    text += joined(row, delimiters.at((usual + (is_odd ? 1 : 0)) % delimiters.size())) + "\n";
  }
  return text;
}

struct Tally {
  int right = 0;
  int lacking = 0;   ///< the file lacks a part, and a warning names that year
  int doubtful = 0;  ///< the file has enough, but the value differs and a warning gives the reason
};

void check_catches(const KnownStock& known, const Stock& stock, Tally& tally) {
  const std::string warnings = joined(stock.warnings, "\n");
  for (std::size_t t = 0; t < known.catches.size(); ++t) {
    const std::string year = std::to_string(stock.first_year + t);
    const bool is_listed = contains(warnings, year + " (") || contains(warnings, " more; write 0");
    if (std::abs(stock.catches[t] - known.catches[t]) < 1e-6) {
      ++tally.right;
    } else if (!known.is_given[t]) {
      EXPECT_TRUE(!present(stock.catches[t]) || is_listed) << year << "\n" << warnings;
      ++tally.lacking;
    } else {
      EXPECT_TRUE(is_listed || contains(warnings, "could be a total")) << year << "\n" << warnings;
      ++tally.doubtful;
    }
  }
}

void check_rows_are_counted(const WrittenTable& table, const Source& source) {
  std::size_t rows = source.used_rows;
  for (const Source::UnusedRows& unused : source.unused_rows) {
    EXPECT_THAT(unused.reason, Not(HasSubstr("no place")));
    rows += unused.rows;
  }
  if (table.as_text) return;
  EXPECT_EQ(rows, table.head.size() - 1 + table.rows.size());
}

void try_layout(const LayoutWriter& writer, unsigned seed, Tally& tally) {
  std::mt19937 random(seed);
  StockMaker maker(random);
  std::vector<KnownStock> known;
  WrittenTable table;
  for (const char* name : {"a", "b", "c"}) {
    writer.write(known.emplace_back(maker.make(name, writer.catch_as)).written, table, random);
    if (!writer.has_several_stocks || random() % 2 == 0) break;
  }
  std::shuffle(table.rows.begin(), table.rows.end(), random);
  const std::string text = table.as_text ? table.as_text(table) : delimited(table, random);
  SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
  Dataset data;
  ASSERT_NO_THROW(data = read_text(text, writer.options));
  EXPECT_EQ(data.sources[0].layout, writer.layout);
  check_rows_are_counted(table, data.sources[0]);
  ASSERT_EQ(data.stocks.size(), known.size());
  for (std::size_t i = 0; i < known.size(); ++i) {
    ASSERT_EQ(data.stocks[i].first_year, known[i].written.first_year);
    ASSERT_EQ(data.stocks[i].catches.size(), known[i].catches.size());
    if (writer.catch_as != CatchAs::none) check_catches(known[i], data.stocks[i], tally);
    if (!writer.has_biomass) continue;
    EXPECT_THAT(data.stocks[i].biomass, values_are(known[i].written.biomass));
  }
}

TEST(RandomStocks, AreReadRightOrWithAReasonInEveryLayout) {
  constexpr unsigned seeds = 100;
  Tally tally;
  for (const LayoutWriter& writer : layout_writers()) {
    for (unsigned seed = 0; seed < seeds && !HasFailure(); ++seed) try_layout(writer, seed, tally);
  }
  fmt::print("{} catches right, {} lacking a part, {} in doubt\n", tally.right, tally.lacking,
             tally.doubtful);
  // A reader that warned of everything would pass the checks above.
  EXPECT_GT(tally.lacking, 0);
  EXPECT_LT(tally.doubtful, tally.right / 100);
}

}  // namespace
}  // namespace shoal::test
