// Lengths as single fish, as frequencies, as classes, or as TropFishR's matrix of lengths by dates.
#include <algorithm>
#include <cmath>

#include "host/analyses/life_history/quantities.hpp"
#include "host/analyses/life_history/read_lengths_across.hpp"
#include "host/analyses/life_history/read_pooling.hpp"
#include "host/analyses/life_history/read_units.hpp"
#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/stocks/layouts/named_columns.hpp"
#include "host/tables/words.hpp"
#include "shoal/life_history.hpp"

namespace shoal {
namespace {

const Names& mid_length_names() {
  static const Names names{"midlengths", "midlength", "midpoint", "lengthmid", "mid", "ml"};
  return names;
}

Names length_names() {
  Names names = fish_length_names();
  names.insert(names.end(), mid_length_names().begin(), mid_length_names().end());
  return names;
}

const Names& count_names() {
  static const Names names{"count",        "counts",      "frequency", "freq",       "n",
                           "number",       "numbers",     "no",        "num",        "nfish",
                           "numberoffish", "individuals", "catch",     "hlnoatlngt", "frecuencia",
                           "frequência",   "frequencia",  "fréquence", "frequence",  "effectif",
                           "nombre",       "número",      "numero",    "ejemplares"};
  return names;
}

/// Whether the column holds another measurement of a fish or a haul, and so cannot be a count.
bool is_other_measurement(const Heading& heading) {
  constexpr std::string_view records =
      "id fishid weight wt mass peso poids age edad âge idade sex maturity stage year month day date time "
      "haul tow set trip sample station site depth lat lon long latitude longitude temperature temp tag "
      "width height girth";
  return tonnes_per(heading.unit) || millimetres_per(heading.unit) ||
         dimension_of(heading) != Dimension::unknown ||
         has_listed_word(words_of(folded(heading.name)), records);
}

/// Whether the heading is a date, a month or a year (perhaps as R renames it), or TropFishR's catch.N.
bool names_a_sample(const Heading& heading) {
  const std::string name = folded(heading.name);
  const std::string date = name.starts_with('x') ? name.substr(1) : name;
  if (is_calendar_year(parse_time(date).value_or(0))) return true;
  const Names words = words_of(date);
  const auto is_month = [](const std::string& word) {
    return is_listed(
        word,
        "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july "
        "august september october november december ene abr ago dic");
  };
  const auto is_digits = [](const std::string& word) { return is_digit(word[0]); };
  if (words.empty() || !std::all_of(words.begin() + 1, words.end(),
                                    [&](auto& word) { return is_digits(word) || is_month(word); }))
    return false;
  const bool is_short_date =
      is_digits(words[0]) && (words.size() == 3 || (words.size() == 2 && is_month(words[1])));
  return is_month(words[0]) || is_short_date || (words[0] == "catch" && words.size() > 1);
}

class LengthReader {
 public:
  LengthReader(SheetTable& table, NamedColumns& named, const LifeHistorySettings& settings)
      : table_(table), named_(named), settings_(settings) {}

  std::vector<LengthClass> read(Source& source) {
    const auto lower = column("lower", {"lower"});
    const auto length = lower && !named_.has("length") ? std::nullopt : column("length", length_names());
    const auto upper = length ? std::nullopt : column("upper", {"upper"});
    if (!length && !upper) {
      throw input_error("{}: classes need a column \"upper\" beside \"lower\". Name it with {}.",
                        table_.header.place(), option("--column", "upper", placeholder("NAME")));
    }
    table_.need_every_value();
    table_.take_row_of_units();
    skip_totals(length.value_or(lower.value_or(0)));
    warn_of_pooling(table_);
    find_counts(source, !length);
    if (length) {
      read_lengths(*length);
    } else {
      read_classes(lower.value_or(0), upper.value_or(0));
    }
    warn_of_unused(length.value_or(lower.value_or(0)), !length);
    std::vector<LengthClass> classes;
    classes.reserve(counts_.size());
    for (const auto& [ends, count] : counts_) classes.push_back({ends.first, ends.second, count});
    return classes;
  }

 private:
  std::optional<std::size_t> column(const std::string& role, const Names& names) {
    const auto found =
        named_.has(role) ? named_.columns(table_.header, role).front() : table_.header.find(names);
    if (found) taken_.insert(*found);
    return found;
  }

  void skip_totals(std::size_t length_column) {
    table_.keep_rows(RowUse::total, [&](std::size_t row) {
      const std::string_view cell = table_.cell(row, length_column);
      const bool is_total = !is_number(cell) && mentions_summary(cell);
      if (is_total) table_.warn("skipped as a total: " + table_.line_name(row));
      return !is_total;
    });
  }

  /// Without a column of counts each row is one fish, so an unexplained numeric column is an error.
  void find_counts(Source& source, bool are_needed) {
    const std::vector<Heading>& headings = table_.header.headings;
    std::vector<std::size_t> unclaimed;
    for (std::size_t i = 0; i < headings.size(); ++i) {
      const bool numbers_rows = table_.counts_rows(i) && !is_listed(headings[i].key, "count frequency");
      if (!taken_.contains(i) && table_.holds_numbers(i) && !numbers_rows) unclaimed.push_back(i);
    }
    const bool is_one_each = named_.has("count") && key_of(named_.name_of("count")) == "none";
    if (named_.has("count") && !is_one_each) count_columns_ = named_.columns(table_.header, "count");
    if (!named_.has("count")) count_columns_ = known_counts(unclaimed);
    Names doubtful;
    for (const std::size_t i : unclaimed) {
      if (std::find(count_columns_.begin(), count_columns_.end(), i) != count_columns_.end()) continue;
      source.unused_columns.push_back(headings[i].name);
      if (!is_other_measurement(headings[i])) doubtful.push_back(headings[i].name);
    }
    if (count_columns_.empty() && !is_one_each && (are_needed || !doubtful.empty()))
      throw no_counts(doubtful);
    if (!doubtful.empty() && !named_.has("count"))
      table_.warn("columns of numbers that are not used: " + listing(doubtful));
    if (count_columns_.size() > 1 && !named_.has("count"))
      table_.warn(fmt::format("the counts of {} were added up", counted(count_columns_.size(), "date")));
  }

  [[nodiscard]] std::vector<std::size_t> known_counts(const std::vector<std::size_t>& unclaimed) const {
    std::vector<std::size_t> samples;
    for (const std::size_t i : unclaimed) {
      if (names_a_sample(table_.header.headings[i])) samples.push_back(i);
    }
    for (const std::string& name : count_names()) {
      for (const std::size_t i : unclaimed) {
        const Heading& heading = table_.header.headings[i];
        if (heading.key == name && !tonnes_per(heading.unit)) return {i};
      }
    }
    return samples;
  }

  [[nodiscard]] InputError no_counts(const Names& doubtful) const {
    const std::string place = table_.header.place();
    if (doubtful.empty())
      return input_error("{}: classes need a column of counts. Name it with {}.", place,
                         option("--column", "count", placeholder("NAME")));
    const auto total = std::find_if(doubtful.begin(), doubtful.end(), is_total_label);
    const std::string one_species =
        doubtful.size() > 1 && total == doubtful.end()
            ? fmt::format(" If each column is a species or a stock, take one, as in {}.",
                          option("--column", "count", doubtful.front()))
            : "";
    return input_error(
        "{}: shoal does not know what the numbers in {} are. If they count the fish of each length, say {}. "
        "If each row is one fish, say {}.{}",
        place, listing(doubtful),
        option("--column", "count", total == doubtful.end() ? joined(doubtful, "+") : *total),
        option("--column", "count", "none"), one_species);
  }

  /// The file's own unit and classes override the settings.
  void warn_of_unused(std::size_t column, bool has_classes) const {
    unit_.warn_if_unused(table_, column);
    if (has_classes && settings_.class_width)
      table_.warn("the setting catch_curve.class_width has no effect on a table of classes");
  }

  [[nodiscard]] double millimetres_in(std::size_t column) const { return unit_.factor_for(table_, column); }

  double amount(std::size_t row, std::size_t column) {
    const double value = table_.number(row, column);
    if (!(value >= 0))
      throw table_.error(row, column, "is missing or negative. Correct it, or remove the row.");
    return value;
  }

  double fish_in(std::size_t row) {
    table_.check_width(row);
    if (count_columns_.empty()) return 1;
    double fish = 0;
    for (const std::size_t column : count_columns_) {
      // In a matrix, a blank is a length that was not caught that day.
      if (count_columns_.size() == 1 || !table_.is_blank(table_.cell(row, column)))
        fish += amount(row, column);
    }
    return fish;
  }

  void read_classes(std::size_t lower, std::size_t upper) {
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const std::pair ends(amount(row, lower) * millimetres_in(lower),
                           amount(row, upper) * millimetres_in(upper));
      if (ends.second <= ends.first)
        throw table_.error(row, upper, "is not above the lower end. Correct it.");
      counts_[ends] += fish_in(row);
    }
  }

  /// The least step between the lengths, which is the width of the classes if they are midpoints.
  static double spacing_of(std::vector<double> lengths) {
    std::sort(lengths.begin(), lengths.end());
    double least = missing;
    for (std::size_t i = 1; i < lengths.size(); ++i) {
      if (lengths[i] > lengths[i - 1]) least = std::fmin(least, lengths[i] - lengths[i - 1]);
    }
    return least;
  }

  void read_lengths(std::size_t column) {
    constexpr double rounding = 1e-9;
    const double factor = millimetres_in(column);
    std::vector<double> lengths;
    lengths.reserve(table_.rows());
    for (std::size_t row = 0; row < table_.rows(); ++row) lengths.push_back(amount(row, column) * factor);
    const bool has_midpoint_heading = is_among(mid_length_names(), table_.header.headings[column].key);
    const double spacing = has_midpoint_heading ? spacing_of(lengths) : missing;
    const bool needs_width = settings_.class_width || !present(spacing);
    const double width =
        needs_width ? millimetres_of(settings_.class_width, "catch_curve.class_width") : spacing;
    const bool are_midpoints = std::abs(width - spacing) < rounding * width;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const double index = std::floor(lengths[row] / width + rounding);
      const std::pair around(std::fmax(lengths[row] - width / 2, 0), lengths[row] + width / 2);
      counts_[are_midpoints ? around : std::pair(index * width, (index + 1) * width)] += fish_in(row);
    }
  }

  SheetTable& table_;
  NamedColumns& named_;
  const LifeHistorySettings& settings_;
  UnitSetting unit_{"catch_curve.unit", settings_.length_unit, millimetres_per};
  std::set<std::size_t> taken_;
  std::vector<std::size_t> count_columns_;
  std::map<std::pair<double, double>, double> counts_;
};

/// A matrix has its lengths in the first column, whatever that column's heading is.
std::optional<Header> header_of_matrix(const Sheet& sheet, const Names& known) {
  if (find_header(sheet, [&](const Header& header) { return header.has(known); })) return std::nullopt;
  return find_header(sheet, [](const Header& header) {
    const std::vector<Heading>& headings = header.headings;
    return headings.size() > 2 && !is_number(headings[0].name) && !names_a_sample(headings[0]) &&
           std::all_of(headings.begin() + 1, headings.end(), names_a_sample);
  });
}

SheetTable open_lengths(Document& document, const NamedColumns& named, const LifeHistorySettings& settings,
                        const ReadOptions& options) {
  Names known = length_names();
  known.emplace_back("lower");
  for (const char* role : {"length", "lower"}) {
    if (named.has(role)) known = {named.name_of(role)};
  }
  if (options.columns.empty()) {
    // With no width given, the names of the classes are taken for their midpoints.
    if (auto table = lengths_across(document, known, settings.class_width ? "length" : "midlength", options))
      return std::move(*table);
  }
  const auto sheet = document.peek();
  std::optional<Header> matrix = named.has("length") ? std::nullopt : header_of_matrix(*sheet, known);
  if (!matrix) {
    return SheetTable::open(document, {known}, options,
                            fmt::format("a table of lengths or of classes ({} names the lengths)",
                                        option("--column", "length", placeholder("NAME"))));
  }
  matrix->headings[0].key = matrix->headings[0].whole_key = "length";
  warn(document.source, "the first column was read as the lengths");
  return {sheet, *matrix, options, document.source};
}

}  // namespace

Lengths read_lengths(const TableSource& table, const LifeHistorySettings& settings,
                     const ReadOptions& options) {
  NamedColumns named(options.columns, {"length", "lower", "upper", "count"});
  Document document = Document::from(table, options);
  SheetTable sheet = open_lengths(document, named, settings, options);
  document.source.layout = "lengths";
  std::vector<LengthClass> classes = LengthReader(sheet, named, settings).read(document.source);
  return {std::move(classes), document.source};
}

}  // namespace shoal
