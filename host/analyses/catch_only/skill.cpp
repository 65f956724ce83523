#include "shoal/skill.hpp"

#include <variant>

#include "host/analyses/catch_only/estimate.hpp"
#include "host/analyses/common/scoring.hpp"
#include "host/analyses/orcs/orcs.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

constexpr const char* refined_orcs = "orcs";
constexpr const char* original_orcs = "original-orcs";

Names known_methods() {
  Names known = usual_scored_methods();
  known.insert(known.end(), {refined_orcs, original_orcs, baseline_method});
  return known;
}

/// The standard spelling of a built-in method. Any other name is taken as a column, and is unchanged.
std::string method_named(const std::string& name) {
  for (const std::string& method : known_methods()) {
    if (key_of(method) == key_of(name)) return method;
  }
  return name;
}

bool is_column(const std::string& method) { return !is_among(known_methods(), method); }

void check_method(const std::string& method, const std::vector<Stock>& stocks, bool has_attributes) {
  if ((method == refined_orcs || method == original_orcs) && !has_attributes)
    throw input_error("the method {} needs the stocks' scores. Give them with {}.", method,
                      option("--attributes", placeholder("FILE")));
  const auto has_column = [&](const Stock& stock) { return stock.covariates.contains(method); };
  if (!is_column(method) || count_where(stocks, has_column) > 0) return;
  throw input_error(
      "skill.methods: {} is neither a method nor a column. Give {}, or a column of estimates of B/Bmsy.",
      in_quotes(method), listing(usual_scored_methods()));
}

/// Lists each method once, with the baseline last.
Names methods_to_score(const Names& asked, const std::vector<Stock>& stocks, bool has_attributes) {
  Names wanted = asked;
  if (has_attributes) wanted.insert(wanted.end(), {refined_orcs, original_orcs});
  Names methods;
  for (const std::string& name : wanted) {
    const std::string method = method_named(name);
    check_method(method, stocks, has_attributes);
    if (method != baseline_method && !is_among(methods, method)) methods.push_back(method);
  }
  if (methods.empty())
    throw input_error("skill.methods is empty. Give some of {}.", listing(usual_scored_methods()));
  methods.emplace_back(baseline_method);
  return methods;
}

/// The models that have to be run. Adds the settings of the others to `unused`.
std::vector<CatchOnlyMethod> models_needed(const Names& methods, UnusedSettings& unused) {
  constexpr std::array settings_of{"catch_msy.", "com_sir.", "sscom.", species_group_column};
  std::vector<CatchOnlyMethod> models;
  for (std::size_t i = 0; i < catch_only_methods.size(); ++i) {
    const char* name = name_of(catch_only_methods[i]);
    if (is_among(methods, name) || is_among(methods, "ensemble")) {
      models.push_back(catch_only_methods[i]);
    } else {
      unused.push_back({{settings_of.at(i)}, fmt::format("unless {} is scored", name)});
    }
  }
  if (models.empty() || models.front() == CatchOnlyMethod::mprm)
    unused.push_back({{"seed", "resilience"}, "on these methods"});
  return models;
}

/// The last year of catch that has an assessed B/Bmsy above zero.
std::optional<int> assessed_year(const Stock& stock) {
  const CatchSeries series = catch_series(stock);
  for (int year = series.last_year(); year >= series.first_year; --year) {
    if (covariate_in(stock, assessed_column, year) > 0) return year;
  }
  return std::nullopt;
}

/// Looks up each method's estimate for one stock in the year of its assessment.
class StockScorer {
 public:
  StockScorer(const Stock& stock, const MemberEstimates& members, const OrcsStock* classified)
      : stock_(stock), members_(members), classified_(classified), year_(assessed_year(stock).value_or(0)) {}

  /// The estimate, or why there is none.
  using Outcome = std::variant<ScoredEstimate, std::string>;

  [[nodiscard]] Outcome estimate(const std::string& method) const {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (method == name_of(catch_only_methods[i])) return of_member(members_[i]);
    }
    if (method == "ensemble") return of_ensemble();
    if (method == "ssp2002") return of_labels(status_plot_2002);
    if (method == "ssp2013") return of_labels(status_plot_2013);
    if (method == refined_orcs || method == original_orcs) return of_attributes(method == refined_orcs);
    if (method == baseline_method) return of_ratio(1);
    const double ratio = covariate_in(stock_, method, year_);
    return ratio >= 0 ? of_ratio(ratio)
                      : Outcome("the column has no estimate for the year of the assessment");
  }

 private:
  static constexpr const char* too_early = "the assessed year comes before its first estimate";

  [[nodiscard]] ScoredEstimate of_class(Exploitation status) const {
    return {.stock = stock_.name,
            .year = year_,
            .assessed = covariate_in(stock_, assessed_column, year_),
            .status = status};
  }

  [[nodiscard]] Outcome of_ratio(double ratio, double low = missing, double high = missing) const {
    ScoredEstimate row = of_class(class_of_ratio(ratio));
    row.b_over_bmsy = ratio;
    row.low = low;
    row.high = high;
    return row;
  }

  [[nodiscard]] Outcome of_member(const StockEstimate& member) const {
    for (const YearDepletion& year : member.years) {
      if (year.year == year_) return of_ratio(year.b_over_bmsy, year.low, year.high);
    }
    return member.problem.empty() ? too_early : member.problem;
  }

  [[nodiscard]] Outcome of_ensemble() const {
    const std::vector<EnsembleYear> years = ensemble_years(members_);
    for (const EnsembleYear& year : years) {
      if (year.year == year_) return of_ratio(year.b_over_bmsy);
    }
    return years.empty() ? ensemble_problem(members_) : too_early;
  }

  [[nodiscard]] Outcome of_labels(Names (*rule)(const std::vector<double>&)) const {
    if (std::string problem = catch_series_problem(stock_); !problem.empty()) return problem;
    const CatchSeries series = catch_series(stock_);
    return of_class(class_of_label(rule(series.values).at(year_ - series.first_year)));
  }

  [[nodiscard]] Outcome of_attributes(bool is_refined) const {
    if (classified_ == nullptr) return "the attributes have no stock of this name";
    const std::optional<Exploitation> status =
        is_refined ? classified_->probabilities.likeliest : classified_->original_class;
    return status ? Outcome(of_class(*status)) : Outcome("no attribute is scored");
  }

  const Stock& stock_;
  const MemberEstimates& members_;
  const OrcsStock* classified_;
  int year_;
};

std::vector<Stock> assessed_stocks(const std::vector<Stock>& stocks, Result& result) {
  require_assessed_status(stocks);
  const auto problem = [](const Stock& stock) {
    return assessed_year(stock) ? ""
                                : fmt::format("no year with both catch and a {} above zero", assessed_column);
  };
  std::vector<LeftOut> left_out;
  std::vector<Stock> assessed;
  for (const Stock* stock : usable_stocks(stocks, problem, "", left_out)) assessed.push_back(*stock);
  leave_out(left_out, result);
  return assessed;
}

std::vector<ScoredEstimate> estimates_by(const std::string& method, const std::vector<Stock>& stocks,
                                         const std::vector<StockScorer>& scorers, Names& warnings) {
  std::vector<ScoredEstimate> estimates;
  std::vector<LeftOut> without;
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    const StockScorer::Outcome outcome = scorers[i].estimate(method);
    if (const auto* estimate = std::get_if<ScoredEstimate>(&outcome)) {
      estimates.emplace_back(*estimate).method = method;
    } else {
      without.push_back({stocks[i].name, std::get<std::string>(outcome)});
    }
  }
  if (!without.empty())
    warnings.push_back(fmt::format("{} is scored without {}", method, reasons_for(without)));
  return estimates;
}

std::vector<MethodSkill> skill_by_method(const Names& methods, const std::vector<ScoredEstimate>& estimates) {
  std::map<std::string, std::size_t> methods_by_stock;
  for (const ScoredEstimate& estimate : estimates) ++methods_by_stock[estimate.stock];
  std::vector<MethodSkill> rows;
  for (const std::string& method : methods) {
    std::vector<ScoredEstimate> own = estimates;
    std::erase_if(own, [&](const ScoredEstimate& estimate) { return estimate.method != method; });
    std::vector<ScoredEstimate> common = own;
    std::erase_if(common, [&](const ScoredEstimate& estimate) {
      return methods_by_stock[estimate.stock] < methods.size();
    });
    rows.push_back({method, status_skill(own), status_skill(common)});
  }
  return rows;
}

}  // namespace

void SkillSettings::add_columns(ReadOptions& options) const {
  EnsembleSettings::add_columns(options);
  options.covariates.emplace_back(assessed_column);
  for (const std::string& name : methods) {
    if (is_column(method_named(name))) options.covariates.push_back(name);
  }
}

SkillResult skill(const Dataset& data, const SkillModels& models, const SkillSettings& settings,
                  const Context& context) {
  auto result = begun<SkillResult>(settings);
  take_input(data, result);
  note_assessments(data.stocks, result.warnings);
  const OrcsClasses classes(models.orcs, context);
  result.input_hash = classes.combined_hash({result.input_hash, model_hash(models.mprm)});
  const Names methods = methods_to_score(settings.methods, data.stocks, !classes.empty());
  const std::vector<Stock> stocks = assessed_stocks(data.stocks, result);
  UnusedSettings unused;
  const std::vector<CatchOnlyMethod> needed = models_needed(methods, unused);
  append(unused, unused_in_catch_only(stocks));
  warn_of_unused(unused, result);

  const std::vector<MemberEstimates> members =
      estimate_members(stocks, needed, models.mprm, settings, context, result.warnings);
  std::vector<StockScorer> scorers;
  scorers.reserve(stocks.size());
  for (std::size_t i = 0; i < stocks.size(); ++i)
    scorers.emplace_back(stocks[i], members[i], classes.of(stocks[i]));
  for (const std::string& method : methods) {
    for (ScoredEstimate& estimate : estimates_by(method, stocks, scorers, result.warnings))
      result.estimates.push_back(std::move(estimate));
  }
  result.methods = skill_by_method(methods, result.estimates);
  return concluded(std::move(result), context);
}

}  // namespace shoal
