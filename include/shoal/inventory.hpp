// What was read of each stock, and which analyses it qualifies for.
#pragma once

#include "shoal/classify.hpp"
#include "shoal/fit.hpp"
#include "shoal/regimes.hpp"
#include "shoal/warming.hpp"

namespace shoal {

struct InventorySettings {
  FitSettings fit;
  ClassifySettings classify;
  RegimeSettings regimes;
  WarmingSettings warming;

  void list(SettingList& settings) {
    fit.list(settings);
    classify.list(settings);
    regimes.list(settings);
    warming.list(settings);
    settings.drop(setting::seed.key);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const { options.covariates.push_back(warming.covariate); }
};

struct RowsNotUsed : Source::UnusedRows {
  void list(Fields& fields) { SHOAL_LIST(fields, reason, rows, lines); }
};

struct SourceLayout {
  std::string layout;
  std::map<std::string, std::string> columns;  ///< by role
  std::vector<std::string> unused_columns;
  std::size_t used_rows = 0;
  std::vector<RowsNotUsed> unused_rows;

  void list(Fields& fields) {
    SHOAL_LIST(fields, layout, columns);
    fields.if_stored("unused_columns", unused_columns);
    fields.if_stored("used_rows", used_rows);
    fields.if_stored("unused_rows", unused_rows);
  }
};

struct StockDescription {
  std::string stock;
  std::optional<int> first_year;  ///< with biomass, or failing that with catch
  std::optional<int> last_year;
  BiomassKind biomass_kind = BiomassKind::none;
  std::size_t n_biomass_years = 0;
  double mean_biomass = missing;
  double mean_catch = missing;
  std::string biomass_unit;
  std::string catch_unit;
  double catch_scale = missing;
  std::string assessment;
  std::vector<std::string> other_assessments;
  std::vector<std::string> analyses;
  std::vector<Named<std::string>> why_not;  ///< for each other analysis
  std::vector<std::string> notes;
  BiomassKind no_fishing_kind = BiomassKind::none;  ///< of the assessment's own series without fishing
  double mean_no_fishing = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, first_year, last_year, biomass_kind, n_biomass_years, mean_biomass, mean_catch,
               biomass_unit, catch_unit, catch_scale, assessment, other_assessments, analyses);
    fields("why_not", by_name(why_not));
    fields("notes", notes);
    fields.if_stored("no_fishing_kind", no_fishing_kind);
    fields.if_stored("mean_no_fishing", mean_no_fishing);
  }
};

struct InventoryResult : Result {
  InventorySettings settings;
  std::vector<SourceLayout> layouts;
  std::vector<StockDescription> stocks;
  std::vector<std::string> unused_columns;  ///< those of all the files

  void list(Fields& fields) {
    SHOAL_LIST(fields, layouts, stocks);
    fields.if_stored("unused_columns", unused_columns);
    fields.if_stored("left_out", left_out);
  }
};

/// `shoal stocks`.
InventoryResult inventory(const Dataset& data, const InventorySettings& settings = {},
                          const Context& context = {});

Output output_of(const InventoryResult& result);

}  // namespace shoal
