// The Only Reliable Catch Stocks approach (Berkson et al. 2011, as refined by Free et al. 2017): status from
// a stock's attributes, and a catch limit from its status (docs/data-poor.md).
#pragma once

#include "shoal/status_plots.hpp"
#include "shoal/table.hpp"

namespace shoal {

/// The percentiles of the overfishing limit over a catch statistic at which scalars are kept.
inline constexpr std::array scalar_percentiles{10, 15, 20, 25, 30, 35, 40, 45, 50};

/// For each class in turn, a catch statistic and its scalars. The defaults are those of Free et al. (2017).
struct CatchScalars {
  std::vector<std::string> statistics{"p90_all", "p25_last10", "p10_all"};
  std::array<std::vector<double>, exploitation_classes.size()> scalars{
      {{0.88, 1.11, 1.29, 1.34, 1.41, 1.53, 1.62, 1.78, 1.90},
       {0.85, 1.02, 1.15, 1.22, 1.41, 1.57, 1.77, 1.84, 2.16},
       {0.41, 0.45, 0.50, 0.51, 0.52, 1.00, 1.49, 1.53, 1.56}}};

  void list(SettingList& settings) {
    constexpr Limits positive{above_zero, any_finite};
    settings({"orcs.class_statistics", "the catch statistics of under-, fully and overexploited stocks"},
             statistics);
    settings(
        {"orcs.scalars_under", "scalars of underexploited stocks at percentiles 10, 15, .. 50", positive},
        scalars[0]);
    settings({"orcs.scalars_fully", "the same for fully exploited stocks", positive}, scalars[1]);
    settings({"orcs.scalars_over", "the same for overexploited stocks", positive}, scalars[2]);
  }
};

/// With balanced weights, each class counts as much in training as each other.
enum class ClassWeights { equal, balanced };
constexpr auto names_of(ClassWeights /*any*/) { return std::array{"equal", "balanced"}; }

constexpr int most_orcs_splits = 3;

/// The first three and `scalars` apply a model; the others train one.
struct OrcsSettings {
  double percentile = 50;
  bool weighted = false;
  std::string statistic = "mean_all";
  int iterations = 3000;
  double learning_rate = 0.001;
  double bag = 0.8;
  int min_leaf = 10;
  int folds = 10;
  int repeats = 3;
  CatchScalars scalars;

  void list(SettingList& settings) {
    settings({"orcs.percentile",
              "percentile of the catch scalars; lower is more cautious, and over 40 risks overfishing",
              {10, 50}},
             percentile);
    settings({"orcs.weighted", "weight the limit by the class probabilities"}, weighted);
    settings(
        {"orcs.statistic", "statistic of the catch for the original rule; catch_statistics.csv names all 24"},
        statistic);
    settings({"orcs.iterations", "rounds of boosting", {1, 1e5}}, iterations);
    settings({"orcs.learning_rate", "share of each tree that a round of boosting adds", {above_zero, 1}},
             learning_rate);
    settings({"orcs.bag", "share of the stocks behind each tree", {0.1, 1}}, bag);
    settings({"orcs.min_leaf", "fewest stocks in a leaf of a tree", {1, 1e4}}, min_leaf);
    settings({"orcs.folds", "folds of the cross-validation", {2, 100}}, folds);
    settings({"orcs.repeats", "repeats of the cross-validation; 0 skips it", {0, 100}}, repeats);
    scalars.list(settings);
  }
};

constexpr int orcs_attributes = 14;

struct ScoredStock {
  std::string name;
  std::array<double, orcs_attributes + 1> scores{};  ///< by attribute number, from 1: 1, 2, 3 or NaN
  double price = missing;                            ///< US$ a pound
  std::optional<Exploitation> status;                ///< known only in a training table
};

struct ScoredStocks {
  std::vector<ScoredStock> stocks;
  Source source;
};

/// From a table as `shoal data-poor template` prints it; for training, with a status column too.
ScoredStocks read_scored_stocks(const TableSource& table, const ReadOptions& options = {});
ScoredStocks read_training_stocks(const TableSource& table, const ReadOptions& options = {});

struct Folds {
  std::vector<std::vector<int>> repeats;  ///< each with the fold of every stock, from 1
  Source source;
};

/// From the columns whose names begin with "fold".
Folds read_folds(const TableSource& table, std::size_t stocks, const ReadOptions& options = {});

/// The mean over the repeats; NaN if there were none.
struct CrossValidatedSkill : Skill {
  std::size_t repeats = 0;

  void list(Fields& fields) {
    fields("repeats", repeats);
    Skill::list(fields);
  }
};

struct ThirdSplit {
  int leaf = 0;  ///< of the tree's six, which it divides
  int predictor = 0;
  double threshold = 0;
  std::array<double, 3> leaves{};

  SHOAL_ITEMS(leaf, predictor, threshold, leaves)
};

/// A split sends a value below its threshold down branch 0, others down 1, and a missing one down 2.
/// A predictor or a branch of -1 is no split.
struct OrcsTree {
  int status = 0;  ///< the class whose score it adds to
  int root_predictor = -1;
  double root_threshold = 0;
  int split_branch = -1;  ///< of the root, which the second split divides
  int second_predictor = -1;
  double second_threshold = 0;
  std::array<double, 6> leaves{};  ///< the root's three branches, then the second split's
  std::optional<ThirdSplit> third;

  static constexpr bool by_position = true;
  void list(Fields& fields) {
    SHOAL_LIST(fields, status, root_predictor, root_threshold, split_branch, second_predictor,
               second_threshold, leaves);
    fields.if_present("third", third);
  }
};

struct OrcsModel {
  std::string credit;
  std::size_t stocks = 0;
  CrossValidatedSkill skill;
  std::vector<std::string> predictors;
  std::vector<OrcsTree> trees;
  std::string hash;  ///< of the file that it was read from

  void list_heading(Fields& fields) {
    fields("credit", credit);
    fields.if_present("stocks", stocks);
    fields("skill", skill);
    fields.if_present("predictors", predictors);
  }
  void list(Fields& fields) {
    list_heading(fields);
    fields("trees", trees);
  }
};

/// A model that training wrote; with no path, the one that ships with shoal.
OrcsModel read_orcs_model(const std::string& path = "");

/// For an analysis that can use predicted classes. It does without them if no stock is scored.
struct OrcsInput {
  ScoredStocks scored;
  OrcsModel model;
};

struct ClassProbabilities {
  Exploitation likeliest = Exploitation::fully;
  double p_under = missing;
  double p_fully = missing;
  double p_over = missing;
  double cross_validated_accuracy = missing;  ///< of the model, so that it is never read without

  void list(Fields& fields) {
    fields("class", likeliest);
    SHOAL_LIST(fields, p_under, p_fully, p_over, cross_validated_accuracy);
  }
};

/// An ofl is an overfishing limit, in the unit of the catch.
struct OrcsStock {
  std::string stock;
  ClassProbabilities probabilities;
  std::size_t attributes_scored = 0;
  double original_score = missing;  ///< by the rule of Berkson et al.
  std::optional<Exploitation> original_class;
  bool has_limit = false;
  double ofl = missing;
  double ofl_unweighted = missing;
  double ofl_weighted = missing;
  double original_ofl = missing;

  void list(Fields& fields) {
    fields("stock", stock);
    probabilities.list(fields);
    SHOAL_LIST(fields, attributes_scored, original_score, original_class, ofl);
    if (fields.includes("ofl_weighted", has_limit))
      SHOAL_LIST(fields, ofl_unweighted, ofl_weighted, original_ofl);
  }
};

struct CatchStatistics {
  std::string stock;
  std::vector<Named<double>> values;  ///< with names such as "p25_last10"

  void list(Fields& fields) {
    fields("stock", stock);
    fields.spread(values);
  }
};

struct CatchAndLimit {
  std::string stock;
  int first_year = 0;
  std::vector<double> catches;
  std::string unit;
  double ofl = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, first_year);
    fields("catch", catches);
    SHOAL_LIST(fields, unit, ofl);
  }
};

struct OrcsResult : Result {
  OrcsSettings settings;
  CrossValidatedSkill skill;
  std::string credit;
  std::vector<OrcsStock> stocks;
  std::vector<CatchStatistics> catch_statistics;
  std::vector<CatchAndLimit> catches;

  SHOAL_FIELDS(skill, credit, stocks, catch_statistics)
  void list_figures(Fields& fields) { fields("catches", catches); }
};

/// `shoal data-poor orcs`. With no `catches` there are classes but no limits.
OrcsResult orcs(const ScoredStocks& scored, const Dataset& catches = {},
                const OrcsModel& model = read_orcs_model(), const OrcsSettings& settings = {},
                const Context& context = {});

/// The grid that Free et al. (2017) searched.
struct TuningGrid {
  std::vector<int> splits{1, 2, 3};
  std::vector<double> learning_rates{0.001, 0.0005, 0.0001};
  std::vector<double> bags{0.5, 0.6, 0.7, 0.8, 0.9};
  int iterations = 3500;
  int step = 100;

  void list(SettingList& settings) {
    settings({"tune.splits", "values of orcs.splits to try", {1, most_orcs_splits}}, splits);
    settings({"tune.learning_rates", "values of orcs.learning_rate to try", {above_zero, 1}}, learning_rates);
    settings({"tune.bags", "values of orcs.bag to try", {0.1, 1}}, bags);
    settings({"tune.iterations", "most rounds of boosting to try", {1, 1e5}}, iterations);
    settings({"tune.step", "rounds between those that are tried", {1, 1e5}}, step);
  }
};

struct TrainingSettings : OrcsSettings {
  std::uint64_t seed = setting::default_seed;
  std::string credit;  ///< who scored the stocks; stored in the model
  int splits = 2;
  ClassWeights class_weights = ClassWeights::equal;
  bool tune = false;
  TuningGrid grid;

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    OrcsSettings::list(settings);
    settings({"orcs.splits", "splits in each tree, which the source calls its depth", {1, most_orcs_splits}},
             splits);
    settings({"orcs.class_weights", "balanced weights each stock by the rarity of its class"}, class_weights);
    settings({"orcs.tune", "train with the settings of the grid that have the best cross-validated kappa"},
             tune);
    grid.list(settings);
  }
};

struct AttributeInfluence {
  std::string attribute;
  double influence = 0;  ///< percent of the gains

  SHOAL_FIELDS(attribute, influence)
};

struct RepeatSkill : Skill {
  std::size_t repeat = 0;

  void list(Fields& fields) {
    fields("repeat", repeat);
    Skill::list(fields);
  }
};

struct TrainingStock {
  std::string stock;
  Exploitation status = Exploitation::fully;
  ClassProbabilities probabilities;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, status);
    probabilities.list(fields);
  }
};

/// A point of the grid, with its mean skill over the repeats of the cross-validation.
struct TuningPoint : Skill {
  int splits = 0;
  double learning_rate = 0;
  double bag = 0;
  int iterations = 0;

  void list(Fields& fields) {
    SHOAL_LIST(fields, splits, learning_rate, bag, iterations);
    Skill::list(fields);
  }
};

/// The mean probabilities of the training stocks, were they all to have this value of one attribute.
struct MarginalEffect {
  std::string attribute;
  double value = missing;  ///< NaN for the attribute left unscored
  double p_under = missing;
  double p_fully = missing;
  double p_over = missing;

  SHOAL_FIELDS(attribute, value, p_under, p_fully, p_over)
};

struct TrainingResult : Result {
  TrainingSettings settings;
  OrcsModel model;
  Skill training_skill;  ///< on the training stocks themselves, which overstates it
  std::vector<AttributeInfluence> influence;
  std::vector<RepeatSkill> cross_validation;
  std::vector<TrainingStock> stocks;
  std::vector<MarginalEffect> marginal_effects;
  std::optional<TuningPoint> tuned;  ///< the best of `tuning`, with which the model was trained
  std::vector<TuningPoint> tuning;

  void list(Fields& fields) {
    fields("skill", model.skill);
    SHOAL_LIST(fields, training_skill, influence, cross_validation, stocks);
    fields.if_stored("marginal_effects", marginal_effects);
    fields.if_present("tuned", tuned);
    fields.if_present("tuning", tuning);
  }
};

/// `shoal data-poor train`. With no `folds`, it draws its own.
TrainingResult train_orcs(const ScoredStocks& scored, const Folds& folds = {},
                          const TrainingSettings& settings = {}, const Context& context = {});

Output output_of(const OrcsResult& result);
Output output_of(const TrainingResult& result);

}  // namespace shoal
