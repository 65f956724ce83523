// A table with a row for each fish: its length, and its age or its weight.
#include "host/analyses/life_history/read_pooling.hpp"
#include "host/analyses/life_history/read_units.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/stocks/layouts/named_columns.hpp"
#include "shoal/growth.hpp"

namespace shoal {
namespace {

constexpr double grams_per_tonne = 1e6;

/// A column of measurements, and the factor that converts them to years, millimetres or grams.
struct Measure {
  std::optional<std::size_t> column;
  double scale = 1;
};

class FishReader {
 public:
  FishReader(SheetTable& table, NamedColumns& named, const GrowthSettings& settings)
      : table_(table), named_(named), settings_(settings) {}

  std::vector<Fish> read() {
    table_.take_row_of_units();
    const auto species = column("species", {"species", "scientificname", "especie", "espèce", "espece"});
    const Measure age = in_years(column("age", {"age", "ages", "ageyears", "ageyr", "edad", "âge", "idade"}));
    const Measure length = in_millimetres(column("length", fish_length_names()));
    const Measure weight = in_grams(
        column("weight", {"weight", "wt", "bodyweight", "totalweight", "mass", "indwgt", "peso", "poids"}));
    const Measure ovary = in_grams(column("ovary", {"ovary", "ovaryweight", "ovarymass"}));
    if (!age.column && !weight.column) {
      throw input_error("{}: there is no column of ages or of weights. Name one with {} or {}.",
                        table_.header.place(), option("--column", "age", placeholder("NAME")),
                        option("--column", "weight", placeholder("NAME")));
    }
    refuse_counts();
    warn_of_pooling(table_, species);
    if (!age.column || !weight.column) warn_of_unused(age.column ? "weight" : "age");
    std::vector<Fish> all;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      table_.check_width(row);
      const Fish& fish = all.emplace_back(Fish{.species = table_.text(row, species),
                                               .age = measured(row, age, true),
                                               .length_mm = measured(row, length, false),
                                               .weight_g = measured(row, weight, false),
                                               .ovary_g = measured(row, ovary, false)});
      if (ovary.column && fish.ovary_g >= fish.weight_g)
        throw table_.error(row, *ovary.column,
                           "is not less than the fish's weight. Check both, and their units.");
    }
    return all;
  }

 private:
  std::optional<std::size_t> column(const std::string& role, const Names& names) {
    const auto found =
        named_.has(role) ? named_.columns(table_.header, role).front() : table_.header.find_one(names, role);
    if (found) taken_.insert(*found);
    return found;
  }

  void warn_of_unused(const char* unfilled_role) const {
    const Names unused = table_.unused_number_columns(taken_);
    if (unused.empty()) return;
    table_.warn(fmt::format("no column is known as the {}; if one of {} is, name it with {}", unfilled_role,
                            listing(unused), option("--column", unfilled_role, placeholder("NAME"))));
  }

  /// Without this check, an age-length key or a table of means would be read as a few single fish.
  void refuse_counts() const {
    const auto counts = table_.header.find({"count", "counts", "frequency", "freq", "nfish", "numberoffish"});
    if (!counts) return;
    throw input_error(
        "{}: the column \"{}\" suggests that a row is several fish. Give one row for each fish, or remove "
        "that column.",
        table_.header.place(), table_.header.headings[*counts].name);
  }

  [[nodiscard]] Measure in_years(std::optional<std::size_t> column) const {
    if (!column) return {};
    const Heading& heading = table_.header.headings[*column];
    if (!has_listed_word(words_of(folded(heading.name + ' ' + heading.unit)),
                         "d day days week weeks mo month months"))
      return {column};
    throw input_error("{}: the column \"{}\" is not in years. Give ages in years.", table_.header.place(),
                      heading.name);
  }

  [[nodiscard]] Measure scaled(std::optional<std::size_t> column, const UnitSetting& unit) const {
    if (!column) return {};
    unit.warn_if_unused(table_, *column);
    return {column, unit.factor_for(table_, *column)};
  }

  [[nodiscard]] Measure in_millimetres(std::optional<std::size_t> column) const {
    return scaled(column, {"growth.length_unit", settings_.length_unit, millimetres_per});
  }

  [[nodiscard]] Measure in_grams(std::optional<std::size_t> column) const {
    Measure measure = scaled(column, {"growth.weight_unit", settings_.weight_unit, tonnes_per});
    measure.scale *= grams_per_tonne;
    return measure;
  }

  double measured(std::size_t row, const Measure& measure, bool may_be_zero) {
    if (!measure.column) return missing;
    const double value = table_.number(row, *measure.column);
    if (value < 0 || (value == 0 && !may_be_zero)) {
      throw table_.error(row, *measure.column,
                         fmt::format("is {}. {}", value < 0 ? "negative" : "zero",
                                     correct_or_declare_missing(table_.cell(row, *measure.column))));
    }
    return value * measure.scale;
  }

  SheetTable& table_;
  NamedColumns& named_;
  const GrowthSettings& settings_;
  std::set<std::size_t> taken_;
};

}  // namespace

FishSamples read_fish_samples(const TableSource& table, const GrowthSettings& settings,
                              const ReadOptions& options) {
  Document document = Document::from(table, options);
  NamedColumns named(options.columns, {"species", "age", "length", "weight", "ovary"});
  const Names lengths = named.has("length") ? Names{named.name_of("length")} : fish_length_names();
  SheetTable sheet =
      SheetTable::open(document, {lengths}, options, "a table of fish, with a column of lengths");
  document.source.layout = "fish";
  std::vector<Fish> fish = FishReader(sheet, named, settings).read();
  return {std::move(fish), document.source};
}

}  // namespace shoal
