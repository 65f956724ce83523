// B/Bmsy from catch alone: COM-SIR, SSCOM, mPRM, and their ensemble with catch-MSY (docs/catch-only.md).
// A stock's result depends on neither the threads nor the other stocks.
#pragma once

#include "shoal/catch_msy.hpp"
#include "shoal/mprm_model.hpp"

namespace shoal {

enum class CatchOnlyMethod { catch_msy, com_sir, sscom, mprm };
constexpr auto names_of(CatchOnlyMethod /*any*/) {
  return std::array{"catch-msy", "com-sir", "sscom", "mprm"};
}

inline constexpr std::array catch_only_methods{CatchOnlyMethod::catch_msy, CatchOnlyMethod::com_sir,
                                               CatchOnlyMethod::sscom, CatchOnlyMethod::mprm};

struct ComSirSampling {
  int draws = 4'000'000;
  double catch_sd = 0.4;

  void list(SettingList& settings) {
    settings({"com_sir.draws", "draws from the priors", {100, 4e7}}, draws);
    settings({"com_sir.catch_sd", "standard deviation of log catch about its prediction", {0.01, 2}},
             catch_sd);
  }
};

/// The source bounds B/K by twice K over the highest catch, which mixes units. It evidently meant 2.
enum class DepletionBound { published, two };
constexpr auto names_of(DepletionBound /*any*/) { return std::array{"published", "two"}; }

struct SscomSampling {
  int sweeps = 20'000;
  int chains = 4;
  DepletionBound bound = DepletionBound::published;

  void list(SettingList& settings) {
    settings({"sscom.sweeps", "sweeps of each chain, of which the first fifth are discarded", {100, 1e8}},
             sweeps);
    settings({"sscom.chains", "chains, each from a start of its own", {1, 64}}, chains);
    settings({"sscom.bound", "upper limit of B/K; the published one is twice K over the highest catch"},
             bound);
  }
};

/// Of a model that takes its prior of r from the stock's resilience.
template <class Sampling>
struct SampledSettings {
  std::uint64_t seed = setting::default_seed;
  Resilience resilience = Resilience::unknown;
  Sampling sampling;

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    settings(setting::resilience, resilience);
    sampling.list(settings);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const { options.attributes.emplace_back("resilience"); }
};

using ComSirSettings = SampledSettings<ComSirSampling>;
using SscomSettings = SampledSettings<SscomSampling>;

struct MprmSettings {
  std::optional<std::string> species_group;

  void list(SettingList& settings) {
    settings({species_group_column,
              "picks mPRM's intercept, for stocks with no column of this name",
              {},
              R"("Cods, hakes, haddocks")"},
             species_group);
  }
  void add_columns(ReadOptions& options) const { options.attributes.emplace_back(species_group_column); }
};

/// Its seed and resilience serve every member.
struct EnsembleSettings : CatchMsySettings {
  ComSirSampling com_sir;
  SscomSampling sscom;
  MprmSettings mprm;

  void list(SettingList& settings) {
    CatchMsySettings::list(settings);
    com_sir.list(settings);
    sscom.list(settings);
    mprm.list(settings);
  }
  void add_columns(ReadOptions& options) const {
    CatchMsySettings::add_columns(options);
    mprm.add_columns(options);
  }
};

/// One method's estimate of a stock in its last year. Each low and high is of a 95% interval.
struct StockStatus {
  std::string stock;
  CatchOnlyMethod method = CatchOnlyMethod::com_sir;
  std::optional<Resilience> resilience;
  std::optional<std::string> species_group;  ///< whose intercept was used
  int first_year = 0;
  int last_year = 0;
  double b_over_bmsy = missing;  ///< for SSCOM the posterior mean, and otherwise the median
  double b_over_bmsy_median = missing;
  double b_over_bmsy_low = missing;
  double b_over_bmsy_high = missing;
  Exploitation status = Exploitation::fully;
  double msy = missing;  ///< mPRM has none of the rest
  double msy_low = missing;
  double msy_high = missing;
  std::string unit;
  double r = missing;
  double capacity = missing;
  double effective_draws = missing;

  /// Whether the sample is too small to rely on.
  [[nodiscard]] bool has_few_draws() const { return effective_draws < least_effective_draws(method); }
  static constexpr int least_effective_draws(CatchOnlyMethod method) {
    return method == CatchOnlyMethod::sscom ? 400 : 100;
  }

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, method, resilience, species_group, first_year, last_year, b_over_bmsy,
               b_over_bmsy_median, b_over_bmsy_low, b_over_bmsy_high, status, msy, msy_low, msy_high, unit,
               r);
    fields("K", capacity);
    fields("effective_draws", effective_draws);
  }
};

struct CatchOnlyEstimates : Result {
  std::vector<StockStatus> stocks;
  std::vector<YearDepletion> years;

  SHOAL_FIELDS(stocks, years, left_out)
};

struct ComSirResult : CatchOnlyEstimates {
  ComSirSettings settings;
};

struct SscomResult : CatchOnlyEstimates {
  SscomSettings settings;
};

struct MprmResult : CatchOnlyEstimates {
  MprmSettings settings;
  std::string credit;  ///< of the model

  SHOAL_FIELDS(credit, stocks, years, left_out)
};

/// The geometric mean of the members' B/Bmsy in one year. Their range is no confidence interval.
struct EnsembleYear {
  std::string stock;
  int year = 0;
  double b_over_bmsy = missing;
  double lowest = missing;
  double highest = missing;
  Exploitation status = Exploitation::fully;
  std::vector<std::string> methods;  ///< that have an estimate for the year
  std::array<double, catch_only_methods.size()> members{};

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, year, b_over_bmsy, lowest, highest, status, methods);
    constexpr std::array names{"catch_msy", "com_sir", "sscom", "mprm"};
    for (std::size_t i = 0; i < names.size(); ++i) fields(names.at(i), members.at(i));
  }
};

struct EnsembleResult : Result {
  EnsembleSettings settings;
  std::vector<EnsembleYear> stocks;  ///< each in its last year
  std::vector<StockStatus> members;
  std::vector<EnsembleYear> years;

  SHOAL_FIELDS(stocks, members, years, left_out)
};

/// `shoal data-poor com-sir`: Vasconcellos and Cochrane (2005).
ComSirResult com_sir(const Dataset& data, const ComSirSettings& settings = {}, const Context& context = {});

/// `shoal data-poor sscom`: Thorson et al. (2013).
SscomResult sscom(const Dataset& data, const SscomSettings& settings = {}, const Context& context = {});

/// `shoal data-poor mprm`.
MprmResult mprm(const Dataset& data, const MprmModel& model = read_mprm_model(),
                const MprmSettings& settings = {}, const Context& context = {});

/// `shoal data-poor ensemble`: the plain ensemble of Anderson et al. (2017).
EnsembleResult ensemble(const Dataset& data, const MprmModel& model = read_mprm_model(),
                        const EnsembleSettings& settings = {}, const Context& context = {});

Output output_of(const ComSirResult& result);
Output output_of(const SscomResult& result);
Output output_of(const MprmResult& result);
Output output_of(const EnsembleResult& result);

}  // namespace shoal
