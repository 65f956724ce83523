// Trains mPRM by the normal equations, which make leave-one-out cross-validation over the stocks cheap.
#include <Eigen/LU>

#include "host/analyses/catch_only/mprm.hpp"
#include "host/analyses/common/scoring.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

constexpr Eigen::Index term_count = mprm_terms.size();

struct TrainingYear {
  int year = 0;
  MprmTerms terms{};
  double assessed = 0;
};

struct AssessedSeries {
  std::string stock;
  std::string species_group;
  std::vector<TrainingYear> years;
  int length = 0;  ///< the number of years with a catch
  bool has_gap = false;
};

/// As in the R package datalimited, leading zeros stay and the years around a gap count as neighbours.
AssessedSeries assessed_series(const Stock& stock) {
  const CatchSeries series = catch_series(stock);
  const std::vector<double> catches = present_values(series.values);
  AssessedSeries assessed{.stock = stock.name,
                          .species_group = species_group_of(stock),
                          .length = static_cast<int>(catches.size()),
                          .has_gap = catches.size() < series.values.size()};
  if (catches.size() < least_modelled_years || sum(catches) == 0) return assessed;
  std::vector<int> years;
  for (int t = 0; t < std::ssize(series.values); ++t) {
    if (present(series.values[t])) years.push_back(series.first_year + t);
  }
  std::size_t t = mprm_lags;
  for (const MprmTerms& terms : mprm_terms_of(catches)) {
    const int year = years[t++];
    const double ratio = covariate_in(stock, assessed_column, year);
    // Before the first catch, the share of the highest so far does not exist.
    if (ratio > 0 && present(sum(terms))) assessed.years.push_back({year, terms, ratio});
  }
  return assessed;
}

std::string training_problem(const AssessedSeries& series) {
  if (series.years.empty()) {
    return fmt::format("it needs {} years of catch, and a {} above zero from the fifth on",
                       least_modelled_years, assessed_column);
  }
  const std::vector<double> ratios = column_of(series.years, &TrainingYear::assessed);
  if (ratios.size() > 1 && quantile(ratios, 0) == quantile(ratios, 1))
    return fmt::format("{} is the same in every year; give it only in the years that were assessed",
                       assessed_column);
  return "";
}

/// The cross-products of the rows [terms, a 1 for the group, ln(B/Bmsy)].
class NormalEquations {
 public:
  /// With `is_grouped`, the stocks without a species group are omitted.
  NormalEquations(const std::vector<AssessedSeries>& stocks, bool is_grouped) : is_grouped_(is_grouped) {
    for (const AssessedSeries& stock : stocks) {
      if (takes_part(stock) && find_group(groups_, group_name(stock)) == nullptr)
        groups_.intercepts.push_back({group_name(stock)});
    }
    std::sort(groups_.intercepts.begin(), groups_.intercepts.end(),
              [](const auto& a, const auto& b) { return a.species_group < b.species_group; });
    const Eigen::Index size = term_count + std::ssize(groups_.intercepts) + 1;
    products_ = Eigen::MatrixXd::Zero(size, size);
    for (const AssessedSeries& stock : stocks) add(stock, 1);
  }

  [[nodiscard]] NormalEquations without(const AssessedSeries& stock) const {
    NormalEquations rest = *this;
    rest.add(stock, -1);
    return rest;
  }

  /// Returns nothing if the rows do not determine every coefficient.
  [[nodiscard]] std::optional<MprmRegression> solution() const {
    constexpr double least_pivot = 1e-11;
    const Eigen::Index size = products_.rows() - 1;
    // Scaling the diagonal to ones makes the test of rank independent of the terms' units.
    const Eigen::VectorXd scales = products_.diagonal().head(size).cwiseSqrt().cwiseInverse();
    if (rows_ <= size || !scales.allFinite()) return std::nullopt;
    Eigen::FullPivLU<Eigen::MatrixXd> factors(scales.asDiagonal() * products_.topLeftCorner(size, size) *
                                              scales.asDiagonal());
    if (!factors.setThreshold(least_pivot).isInvertible()) return std::nullopt;
    const Eigen::VectorXd with_response = products_.col(size).head(size);
    const Eigen::VectorXd fitted = scales.cwiseProduct(factors.solve(scales.cwiseProduct(with_response)));

    MprmRegression regression = groups_;
    std::copy_n(fitted.begin(), term_count, regression.coefficients.begin());
    for (Eigen::Index i = term_count; i < size; ++i)
      regression.intercepts[i - term_count].intercept = fitted[i];
    const double squares = std::max(0.0, products_(size, size) - fitted.dot(with_response));
    regression.residual_sd = std::sqrt(squares / static_cast<double>(rows_ - size));
    return regression;
  }

  [[nodiscard]] Eigen::Index rows() const { return rows_; }

 private:
  [[nodiscard]] bool takes_part(const AssessedSeries& stock) const {
    return !is_grouped_ || !key_of(stock.species_group).empty();
  }
  [[nodiscard]] std::string group_name(const AssessedSeries& stock) const {
    return is_grouped_ ? stock.species_group : "";
  }

  void add(const AssessedSeries& stock, int sign) {
    if (!takes_part(stock)) return;
    const auto group = find_group(groups_, group_name(stock)) - groups_.intercepts.data();
    groups_.intercepts[group].stocks += sign;
    Eigen::VectorXd row = Eigen::VectorXd::Zero(products_.rows());
    row[term_count + group] = 1;
    for (const TrainingYear& year : stock.years) {
      std::copy(year.terms.begin(), year.terms.end(), row.begin());
      row[row.size() - 1] = std::log(year.assessed);
      products_.noalias() += static_cast<double>(sign) * row * row.transpose();
      rows_ += sign;
    }
  }

  bool is_grouped_;
  MprmRegression groups_;  ///< only the groups' names and numbers of stocks are set
  Eigen::MatrixXd products_;
  Eigen::Index rows_ = 0;
};

/// Predicts the stock's last year from the other stocks. If it is alone in its group, groups are ignored.
std::optional<ScoredEstimate> left_out_estimate(const AssessedSeries& stock, const NormalEquations& by_group,
                                                const NormalEquations& no_group) {
  std::optional<MprmRegression> regression = by_group.without(stock).solution();
  const GroupIntercept* group = regression ? find_group(*regression, stock.species_group) : nullptr;
  if (group == nullptr) regression = no_group.without(stock).solution();
  if (!regression) return std::nullopt;
  const double intercept = group != nullptr ? group->intercept : regression->intercepts.at(0).intercept;
  const TrainingYear& last = stock.years.back();
  const Spread ratio = mprm_prediction(*regression, intercept, last.terms);
  return ScoredEstimate{.stock = stock.stock,
                        .method = name_of(CatchOnlyMethod::mprm),
                        .year = last.year,
                        .assessed = last.assessed,
                        .b_over_bmsy = ratio.median,
                        .low = ratio.low,
                        .high = ratio.high,
                        .status = class_of_ratio(ratio.median)};
}

std::vector<AssessedSeries> training_stocks(const std::vector<Stock>& stocks, Result& result) {
  require_assessed_status(stocks);
  const auto problem = [](const Stock& stock) { return training_problem(assessed_series(stock)); };
  std::vector<LeftOut> left_out;
  std::vector<AssessedSeries> usable;
  Names with_gaps;
  for (const Stock* stock : usable_stocks(stocks, problem, "", left_out)) {
    if (usable.emplace_back(assessed_series(*stock)).has_gap) with_gaps.push_back(stock->name);
  }
  leave_out(left_out, result);
  if (!with_gaps.empty()) {
    result.warnings.push_back(fmt::format(
        "the years on either side of a gap in catch were taken as neighbours for {}; fill the gap "
        "in, or use {}",
        listing(with_gaps), option("--exclude")));
  }
  return usable;
}

}  // namespace

MprmTrainingResult train_mprm(const Dataset& data, const MprmTrainingSettings& settings,
                              const Context& context) {
  auto result = begun<MprmTrainingResult>(settings);
  take_input(data, result);
  note_assessments(data.stocks, result.warnings);
  const std::vector<AssessedSeries> stocks = training_stocks(data.stocks, result);
  const NormalEquations by_group(stocks, true);
  const NormalEquations no_group(stocks, false);
  const std::optional<MprmRegression> plain = no_group.solution();
  if (!plain) {
    throw input_error(
        "{} with {} cannot settle mPRM's terms, three of which are the same in all of a stock's years. Add "
        "stocks, whose catches should peak in different years.",
        counted(stocks.size(), "stock"), counted(no_group.rows(), "assessed year"));
  }
  result.model = {.credit = clean_text(settings.credit),
                  .rows = static_cast<std::size_t>(no_group.rows()),
                  .longest_series = static_cast<int>(quantile(column_of(stocks, &AssessedSeries::length), 1)),
                  .by_group = by_group.solution().value_or(MprmRegression()),
                  .no_group = *plain};
  if (result.model.by_group.intercepts.empty()) {
    result.warnings.emplace_back(
        "the model has one intercept for all species. For more, give a column species_group, with several "
        "stocks in a group");
  } else if (by_group.rows() < no_group.rows()) {
    result.warnings.emplace_back("the stocks without a species_group count only in the fit without groups");
  }

  std::vector<std::optional<ScoredEstimate>> estimates(stocks.size());
  Team(context).for_each(
      stocks.size(), [&](std::size_t i) { estimates[i] = left_out_estimate(stocks[i], by_group, no_group); });
  for (const auto& estimate : estimates) {
    if (estimate) result.estimates.push_back(*estimate);
  }
  result.model.skill = status_skill(result.estimates);
  return concluded(std::move(result), context);
}

}  // namespace shoal
