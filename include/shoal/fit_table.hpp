// The input of the simulations: the series of the stocks, or a table of the parameters fitted to them.
#pragma once

#include "shoal/settings.hpp"
#include "shoal/stock_fit.hpp"
#include "shoal/table.hpp"

namespace shoal {

enum class Preset { paper, script, production, matched };
constexpr auto names_of(Preset /*any*/) { return std::array{"paper", "script", "production", "matched"}; }

enum class FittedStocks { all, exploitation_rate };
constexpr auto names_of(FittedStocks /*any*/) { return std::array{"all", "exploitation_rate"}; }

struct FitSettings {
  /// Only records where the values came from. To get a preset's values, use settings_from(Config("script")).
  Preset preset = Preset::paper;
  Population model = Population::growth;
  double production_floor = 0.01;
  Interval production_mortality{0.2, 0.8};
  int min_years = setting::default_min_years;
  FittedStocks stocks = FittedStocks::all;
  int min_fit_years = 33;
  std::vector<int> segments{8, 16, 32, 64};
  bool as_script = false;
  PeriodogramSettings periodogram;
  double recovery_level = 1;

  // In parts, because stored results have the null model's settings between them.
  void list(SettingList& settings) {
    list_preset(settings);
    list_model(settings);
    list_production(settings);
    list_method(settings);
  }
  void list_preset(SettingList& settings) {
    settings({"preset", "the named set of defaults to start from"}, preset);
  }
  void list_model(SettingList& settings) {
    settings({"model", "the population model that is fitted and simulated"}, model);
  }
  void list_production(SettingList& settings) {
    settings({"production.floor",
              "least production in a year, as a share of mean or unfished biomass",
              {1e-6, 0.5}},
             production_floor);
    settings({"production.mortality",
              "limits of yearly natural mortality in the production model",
              {above_zero, 1}},
             production_mortality);
  }
  void list_method(SettingList& settings) {
    settings(setting::min_years, min_years);
    settings(
        {"fit.stocks", "the stocks to fit; exploitation_rate takes those with total biomass and that column"},
        stocks);
    settings(
        {"fit.min_years", "unbroken years of biomass and fishing rate that a fit needs", {8, most_years}},
        min_fit_years);
    settings({"fit.segments", "window lengths of the multiple-segment exponent", {6, most_years}}, segments);
    settings({"fit.as_script", "leave out the windows that the authors' script does"}, as_script);
    settings({"periodogram.taper",
              "share of a series that is tapered at each end before its periodogram",
              {0, 0.5}},
             periodogram.taper);
    settings(
        {"periodogram.floor", "least power in a periodogram, as a share of the mean power", {above_zero, 1}},
        periodogram.floor);
    settings({"recovery_level",
              "a stock has recovered when it is back at this share of its mean biomass",
              {above_zero, 100}},
             recovery_level);
  }
};

/// A row for each stock with enough biomass years. It can stand in for the series in a test.
struct FitTable {
  FitSettings settings;
  std::vector<StockFit> rows;

  /// As stored: each row carries the format version and the settings.
  [[nodiscard]] Value to_value() const;
  static FitTable from_value(const Value& rows);
};

/// What a test is run on: either series, or fit tables, of which it takes the one made with its own settings.
struct TestData {
  TestData() = default;
  // NOLINTBEGIN(google-explicit-constructor): an analysis takes either
  TestData(Dataset data)
      : stocks(std::move(data.stocks)),
        sources(std::move(data.sources)),
        left_out(std::move(data.left_out)) {}
  TestData(FitTable table) : tables{std::move(table)} {}
  // NOLINTEND(google-explicit-constructor)

  std::vector<Stock> stocks;
  std::vector<FitTable> tables;
  std::vector<Source> sources;
  bool embedded = false;
  std::map<std::string, std::string> left_out;  ///< as in Dataset
};

/// The tables that shoal computed from the forage-fish data of Essington et al. (2015), which serve every
/// preset. Of the options, only `stocks` and `excluded` apply.
TestData forage_fish(const ReadOptions& options = {});

/// Files of series, as read_stocks() takes them, or one fit table.
TestData read_test_data(const std::vector<std::string>& paths, const ReadOptions& options = {});
TestData make_test_data(const Table& table, const ReadOptions& options = {});

}  // namespace shoal
